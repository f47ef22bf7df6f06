// Steps in invented histories, whose noise is seeded.
#include "bench/history/history.hpp"

#include <fmt/format.h>

#include <random>

#include "tests/cli/program.hpp"
#include "tests/results/sample_runs.hpp"

namespace rainbow::testing {
namespace {

using Runs = std::vector<bench::RunRecord>;
using Steps = std::vector<std::pair<std::size_t, std::string>>;

// Thirty builds of one case, stored from the latest commit to the first. `change` gets each run and its build.
template <class Change>
Runs tracked_runs(unsigned seed, const Change& change) {
  std::mt19937 random(seed);
  std::exponential_distribution delay(1 / 0.05);
  Runs runs;
  for (int build = 29; build >= 0; --build) {
    for (unsigned repetition = 1; repetition <= 5; ++repetition) {
      bench::RunRecord& run = runs.emplace_back(sample_run("a", repetition, 1 + delay(random)));
      run.build = fmt::format("b{}", build);
      run.commit = fmt::format("c0ffe{:02}aaaa", build);
      run.commit_time = 1000 + build;
      run.peak_bytes = (100 << 20) + random() % (1 << 20);
      change(run, build);
    }
  }
  return runs;
}

Steps steps_in(const Runs& runs) {
  const bench::history::History history = bench::history::history_of(runs, {});
  Steps steps;
  for (const auto& step : history.cases.at(0).steps) steps.emplace_back(step.build, step.measure);
  return steps;
}

TEST(History, NamesTheSlowerBuildAndNoOther) {
  int found = 0, quiet = 0;
  for (int seed = 1; seed <= 29; ++seed) {
    const auto slow_down = [&](auto& run, int build) { run.wall_seconds *= build >= seed ? 1.2 : 1; };
    found += steps_in(tracked_runs(seed, slow_down)) == Steps{{seed, "time"}} ? 1 : 0;
    quiet += steps_in(tracked_runs(seed, [](auto&, int) {})).empty() ? 1 : 0;
  }
  EXPECT_GE(found, 28);
  EXPECT_GE(quiet, 28);
}

TEST(History, ADriftingOrDisturbedMachineIsNoStep) {
  for (unsigned seed = 1; seed <= 10; ++seed) {
    EXPECT_EQ(steps_in(tracked_runs(seed, [](auto& run, int build) { run.wall_seconds *= 1 + 0.005 * build; })),
              Steps{});
    const auto disturb = [](auto& run, int build) {
      run.wall_seconds *= build / 3 == 4 ? 1 + 0.2 * run.repetition : 1;
    };
    EXPECT_EQ(steps_in(tracked_runs(seed, disturb)), Steps{});
  }
}

TEST(History, FindsStepsInMemoryCountersAndAnswers) {
  const Runs runs = tracked_runs(1, [](auto& run, int build) {
    if (build >= 5) run.peak_bytes *= 2;
    if (build >= 10) run.counters["nodes"] = 980;
    if (build == 15) run.status = "crash";
    if (build >= 20) run.value = "5";
    if (build >= 25) run.wall_seconds *= 1.02;
  });
  EXPECT_EQ(steps_in(runs),
            (Steps{{5, "memory"}, {10, "counter.nodes"}, {15, "outcome"}, {16, "outcome"}, {20, "outcome"}}));
}

TEST(History, EveryViewNamesTheCommit) {
  const ScratchDirectory scratch;
  const std::string path = database_of(
      scratch, "h.db", tracked_runs(1, [](auto& run, int build) { run.wall_seconds *= build >= 12 ? 2 : 1; }));
  const nlohmann::json steps = run_for_json({"report", path, "--history"})["cases"][0]["steps"];
  ASSERT_EQ(steps.size(), 1U);
  EXPECT_EQ(steps[0]["commit"], "c0ffe12aaaa");
  EXPECT_TRUE(mentions(run_rainbow({"report", path, "--history"}).out, "c0ffe12  c0ffe11"));
  EXPECT_TRUE(mentions(run_rainbow({"report", path, "--history", "--html", "-"}).out, ">c0ffe12</text>"));
}

}  // namespace
}  // namespace rainbow::testing
