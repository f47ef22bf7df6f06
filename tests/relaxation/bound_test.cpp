#include <gtest/gtest.h>
#include <unistd.h>

#include <bit>
#include <cmath>
#include <csignal>
#include <filesystem>

#include "relaxation/child/child_process.hpp"
#include "relaxation/linear_program.hpp"
#include "tests/relaxation/relaxation_testing.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/process.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

using testing::bound_of;
using testing::rainbow_graph;
using enum RelaxationKind;

TEST(Bound, OnlyThetaFallsShortOnTheRainbowC5) {
  EXPECT_NEAR(bound_of(rainbow_graph(5), lp), 2.5, 1e-6);
  EXPECT_NEAR(bound_of(rainbow_graph(5), theta), std::sqrt(5.0), 1e-6);
  EXPECT_NEAR(bound_of(rainbow_graph(5), lasserre), 2, 1e-6);
}

TEST(Bound, LevelOneIsNotExactOnTheRainbowK7) { EXPECT_NEAR(bound_of(rainbow_graph(7, true), lasserre), 3.5, 1e-5); }

TEST(Bound, RelaxationsAreOrdered) {
  int strict = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = testing::uniform_instance(seed, 5 + seed % 4, 13, 6 + seed % 9, seed % 2 == 0 ? 1 : 9);
    const unsigned threads = std::array{1U, 2U, 8U}[seed % 3];
    const auto value = [&](RelaxationKind kind, unsigned level = 1) {
      return bound_of(instance, kind, level, threads);
    };
    const auto optimum = static_cast<double>(testing::brute_force_optimum(instance));
    const double first = value(lasserre);
    const double second = value(lasserre, 2);
    const double tolerance = 2e-5 * optimum;
    EXPECT_LE(optimum, second + tolerance);
    EXPECT_LE(second, first + tolerance);
    EXPECT_LE(first, value(theta) + tolerance);
    EXPECT_LE(second, value(theta, 2) + tolerance);
    EXPECT_LE(first, value(clique) + tolerance);
    EXPECT_LE(value(clique), value(lp) + tolerance);
    strict += first < value(clique) - 0.01 && value(clique) < value(lp) - 0.01 ? 1 : 0;
  }
  EXPECT_GT(strict, 0);
}

TEST(Bound, TheReducedProgramHasTheValueOfDefinitionTwo) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 5 + seed, 8, 6, 5);
    EXPECT_NEAR(bound(instance, {lasserre, 1, true, {}}).value, bound_of(instance, lasserre), 1e-3) << "seed " << seed;
  }
}

TEST(Bound, LazyCliquesGiveTheValueOfAllCliques) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 4 + seed % 4, 12, 4 + seed % 7, 1 + seed % 5);
    const Packing packing = packing_of(instance, context);
    std::vector<ItemList> cliques;
    for (unsigned set = 1; set < 1U << packing.size(); ++set) {
      ItemList clique;
      for (std::uint32_t item = 0; item < packing.size(); ++item) {
        const auto meets = [&](std::uint32_t other) { return packing[item].meets(packing[other]); };
        if ((set >> item & 1) != 0 && std::ranges::all_of(clique, meets)) clique.push_back(item);
      }
      if (std::ssize(clique) == std::popcount(set)) cliques.push_back(clique);
    }
    LinearProgram program(packing, context);
    program.add_columns(packing, all_items(packing));
    program.add_cliques(cliques);
    ASSERT_TRUE(program.solve_dual());
    EXPECT_NEAR(bound_of(instance, clique), program.objective(), 1e-5) << "seed " << seed;
  }
}

TEST(Bound, ThePointHasTheValueInTheFilesUnits) {
  InstanceBuilder builder;
  for (int i = 0; i < 5; ++i)
    builder.add_edge(std::to_string(i), std::to_string((i + 1) % 5), std::to_string(i), 15 + i, 1);
  builder.add_edge("x", "y", "apart", 25, 2);
  builder.add_edge("x", "0", "worthless", -1);
  const Instance instance = builder.build();
  for (const RelaxationKind kind : {lp, clique, theta, lasserre}) {
    const BoundResult result = bound(instance, {kind, 1, false, {}});
    double total = 0;
    for (std::size_t edge = 0; edge < result.point.size(); ++edge)
      total += result.point[edge] * static_cast<double>(instance.weights()[edge]) / 100;
    EXPECT_NEAR(total, result.value, 1e-5);
    EXPECT_GE(result.value, 3.85 - 1e-6);
    EXPECT_LT(result.accuracy, 1e-5);
    EXPECT_EQ(bound_of({}, kind), 0);
  }
}

