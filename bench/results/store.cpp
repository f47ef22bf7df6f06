// The results database; docs/results-format.md describes it.
//
// While a Store is open the file has a write-ahead log, so a commit is one append with no wait for the disk, and
// readers never hold up the sweep. Closing folds the log back in and leaves one plain file, which read-only media can
// serve.
#include "bench/results/store.hpp"

#include <sys/stat.h>

#include <array>

#include "bench/results/store_lock.hpp"
#include "bench/results/store_sqlite.hpp"

namespace rainbow::bench {
namespace {

constexpr int store_application_id = 0x524e4257;  // "RNBW"

// Step i takes a file from version i to i + 1. Add steps; never edit one.
constexpr std::array schema_steps = {R"(CREATE TABLE runs (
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
))",
                                     R"(ALTER TABLE runs RENAME TO runs_1;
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
INSERT INTO runs SELECT
  cell, repetition, sweep, instance, instance_settings, instance_hash, edges, task, solver, method, threads,
  run_settings, time_limit, status, value, bound, message, wall_seconds, cpu_seconds, peak_bytes, counters,
  phase_seconds, build, git_commit, compiler, cpu, cores, load, started, 1, 0, '', '{}', 0, ''
FROM runs_1 ORDER BY rowid;
DROP TABLE runs_1)"};
constexpr int schema_version = schema_steps.size();

// Calls visit(column, member) for each column that `runs` has in that version.
template <class Record, class Visit>
void for_each_run_column(Record& run, const Visit& visit, int version = schema_version) {
  visit("cell", run.cell);
  visit("repetition", run.repetition);
  visit("sweep", run.sweep);
  visit("instance", run.instance);
  visit("instance_settings", run.instance_settings);
  visit("instance_hash", run.instance_hash);
  visit("edges", run.edges);
  visit("task", run.task);
  visit("solver", run.solver);
  visit("method", run.method);
  visit("threads", run.threads);
  visit("run_settings", run.run_settings);
  visit("time_limit", run.time_limit);
  visit("status", run.status);
  visit("value", run.value);
  visit("bound", run.bound);
  visit("message", run.message);
  visit("wall_seconds", run.wall_seconds);
  visit("cpu_seconds", run.cpu_seconds);
  visit("peak_bytes", run.peak_bytes);
  visit("counters", run.counters);
  visit("phase_seconds", run.phase_seconds);
  visit("build", run.build);
  visit("git_commit", run.commit);
  visit("compiler", run.compiler);
  visit("cpu", run.cpu);
  visit("cores", run.cores);
  visit("load", run.load);
  visit("started", run.started);
  if (version < 2) return;
  visit("attempt", run.attempt);
  visit("memory_limit", run.memory_limit);
  visit("output", run.output);
  visit("real_counters", run.real_counters);
  visit("commit_time", run.commit_time);
  visit("pinned", run.pinned);
}

// "cell,repetition,..." or, with the prefix ":", parameters of those names.
std::string run_column_list(const std::string& prefix = "", int version = schema_version) {
  std::string list;
  const RunRecord any;
  for_each_run_column(
      any, [&](const char* column, const auto&) { list += "," + prefix + column; }, version);
  return list.substr(1);
}

void refuse_newer_schema(const std::string& path, std::int64_t version) {
  if (version >= 0 && version <= schema_version) return;
  throw Error(path + " has schema version " + std::to_string(version) + ", newer than this program's " +
              std::to_string(schema_version) + "; use a newer rainbow");
}

// 0 for a file with no table yet. Refuses from the header's bytes, since a query may already create side files.
int checked_schema_version(const sqlite::Database& database) {
  sqlite3_file* file = nullptr;
  database.check(sqlite3_file_control(database.handle(), "main", SQLITE_FCNTL_FILE_POINTER, &file));
  std::array<unsigned char, 100> header{};
  const int code = file->pMethods->xRead(file, header.data(), header.size(), 0);
  struct stat status {};
  if (code != SQLITE_OK && stat(database.path().c_str(), &status) == 0 && status.st_size == 0) return 0;
  const auto word = [&](std::size_t at) {
    return std::int64_t{header[at]} << 24 | header[at + 1] << 16 | header[at + 2] << 8 | header[at + 3];
  };
  if (std::memcmp(header.data(), "SQLite format 3", 16) != 0 || word(68) != store_application_id)
    throw Error(database.path() + " is not a rainbow results database");
  refuse_newer_schema(database.path(), word(60));

  sqlite::Statement query(database, "PRAGMA user_version");  // The log may be ahead of the header.
  int version = 0;
  if (query.step()) query.read(version);
  refuse_newer_schema(database.path(), version);
  return version;
}

sqlite::Database open_results_to_read(const std::string& path, bool with_locks) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) throw Error(path + ": cannot read: " + std::strerror(errno));
  if (!S_ISREG(status.st_mode)) throw Error(path + " is not a rainbow results database: it is no regular file");
  return {path, SQLITE_OPEN_READONLY, with_locks};
}

