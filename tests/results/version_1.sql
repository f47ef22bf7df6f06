-- A database of schema version 1. Every later release must open it, so never edit this file.
PRAGMA application_id = 1380860503;
PRAGMA user_version = 1;
CREATE TABLE runs (
  cell TEXT NOT NULL, repetition INTEGER NOT NULL,
  sweep TEXT NOT NULL, instance TEXT NOT NULL, instance_settings TEXT NOT NULL, instance_hash TEXT NOT NULL,
  edges INTEGER NOT NULL,
  task TEXT NOT NULL, solver TEXT NOT NULL, method TEXT NOT NULL, threads INTEGER NOT NULL,
  run_settings TEXT NOT NULL, time_limit REAL,
  status TEXT NOT NULL, value TEXT, bound TEXT, message TEXT NOT NULL,
  wall_seconds REAL, cpu_seconds REAL, peak_bytes INTEGER NOT NULL, counters TEXT NOT NULL, phase_seconds TEXT NOT NULL,
  build TEXT NOT NULL, git_commit TEXT NOT NULL, compiler TEXT NOT NULL, cpu TEXT NOT NULL, cores INTEGER NOT NULL,
  load REAL, started TEXT NOT NULL,
  UNIQUE (cell, repetition)
);
INSERT INTO runs VALUES (
  'c1', 1, 'scaling', 'blocks b=8 seed=1', '{"b":"8","family":"blocks","seed":"1"}', 'h1', 900,
  'kappa', 'rainbow', 'dp', 2, '{"class":"chordal"}', 60,
  'optimal', '12', NULL, '',
  0.25, 0.5, 4096, '{"nodes":77}', '{"read":0.125}',
  'b1', 'abc1234', 'GNU 12.2.0', 'Some CPU', 8, 0.75, '2026-01-02T03:04:05Z');
