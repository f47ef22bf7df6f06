-- A database of schema version 2. Every later release must open it, so never edit this file.
PRAGMA application_id = 1380860503;
PRAGMA user_version = 2;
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
  attempt INTEGER NOT NULL DEFAULT 1, memory_limit INTEGER NOT NULL DEFAULT 0, output TEXT NOT NULL DEFAULT '',
  real_counters TEXT NOT NULL DEFAULT '{}', commit_time INTEGER NOT NULL DEFAULT 0, pinned TEXT NOT NULL DEFAULT '',
  UNIQUE (cell, repetition, build)
);
INSERT INTO runs VALUES (
  'c1', 1, 'scaling', 'blocks b=8 seed=1', '{"b":"8","family":"blocks","seed":"1"}', 'h1', 900,
  'kappa', 'rainbow', 'dp', 2, '{"class":"chordal"}', 60,
  'crash', NULL, NULL, 'signal 11',
  0.25, 0.5, 4096, '{"nodes":77}', '{"read":0.125}',
  'b1', 'abc1234', 'GNU 12.2.0', 'Some CPU', 8, 0.75, '2026-01-02T03:04:05Z',
  3, 1073741824, 'last words', '{"share":0.5}', 1767225600, '2,3');
