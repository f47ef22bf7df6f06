// The rank tests against enumeration, and the verdicts of compare on made-up runs.
#include "bench/compare/compare.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>

#include "bench/compare/rank_test.hpp"
#include "rainbow/instance.hpp"
#include "tests/results/sample_runs.hpp"

namespace rainbow::testing {
namespace {

using bench::Change;
using Runs = std::vector<bench::RunRecord>;

// Twice the mean rank of each value, summed over a subset.
int rank_total(const std::vector<double>& values, unsigned subset) {
  int total = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if ((subset >> i & 1) == 0) continue;
    for (const double other : values) total += other < values[i] ? 2 : other == values[i] ? 1 : 0;
    ++total;
  }
  return total;
}

void expect_enumerated(bench::Tails tails, const std::vector<double>& values, unsigned observed, bool same_size) {
  double all = 0, lower = 0, upper = 0;
  for (unsigned subset = 0; subset < 1U << values.size(); ++subset) {
    if (same_size && std::popcount(subset) != std::popcount(observed)) continue;
    const int excess = rank_total(values, subset) - rank_total(values, observed);
    ++all;
    lower += excess <= 0;
    upper += excess >= 0;
  }
  EXPECT_NEAR(tails.lower, lower / all, 1e-12);
  EXPECT_NEAR(tails.upper, upper / all, 1e-12);
}

TEST(RankTests, AgreeWithEnumerationUnderTies) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    std::vector<double> values(2 + random() % 8);
    for (double& value : values) value = 1 + random() % 5;
    const std::size_t cut = 1 + random() % (values.size() - 1);
    const std::span all(values);
    expect_enumerated(bench::rank_sum_test(all.subspan(cut), all.first(cut)), values, (1U << cut) - 1, true);
    std::vector<double> differences = values;
    for (std::size_t i = cut; i < values.size(); ++i) differences[i] *= -1;
    differences.push_back(0);
    expect_enumerated(bench::signed_rank_test(differences), values, (1U << cut) - 1, false);
  }
}

TEST(RankTests, HolmStepsDownAndStaysMonotone) {
  EXPECT_EQ(bench::holm_adjusted(std::vector{0.25, 0.0625, 0.1875}), (std::vector{0.375, 0.1875, 0.375}));
}

Runs steady_runs(double seconds, unsigned repetitions = 8) {
  Runs runs;
  for (unsigned i = 1; i <= repetitions; ++i) runs.push_back(sample_run("a|<b>", i, seconds * (1 + 0.001 * i)));
  return runs;
}

Change verdict(const Runs& base, const Runs& next, const bench::CompareOptions& options = {}) {
  return bench::compare_runs(base, next, options).cases.at(0).change;
}

TEST(Compare, NeedsBothSignificanceAndSize) {
  for (const unsigned n : {8, 70}) {
    EXPECT_EQ(verdict(steady_runs(1, n), steady_runs(1.2, n)), Change::slower);
    EXPECT_EQ(verdict(steady_runs(1, n), steady_runs(0.8, n)), Change::faster);
    EXPECT_EQ(verdict(steady_runs(1, n), steady_runs(1.02, n)), Change::unchanged);
  }
  const auto few = bench::compare_runs(steady_runs(1, 3), steady_runs(2, 3), {});
  EXPECT_EQ(few.cases.at(0).change, Change::inconclusive);
  EXPECT_NE(few.warnings.at(0).find("at least 4 repetitions"), std::string::npos);
}

TEST(Compare, PairsInterleavedRunsToSeeThroughDrift) {
  Runs both;
  for (unsigned i = 1; i <= 8; ++i) {
    both.push_back(sample_run("a", i, i * 1.2));
    both.push_back(sample_run("a", i, i));
    both.back().solver = both.back().cell = "old";
  }
  bench::CompareOptions options;
  options.base_name = "old";
  options.new_name = "rainbow";
  EXPECT_EQ(verdict(both, both, options), Change::inconclusive);
  options.same_file = true;
  EXPECT_EQ(verdict(both, both, options), Change::slower);
}