std::vector<RunRecord> select_runs(const sqlite::Database& database, int version) {
  sqlite::Statement query(database, "SELECT " + run_column_list("", version) + " FROM runs ORDER BY rowid");
  std::vector<RunRecord> runs;
  while (query.step())
    for_each_run_column(
        runs.emplace_back(), [&](const char*, auto& member) { query.read(member); }, version);
  return runs;
}

}  // namespace

struct Store::Connection {
  explicit Connection(const std::string& path)
      : lock(path),
        version(checked_schema_version(open_results_to_read(path, !lock.is_marker()))),
        database(path, SQLITE_OPEN_READWRITE, !lock.is_marker()) {}

  WriterLock lock;
  int version;
  sqlite::Database database;
  std::optional<sqlite::Statement> insert;
};

Store::Store(const std::string& path) : connection_(std::make_unique<Connection>(path)) {
  const sqlite::Database& database = connection_->database;
  // Marking the file and changing its mode each write one page, which a kill cannot tear. They use no journal file,
  // because a reader could not roll one back. The attempt fails if a reader holds a log open, which then stays in use.
  database.attempt("PRAGMA journal_mode = MEMORY");
  database.execute("PRAGMA synchronous = NORMAL");
  if (connection_->version == 0) database.execute("PRAGMA application_id = " + std::to_string(store_application_id));
  std::string mode;
  for (sqlite::Statement change(database, "PRAGMA journal_mode = WAL"); change.step();) change.read(mode);
  if (mode != "wal") database.execute("PRAGMA journal_mode = DELETE");
  if (connection_->version == 0) prepare_to_write();
}

// An older file stays open to older releases until something is written to it.
void Store::prepare_to_write() {
  check_in_place();
  if (connection_->insert) return;
  const sqlite::Database& database = connection_->database;
  // A user's own views go on naming `runs` while a step rebuilds it.
  database.execute("PRAGMA legacy_alter_table = ON");
  for (int& version = connection_->version; version < schema_version; ++version) {
    database.transaction([&] {
      database.execute(schema_steps[version]);
      database.execute("PRAGMA user_version = " + std::to_string(version + 1));
    });
  }
  const std::string columns = '(' + run_column_list() + ')';
  connection_->insert.emplace(database, "INSERT INTO runs " + columns + " VALUES (" + run_column_list(":") +
                                            ") ON CONFLICT (cell, repetition, build) DO UPDATE SET " + columns +
                                            " = (" + run_column_list("excluded.") +
                                            ") WHERE excluded.attempt > attempt");
}

Store::~Store() {
  connection_->insert.reset();
  // If the disk is full or a reader lingers, the log stays beside the file and the next Store takes it up.
  for (int tries = 0; tries < 100 && connection_->database.attempt("PRAGMA journal_mode = MEMORY") == SQLITE_BUSY;
       ++tries)
    sqlite3_sleep(20);
}

std::vector<RunRecord> Store::runs() const { return select_runs(connection_->database, connection_->version); }

std::size_t Store::add(std::span<const RunRecord> runs) {
  if (!runs.empty()) prepare_to_write();
  if (!connection_->insert) return 0;
  sqlite::Statement& insert = *connection_->insert;
  std::size_t added = 0;
  connection_->database.transaction([&] {
    for (const RunRecord& run : runs) {
      for_each_run_column(run, [&](const char*, const auto& member) { insert.bind(member); });
      insert.step();
      added += sqlite3_changes(connection_->database.handle());
    }
  });
  return added;
}

void Store::amend(std::span<const RunRecord> runs) {
  if (runs.empty()) return check_in_place();
  prepare_to_write();
  sqlite::Statement update(connection_->database,
                           "UPDATE runs SET status = ?, message = ? WHERE cell = ? AND repetition = ? AND build = ?");
  connection_->database.transaction([&] {
    for (const RunRecord& run : runs) {
      update.bind(run.status);
      update.bind(run.message);
      update.bind(run.cell);
      update.bind(run.repetition);
      update.bind(run.build);
      update.step();
    }
  });
}

void Store::relabel(std::span<const Relabeled> runs) {
  prepare_to_write();
  sqlite::Statement update(connection_->database,
                           "UPDATE runs SET cell = ?, instance_settings = ?, run_settings = ? "
                           "WHERE cell = ? AND repetition = ? AND build = ?");
  connection_->database.transaction([&] {
    for (const auto& [run, old_cell] : runs) {
      update.bind(run->cell);
      update.bind(run->instance_settings);
      update.bind(run->run_settings);
      update.bind(old_cell);
      update.bind(run->repetition);
      update.bind(run->build);
      update.step();
    }
  });
}

void Store::check_in_place() const {
  if (!connection_->lock.file_is_in_place())
    throw StoreLost(connection_->database.path() + " was deleted, moved or replaced while it was being written");
}

std::vector<RunRecord> read_runs(const std::string& path) {
  const auto read = [&](bool with_locks) {
    const sqlite::Database database = open_results_to_read(path, with_locks);
    const int version = checked_schema_version(database);
    return version == 0 ? std::vector<RunRecord>() : select_runs(database, version);
  };
  try {
    return read(true);
  } catch (const sqlite::NoLocks&) {
    return read(false);
  }
}

}  // namespace rainbow::bench
