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
))"};
constexpr int schema_version = schema_steps.size();

// Calls visit(column, member) for each column of `runs`.
template <class Record, class Visit>
void for_each_run_column(Record& run, const Visit& visit) {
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
}

// "cell,repetition,..." or, with the prefix ":", parameters of those names.
std::string run_column_list(const std::string& prefix = "") {
  std::string list;
  const RunRecord any;
  for_each_run_column(any, [&](const char* column, const auto&) { list += "," + prefix + column; });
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

sqlite::Database open_results_to_read(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) throw Error(path + ": cannot read: " + std::strerror(errno));
  if (!S_ISREG(status.st_mode)) throw Error(path + " is not a rainbow results database: it is no regular file");
  return {path, SQLITE_OPEN_READONLY};
}

std::vector<RunRecord> select_runs(const sqlite::Database& database) {
  sqlite::Statement query(database, "SELECT " + run_column_list() + " FROM runs ORDER BY rowid");
  std::vector<RunRecord> runs;
  while (query.step()) for_each_run_column(runs.emplace_back(), [&](const char*, auto& member) { query.read(member); });
  return runs;
}

}  // namespace

struct Store::Connection {
  explicit Connection(const std::string& path)
      : lock(path),
        version(checked_schema_version(open_results_to_read(path))),
        database(path, SQLITE_OPEN_READWRITE) {}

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

  for (int version = connection_->version; version < schema_version; ++version) {
    database.transaction([&] {
      database.execute(schema_steps[version]);
      database.execute("PRAGMA user_version = " + std::to_string(version + 1));
    });
  }
  connection_->insert.emplace(database, "INSERT INTO runs (" + run_column_list() + ") VALUES (" + run_column_list(":") +
                                            ") ON CONFLICT (cell, repetition) DO NOTHING");
}

Store::~Store() {
  connection_->insert.reset();
  // If the disk is full or a reader lingers, the log stays beside the file and the next Store takes it up.
  for (int tries = 0; tries < 100 && connection_->database.attempt("PRAGMA journal_mode = MEMORY") == SQLITE_BUSY;
       ++tries)
    sqlite3_sleep(20);
}

std::vector<RunRecord> Store::runs() const { return select_runs(connection_->database); }

std::size_t Store::add(std::span<const RunRecord> runs) {
  if (runs.empty() || !connection_->insert) return 0;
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
  sqlite::Statement update(connection_->database,
                           "UPDATE runs SET status = ?, message = ? WHERE cell = ? AND repetition = ?");
  connection_->database.transaction([&] {
    for (const RunRecord& run : runs) {
      update.bind(run.status);
      update.bind(run.message);
      update.bind(run.cell);
      update.bind(run.repetition);
      update.step();
    }
  });
}

std::vector<RunRecord> read_runs(const std::string& path) {
  const sqlite::Database database = open_results_to_read(path);
  return checked_schema_version(database) == 0 ? std::vector<RunRecord>() : select_runs(database);
}

}  // namespace rainbow::bench