TEST(Compare, FailsOnANewFailureOrAnswer) {
  for (const std::string status : {"timeout", "memory", "crash", "error", "wrong", "optimal"}) {
    Runs next = steady_runs(0.5);
    next[3].status = status;
    next[3].value = "5";
    EXPECT_FALSE(bench::compare_runs(steady_runs(1), next, {}).passed) << status;
  }
}

TEST(Compare, GatesOnCountersAndNeverPassesOnNothing) {
  bench::CompareOptions options;
  options.counters = true;
  const Runs base = {sample_run("a"), sample_run("b")};
  Runs next = base;
  next[0].counters["nodes"] = 1010;
  EXPECT_TRUE(bench::compare_runs(base, next, options).passed);
  next[0].counters["nodes"] = 1011;
  EXPECT_EQ(verdict(base, next, options), Change::slower);
  next[0].counters.clear();
  EXPECT_EQ(verdict(base, next, options), Change::missing);
  EXPECT_FALSE(bench::compare_runs(base, {base[0]}, options).passed);
  EXPECT_THROW((void)verdict(base, {sample_run("c")}, options), Error);
  EXPECT_THROW((void)verdict({next[0]}, {next[0]}, options), Error);
}

TEST(Compare, TakesBuildsByCommitHashOrProgramAndNeverGuesses) {
  for (const bool as_programs : {false, true}) {
    Runs all;
    for (const int build : {1, 2, 3}) {
      for (auto run : steady_runs(build == 3 ? 2 : 1)) {
        run.build = "b" + std::to_string(build) + "ff";
        run.commit = "c" + std::to_string(build) + "ff";
        if (as_programs) run.cell = run.run_settings["program"] = std::to_string(build) + "/rainbow";
        all.push_back(run);
      }
    }
    const auto between = [&](const std::string& base, const std::string& next) {
      bench::CompareOptions options;
      options.base_build = base;
      options.new_build = next;
      options.same_file = true;
      return verdict(all, all, options);
    };
    EXPECT_EQ(between("b1", "c2"), Change::unchanged);
    EXPECT_EQ(between("c1", as_programs ? "3/rainbow" : "b3ff"), Change::slower);
    for (const char* unclear : {"", "b", "b4"}) EXPECT_THROW((void)between("b1", unclear), Error) << unclear;
    EXPECT_THROW((void)between("", ""), Error);
  }
}

TEST(Compare, GatesOnARiseInMemoryThatMatters) {
  const auto taking = [](double mebibytes) {
    Runs runs = steady_runs(1);
    for (auto& run : runs) run.peak_bytes = static_cast<std::uint64_t>(mebibytes * 0x1p20);
    return runs;
  };
  EXPECT_EQ(verdict(taking(100), taking(120)), Change::more_memory);
  EXPECT_FALSE(bench::compare_runs(taking(100), taking(120), {}).passed);
  EXPECT_EQ(verdict(taking(100), taking(105)), Change::unchanged);
  EXPECT_EQ(verdict(taking(2), taking(2.8)), Change::unchanged);
  EXPECT_EQ(verdict(taking(100), taking(50)), Change::unchanged);
}

TEST(Compare, StrictAlsoFailsOnOldCrashesMissingCasesAndTooFewRuns) {
  bench::CompareOptions strict;
  strict.strict = true;
  EXPECT_TRUE(bench::compare_runs(steady_runs(1), steady_runs(1), strict).passed);
  Runs crashing = steady_runs(1), wider = steady_runs(1);
  crashing[0].status = "crash";
  wider.push_back(sample_run("b"));
  for (const auto& [base, next] :
       {std::pair(crashing, crashing), {wider, steady_runs(1)}, {steady_runs(1, 2), steady_runs(1, 2)}}) {
    EXPECT_TRUE(bench::compare_runs(base, next, {}).passed);
    EXPECT_FALSE(bench::compare_runs(base, next, strict).passed);
  }
}

