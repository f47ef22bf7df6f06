#include "rainbow/export.hpp"

#include <gtest/gtest.h>

#include <sstream>

#include "structure/packing.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

template <class Writer>
std::string exported(const Instance& instance, Writer writer) {
  std::string text;
  writer(instance, [&](std::string_view piece) { text += piece; }, {});
  return text;
}

TEST(Export, GlpkFindsTheOptimumOfTheLpFile) {
  const testing::ScratchDirectory scratch;
  std::vector<Instance> instances = {Instance(),
                                     testing::instance_of({{"a\nEnd", "b", "\\", 3}, {"b", "c", "x: y", -1}})};
  for (std::uint64_t seed = 0; seed < 6; ++seed) instances.push_back(testing::uniform_instance(seed, 12, 40, 6, 30));
  for (const Instance& instance : instances) {
    const auto run =
        testing::run_process({"/usr/bin/glpsol", "--lp", scratch.write("model.lp", exported(instance, write_lp)), "-o",
                              scratch.path("out")});
    ASSERT_EQ(run.exit_code, 0) << run.out;
    EXPECT_NE(scratch.read("out").find("weight = " + std::to_string(testing::brute_force_optimum(instance)) + " (MAX"),
              std::string::npos);
  }
}

TEST(Export, GlpkAgreesOnBudgetsSizesAndCosts) {
  const testing::ScratchDirectory scratch;
  for (std::uint64_t seed = 0; seed < testing::problem_mixes; ++seed) {
    const Instance instance = testing::reweighed(testing::uniform_instance(seed, 6, 14, 6, 12), 1, -3);
    const Problem problem = testing::random_problem(instance, seed);
    if (problem.max_size) continue;
    std::string text;
    write_problem_lp(instance, problem, [&](std::string_view piece) { text += piece; });
    const auto run =
        testing::run_process({"/usr/bin/glpsol", "--lp", scratch.write("model.lp", text), "-o", scratch.path("out")});
    ASSERT_EQ(run.exit_code, 0) << run.out;
    const std::optional<Weight> optimum = testing::brute_force_answer(instance, problem);
    const std::string report = scratch.read("out");
    ASSERT_EQ(report.find("INTEGER OPTIMAL") != std::string::npos, optimum.has_value()) << "seed " << seed;
    if (optimum) {
      ASSERT_NE(report.find("weight = " + std::to_string(*optimum) + " (M"), std::string::npos) << "seed " << seed;
    }
  }
}

TEST(Export, MetisAndDimacsListEachConflict) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Instance instance = testing::small_instance(seed);
    const Packing packing = useful_edges(instance, Context());
    const bool weighted = std::ranges::any_of(packing.items, [](const Item& item) { return item.weight != 1; });
    std::ostringstream neighbors;
    std::ostringstream weights;
    std::ostringstream pairs;
    int count = 0;
    for (std::uint32_t a = 0; a < packing.size(); ++a) {
      std::string line = weighted ? std::to_string(packing[a].weight) : "";
      if (weighted) weights << "n " << a + 1 << " " << line << "\n";
      for (std::uint32_t b = 0; b < packing.size(); ++b) {
        if (a == b || !packing[a].meets(packing[b])) continue;
        line.append(line.empty() ? "" : " ").append(std::to_string(b + 1));
        if (a < b) pairs << "e " << a + 1 << " " << b + 1 << "\n";
        count += a < b ? 1 : 0;
      }
      neighbors << line << "\n";
    }
    const std::string sizes = std::to_string(packing.size()) + " " + std::to_string(count);
    EXPECT_TRUE(
        exported(instance, write_metis).ends_with("\n" + sizes + (weighted ? " 10\n" : "\n") + neighbors.str()));
    EXPECT_TRUE(exported(instance, write_dimacs).ends_with("\np edge " + sizes + "\n" + weights.str() + pairs.str()));
  }
}

TEST(Export, GraphvizDrawsTheMatchingAndTheDeletedColors) {
  const Instance instance = testing::instance_of({{"say \"hi\"\\", "b", "red"}, {"b", "c", "R&D"}});
  std::string text;
  write_dot(instance, std::array{EdgeId{0}}, std::array{ColorId{1}}, [&](std::string_view piece) { text += piece; });
  const auto run = testing::run_process({"/usr/bin/dot", "-Tsvg"}, text);
  ASSERT_EQ(run.exit_code, 0) << run.err;
  for (const char* part : {"stroke-width=\"5\"", "stroke-dasharray", ">say &quot;hi&quot;\\<", ">R&amp;D<"}) {
    EXPECT_NE(run.out.find(part), std::string::npos) << part;
  }
}

}  // namespace
}  // namespace rainbow
