// The results database keeps what it acknowledged, and leaves other files alone.
#include <gtest/gtest.h>
#include <sqlite3.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "bench/report/tables.hpp"
#include "rainbow/instance.hpp"
#include "tests/results/sample_runs.hpp"

namespace rainbow::testing {
namespace {

using bench::read_runs;
using bench::Store;

void execute_sql(const std::string& path, const std::string& sql) {
  sqlite3* database = nullptr;
  ASSERT_EQ(sqlite3_open(path.c_str(), &database), SQLITE_OK);
  EXPECT_EQ(sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr), SQLITE_OK);
  sqlite3_close(database);
}

auto files_in(const ScratchDirectory& scratch) {
  return std::distance(std::filesystem::directory_iterator(scratch.path("")), {});
}

// Adds runs in a child until `stop` or an error ends it, and returns how many it acknowledged.
template <class Stop>
std::size_t add_until(const std::string& path, rlim_t most_bytes, const Stop& stop) {
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe(ends.data()), 0);
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGXFSZ, SIG_IGN);
    const rlimit limit{most_bytes, most_bytes};
    setrlimit(RLIMIT_FSIZE, &limit);
    try {
      Store store(path);
      for (std::size_t n = store.runs().size();; ++n) {
        store.add(std::vector{sample_run("a", n + 1)});
        if (write(ends[1], "+", 1) != 1) break;
      }
    } catch (const Error&) {
    }
    _exit(0);
  }
  close(ends[1]);
  stop(child);
  std::size_t acknowledged = 0;
  for (char mark = 0; read(ends[0], &mark, 1) == 1;) ++acknowledged;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return acknowledged;
}

TEST(Store, KeepsAnyBytesAndClosesToOneFile) {
  const ScratchDirectory scratch;
  auto run = sample_run("'); DROP TABLE runs; --");
  run.instance_settings = {{"a\"b", std::string("\\\n\xff\0z", 5)}, {"", ""}};
  run.counters = {{"large", UINT64_MAX}};
  run.phase_seconds = {{"read", 1e-7 / 3}};
  const auto runs = read_runs(database_of(scratch, "a?%.db", {run, run}));
  ASSERT_EQ(runs.size(), 1U);
  EXPECT_EQ(runs[0].cell, run.cell);
  EXPECT_EQ(runs[0].instance_settings, run.instance_settings);
  EXPECT_EQ(runs[0].counters, run.counters);
  EXPECT_EQ(runs[0].phase_seconds, run.phase_seconds);
  EXPECT_EQ(files_in(scratch), 1);
}

std::string released_database(const ScratchDirectory& scratch, int version) {
  std::ifstream sql(RAINBOW_SOURCE_DIR "/tests/results/version_" + std::to_string(version) + ".sql");
  execute_sql(scratch.path("old.db"), {std::istreambuf_iterator(sql), {}});
  return scratch.path("old.db");
}

std::string csv_of(const std::string& path) {
  std::string csv;
  bench::report::write_csv(read_runs(path), [&](std::string_view line) { csv += line; });
  return csv;
}

TEST(Store, UpgradesVersionOneWholeAndOnlyToWrite) {
  const ScratchDirectory scratch;
  const std::string path = released_database(scratch, 1);
  execute_sql(path, "CREATE VIEW own AS SELECT cell FROM runs");
  const std::string bytes = scratch.read("old.db");
  const std::string csv = csv_of(path);
  EXPECT_EQ(scratch.read("old.db"), bytes);
  auto rebuilt = Store(path).runs().at(0);
  constexpr std::size_t last_byte_of_the_version = 63;
  EXPECT_EQ(scratch.read("old.db")[last_byte_of_the_version], 1);
  rebuilt.build = "b2";
  EXPECT_EQ(Store(path).add(std::vector{rebuilt}), 1U);
  EXPECT_TRUE(csv_of(path).starts_with(csv));
  execute_sql(path, "SELECT * FROM own");
}

TEST(Store, OpensVersionTwo) {
  const ScratchDirectory scratch;
  const auto run = Store(released_database(scratch, 2)).runs().at(0);
  EXPECT_EQ(run.attempt, 3U);
  EXPECT_EQ(run.memory_limit, 1U << 30);
  EXPECT_EQ(run.output, "last words");
  EXPECT_EQ(run.real_counters.at("share"), 0.5);
  EXPECT_EQ(run.commit_time, 1767225600);
  EXPECT_EQ(run.pinned, "2,3");
}

TEST(Store, OpensVersionOne) {
  const ScratchDirectory scratch;
  const std::string path = released_database(scratch, 1);
  const auto run = read_runs(path).at(0);
  EXPECT_EQ(run.instance_settings.at("b"), "8");
  EXPECT_EQ(run.value, "12");
  EXPECT_FALSE(run.bound);
  EXPECT_EQ(run.counters.at("nodes"), 77U);
  EXPECT_EQ(run.wall_seconds, 0.25);
  EXPECT_EQ(run.commit, "abc1234");
  EXPECT_EQ(Store(path).add(std::vector{run, sample_run("new")}), 1U);
}

TEST(Store, LeavesForeignAndNewerFilesUntouched) {
  const ScratchDirectory scratch;
  scratch.write("text", "u,v,color\n");
  execute_sql(scratch.path("foreign"), "PRAGMA journal_mode = WAL; CREATE TABLE runs (x)");
  execute_sql(database_of(scratch, "newer", {}), "PRAGMA journal_mode = WAL; PRAGMA user_version = 999");
  for (const char* name : {"text", "foreign", "newer"}) {
    const std::string before = scratch.read(name);
    EXPECT_THROW(Store{scratch.path(name)}, Error);
    EXPECT_THROW((void)read_runs(scratch.path(name)), Error);
    EXPECT_EQ(scratch.read(name), before);
  }
  EXPECT_EQ(files_in(scratch), 3);
}

TEST(Store, AdmitsReadersButNoSecondWriter) {
  const ScratchDirectory scratch;
  Store store(scratch.path("a.db"));
  store.add(std::vector{sample_run("a")});
  EXPECT_EQ(read_runs(scratch.path("a.db")).size(), 1U);
  EXPECT_THROW(Store{scratch.path("a.db")}, Error);
}

TEST(Store, LosesNothingToAKill) {
  for (int delay = 0; delay < 20'000; delay += 1000) {
    const ScratchDirectory scratch;
    const std::string path = scratch.write("a.db", "");
    const std::size_t acknowledged = add_until(path, RLIM_INFINITY, [&](pid_t child) {
      usleep(delay);
      kill(child, SIGKILL);
    });
    const std::size_t kept = read_runs(path).size();
    EXPECT_LE(kept - acknowledged, 1U);
    EXPECT_EQ(Store(path).runs().size(), kept);
    EXPECT_EQ(files_in(scratch), 1);
  }
}

TEST(Store, LosesNothingWhenItsFilesCannotGrow) {
  for (const rlim_t bytes : {0, 4096, 20'000, 40'000, 200'000}) {
    const ScratchDirectory scratch;
    const std::size_t acknowledged = add_until(scratch.path("a.db"), bytes, [](pid_t) {});
    Store store(scratch.path("a.db"));
    EXPECT_EQ(store.runs().size(), acknowledged);
    EXPECT_EQ(store.add(std::vector{sample_run("b")}), 1U);
  }
}

}  // namespace
}  // namespace rainbow::testing