TEST(Compare, TheOverallIntervalHoldsTheTrueRatio) {
  EXPECT_NEAR(bench::student_critical_value(0.05, 1), 12.706, 0.01);
  EXPECT_NEAR(bench::student_critical_value(0.05, 10), 2.228, 0.001);
  std::mt19937 random(1);
  std::lognormal_distribution noise(0.0, 0.1);
  int held = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Runs base, next;
    for (unsigned i = 1; i <= 7; ++i) {
      for (const auto& [cell, ratio] : {std::pair("a", 1.0), {"b", 2.0}, {"c", 4.0}}) {
        base.push_back(sample_run(cell, i, noise(random)));
        next.push_back(sample_run(cell, i, ratio * noise(random)));
      }
    }
    const auto overall = bench::compare_runs(base, next, {}).overall.value_or(bench::OverallRatio{});
    const auto [low, high] = overall.interval.value_or(std::pair(1.0, 0.0));
    EXPECT_LT(high / low, 1.35);
    held += low <= 2 && 2 <= high ? 1 : 0;
  }
  EXPECT_GE(held, 90);
}

TEST(Compare, WarnsOfAnotherMachineAndKeepsLabelsText) {
  const ScratchDirectory scratch;
  Runs next = steady_runs(2);
  for (auto& run : next) run.cpu = "another";
  const Finished finished = run_process({RAINBOW_PROGRAM_PATH, "compare", database_of(scratch, "a.db", steady_runs(1)),
                                         database_of(scratch, "b.db", next), "--markdown"});
  EXPECT_EQ(finished.exit_code, 1);
  EXPECT_NE(finished.err.find("machines differ"), std::string::npos);
  EXPECT_NE(finished.out.find("| a\\|&lt;b>: solve"), std::string::npos) << finished.out;
}

TEST(Compare, ReadsGoogleBenchmarkWithoutItsAggregates) {
  const ScratchDirectory scratch;
  const Runs runs = bench::read_measurements(scratch.write("a.json", R"({"benchmarks": [
    {"name": "k/8", "run_type": "iteration", "real_time": 250, "time_unit": "ms"},
    {"name": "k/8_median", "run_name": "k/8", "run_type": "aggregate", "aggregate_name": "median", "real_time": 250},
    {"name": "k/8_cv", "run_name": "k/8", "run_type": "aggregate", "aggregate_name": "cv", "nodes": NaN}]})"));
  ASSERT_EQ(runs.size(), 1U);
  EXPECT_DOUBLE_EQ(runs[0].wall_seconds, 0.25);
  EXPECT_THROW((void)bench::read_measurements(scratch.write("b.json", "{}")), Error);
}

TEST(Compare, ANewCounterFailsOnlyWhereNoWorkWasSaved) {
  bench::CompareOptions options;
  options.counters = true;
  const Runs base = {sample_run("a")};
  Runs next = base;
  next[0].counters["cuts"] = 5000;
  EXPECT_EQ(verdict(base, next, options), Change::slower);
  next[0].counters["nodes"] = 250;
  const bench::Comparison saved = bench::compare_runs(base, next, options);
  EXPECT_TRUE(saved.passed);
  EXPECT_EQ(saved.cases[0].change, Change::faster);
  EXPECT_EQ(saved.cases[0].detail, "newly counted: cuts");
}

TEST(Compare, UsesTheTimeThatAReportShows) {
  Runs base = {sample_run("a", 1, 4)};
  Runs next = {sample_run("a", 1, 8)};
  base[0].cpu_seconds = 6;
  next[0].cpu_seconds = 3;
  next[0].phase_seconds["solver"] = 1;
  for (const auto& [metric, ratio] : {std::pair(bench::Metric::solver, 0.25), std::pair(bench::Metric::wall, 2.0),
                                      std::pair(bench::Metric::cpu, 0.5)}) {
    bench::CompareOptions options;
    options.metric = metric;
    EXPECT_NEAR(bench::compare_runs(base, next, options).cases[0].ratio.value_or(0), ratio, 1e-9);
  }
}

TEST(Compare, AnotherRoundingIsNoOtherAnswer) {
  Runs base = {sample_run("a")};
  base[0].real_counters["rounding_error"] = 1e-10;
  Runs next = base;
  next[0].value = "4.00000000001";
  EXPECT_NE(verdict(base, next), Change::answer_changed);
  next[0].value = "4.00001";
  EXPECT_EQ(verdict(base, next), Change::answer_changed);
}

}  // namespace
}  // namespace rainbow::testing