TEST(Bound, ALevelThatIsSqueezedNeedsNoProgram) {
  const BoundResult result = bound(rainbow_graph(40), {lasserre, 3, false, {}});
  EXPECT_EQ(result.value, 20);
  EXPECT_NEAR(result.bound, 20, 1e-9);
  EXPECT_FALSE(result.stats.counters.contains("moments"));
}

TEST(Bound, RefusesWhatWouldNotFitAndNamesTheLevelThatWould) {
  try {
    (void)bound(rainbow_graph(40), {lasserre, 3, false, {}, "", {}, 1e-5, {"squeeze", "warm-starts"}});
    FAIL() << "no error";
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find("the highest level that fits is 1"), std::string::npos) << error.what();
  }
}

TEST(Bound, ALimitStopsTheSolverAndLeavesATrueBound) {
  BoundOptions options{lasserre, 1, false, {}};
  options.limits.seconds = 0.3;
  const BoundResult result = bound(rainbow_graph(17, true), options);
  EXPECT_EQ(result.status, Status::limit);
  EXPECT_GE(result.bound, 8);
  EXPECT_EQ(result.value, result.bound);
}

TEST(Bound, IgnoresAParameterFileInTheWorkingDirectory) {
  const testing::ScratchDirectory scratch;
  scratch.write("param.csdp", "axtol=1\natytol=1\nobjtol=1\npinftol=1e8\ndinftol=1e8\nmaxiter=1\n");
  const auto before = std::filesystem::current_path();
  std::filesystem::current_path(scratch.path(""));
  EXPECT_NEAR(bound(rainbow_graph(5), {theta, 1, false, {}, "", SemidefiniteMethod::csdp}).value, std::sqrt(5.0), 1e-6);
  std::filesystem::current_path(before);
}

TEST(ChildProcess, AStepThatExitsThrowsOrDiesIsAFailureAndNotAValue) {
  const Context context;
  const auto run = [&](ChildStep step) { return run_in_child({"it", step, "", 1, ""}, context); };
  EXPECT_THROW(run([](std::string_view, std::span<double>) { std::exit(0); }), SolverFailure);
  EXPECT_THROW(run([](std::string_view, std::span<double>) { throw Error("no"); }), SolverFailure);
  EXPECT_THROW(run([](std::string_view, std::span<double>) { kill(getpid(), SIGKILL); }), SolverFailure);
}

TEST(ChildProcess, AWorkerThatIsMissingOrDoesNothingIsAFailure) {
  for (const char* worker : {"/no/such/program", "/bin/true"})
    EXPECT_THROW((void)bound(testing::rainbow_graph(5), {theta, 1, false, {}, worker}), SolverFailure) << worker;
}

TEST(Sdpa, AnotherProgramFindsTheSameBound) {
  const testing::ScratchDirectory scratch;
  const Instance instance = testing::instance_of(
      {{"1", "2", "a"}, {"2", "3", "b"}, {"3", "4", "c"}, {"4", "5", "d"}, {"5", "1", "e"}, {"x", "y", "f", 3}});
  std::string text;
  write_sdpa(instance, {theta, 1, false, {}}, [&](std::string_view piece) { text += piece; });
  const std::string said = testing::run_process({"/usr/bin/csdp", scratch.write("c5.dat-s", text)}).out;
  const std::string key = "Dual objective value:";
  ASSERT_NE(said.find(key), std::string::npos) << said;
  EXPECT_NEAR(std::stod(said.substr(said.find(key) + key.size())), -3 - std::sqrt(5.0), 1e-5);
}

}  // namespace
}  // namespace rainbow
