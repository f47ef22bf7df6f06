// rainbow merge, end to end.
#include <gtest/gtest.h>

#include <filesystem>

#include "tests/results/sample_runs.hpp"

namespace rainbow::testing {
namespace {

Finished run_merge(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {RAINBOW_PROGRAM_PATH, "merge"});
  return run_process(std::move(arguments));
}

TEST(Merge, AddsEachRunOnce) {
  const ScratchDirectory scratch;
  const auto a = database_of(scratch, "a.db", {sample_run("x", 1), sample_run("y")});
  const auto b = database_of(scratch, "b.db", {sample_run("x", 2), sample_run("y")});
  const auto out = scratch.path("out.db");
  EXPECT_EQ(run_merge({out, a, b}).exit_code, 0);
  EXPECT_EQ(run_merge({a, "-o", out, b, "--json"}).out, "{\"added\": 0, \"skipped\": 4, \"disagreements\": []}\n");
  EXPECT_EQ(run_merge({"--db", out, out}).exit_code, 0);
  EXPECT_EQ(bench::read_runs(out).size(), 3U);
}

TEST(Merge, MixesBuildsOnlyWhenAsked) {
  const ScratchDirectory scratch;
  auto rebuilt = sample_run("y");
  rebuilt.build = "b2";
  const auto a = database_of(scratch, "a.db", {sample_run("x")});
  const auto b = database_of(scratch, "b.db", {rebuilt});
  const auto out = scratch.path("out.db");
  EXPECT_EQ(run_merge({out, a, b}).exit_code, 2);
  EXPECT_FALSE(std::filesystem::exists(out));
  EXPECT_EQ(run_merge({out, a, b, "--allow-mixed"}).exit_code, 0);
  EXPECT_EQ(bench::read_runs(out).size(), 2U);
}

TEST(Merge, KeepsEveryBuildOfACell) {
  const ScratchDirectory scratch;
  std::vector<std::string> arguments = {scratch.path("out.db"), "--allow-mixed"};
  for (const std::string build : {"b1", "b2", "b3"}) {
    auto run = sample_run("x");
    run.build = build;
    arguments.push_back(database_of(scratch, build + ".db", {run}));
  }
  for (int round = 0; round < 2; ++round) {
    EXPECT_EQ(run_merge(arguments).exit_code, 0);
    EXPECT_EQ(bench::read_runs(arguments[0]).size(), 3U);
  }
}

TEST(Merge, ARetryReplacesItsRunInEitherOrder) {
  const ScratchDirectory scratch;
  auto crashed = sample_run("x"), retried = sample_run("x");
  crashed.status = "crash";
  retried.attempt = 2;
  const auto a = database_of(scratch, "a.db", {crashed}), b = database_of(scratch, "b.db", {retried});
  for (const auto& arguments : {std::vector{scratch.path("ab.db"), a, b}, std::vector{scratch.path("ba.db"), b, a}}) {
    EXPECT_EQ(run_merge(arguments).exit_code, 0);
    const auto runs = bench::read_runs(arguments[0]);
    ASSERT_EQ(runs.size(), 1U);
    EXPECT_EQ(runs[0].status, "optimal");
  }
}

TEST(Merge, FailsOnTwoProvedAnswers) {
  const ScratchDirectory scratch;
  const auto out = database_of(scratch, "out.db", {sample_run("x")});
  auto other = sample_run("x");
  other.value = "4.00";
  EXPECT_EQ(run_merge({out, database_of(scratch, "same.db", {other})}).exit_code, 0);
  other.value = "40";
  EXPECT_EQ(run_merge({out, database_of(scratch, "other.db", {other})}).exit_code, 1);
}

TEST(Merge, CarriesOverThatARunWasFoundWrong) {
  const ScratchDirectory scratch;
  auto run = sample_run("x");
  const auto out = database_of(scratch, "out.db", {run});
  run.status = "wrong";
  (void)run_merge({out, database_of(scratch, "later.db", {run})});
  EXPECT_EQ(bench::read_runs(out).at(0).status, "wrong");
}

}  // namespace
}  // namespace rainbow::testing
