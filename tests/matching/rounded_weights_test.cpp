// Results hold for the exact weights, however far apart their sizes are.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "core/random.hpp"
#include "rainbow/bound.hpp"
#include "rainbow/export.hpp"
#include "rainbow/io.hpp"
#include "rainbow/verify.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/process.hpp"

namespace rainbow::testing {
namespace {

long double real_number(Weight weight, const Instance& instance) {
  return std::stold(fmt::format("{}e{}", weight, -instance.decimals()));
}

// Noisy floats of one size, and a few weights that are far larger.
struct FloatProblem {
  explicit FloatProblem(std::uint64_t seed) {
    Random random(seed);
    const double size = std::array{1e-30, 1.0, 1e4}[random.below(3)];
    const bool costs = seed / 8 % 9 > 4;
    has_huge_gain = seed % 5 == 0;
    InstanceBuilder builder;
    if (costs) builder.keep_least();
    std::vector<double> by_row;
    for (int row = 0; row < 13; ++row) {
      const double huge = std::array{1e12, 1e100, 1.7976931348623157e308}[random.below(3)];
      const bool is_gain = has_huge_gain && random.below(2) == 0;
      by_row.push_back(random.below(4) > 0 ? size * (0.01 + random.unit()) / 3 : is_gain == costs ? -huge : huge);
      const std::uint32_t u = random.below(6);
      builder.add_float_edge(std::to_string(u), std::to_string((u + 1 + random.below(5)) % 6),
                             std::to_string(random.below(9)), by_row.back());
    }
    const TracedInstance traced = builder.build_traced();
    instance = traced.instance;
    for (const std::uint64_t row : traced.rows) weights.push_back(std::stold(fmt::format("{}", by_row[row])));
    problem = random_problem(instance, seed);
  }

  // Large weights first, so that those that cancel leave the small ones whole.
  [[nodiscard]] long double weight_of(std::span<const EdgeId> edges) const {
    std::vector<long double> terms;
    for (const EdgeId edge : edges) terms.push_back(weights[index(edge)]);
    std::ranges::sort(terms, std::greater(), [](long double term) { return std::abs(term); });
    return std::accumulate(terms.begin(), terms.end(), 0.0L);
  }

  [[nodiscard]] std::optional<long double> optimum() const {
    std::optional<std::pair<std::size_t, long double>> best;
    for_each_feasible(instance, problem, [&](std::span<const EdgeId> edges) {
      const std::pair merit(problem.max_size ? edges.size() : 0, sign() * weight_of(edges));
      best = std::max(best.value_or(merit), merit);
    });
    return best ? std::optional(sign() * best->second) : std::nullopt;
  }

  [[nodiscard]] int sign() const { return problem.minimize ? -1 : 1; }

  Instance instance;
  std::vector<long double> weights;
  Problem problem;
  bool has_huge_gain = false;
};

void expect_true_result(const FloatProblem& made, const SolveOptions& options, std::optional<long double> optimum) {
  const SolveResult result = solve(made.instance, options);
  ASSERT_TRUE(result.status == Status::limit || (result.status == Status::infeasible) == !optimum);
  if (!optimum) return;
  const Rescaled finest = result.rescaled.value_or(Rescaled{made.instance, result.value, result.bound});
  const long double tolerance = rounding_tolerance * std::abs(*optimum);
  if (result.status == Status::optimal) {
    EXPECT_LE(std::abs(made.weight_of(result.matching) - *optimum), tolerance);
    EXPECT_LE(std::abs(real_number(finest.value, finest.instance) - *optimum), 2 * tolerance);
  } else {
    EXPECT_GE(made.sign() * real_number(finest.bound, finest.instance), made.sign() * *optimum);
    EXPECT_GE(made.sign() * real_number(result.bound, made.instance), made.sign() * *optimum);
    EXPECT_TRUE(options.limits.polls || options.gap > 0 || made.has_huge_gain)
        << "only huge gains may leave it unproved";
  }
  if (!result.found) return;
  if (options.gap > 0 && !made.has_huge_gain) {
    EXPECT_LE(std::abs(real_number(finest.value, finest.instance) - made.weight_of(result.matching)), 4 * tolerance);
  }

  const auto text = [&](Weight weight) { return format_weight(weight, finest.instance.decimals()); };
  MatchingClaim claim{{}, text(finest.value), text(finest.bound), result.status == Status::optimal, made.problem};
  for (const EdgeId id : result.matching) {
    const Edge& edge = made.instance.edge(id);
    claim.edges.push_back({std::string(made.instance.label(edge.u)), std::string(made.instance.label(edge.v)),
                           std::string(made.instance.label(edge.color)), text(finest.instance.weight(id))});
  }
  EXPECT_EQ(verify_matching(made.instance, claim).value_or(""), "");
  if (!options.proof) return;
  const auto size = static_cast<std::uint32_t>(claim.edges.size());
  const ProofClaim proved{made.problem, false, claim.value, claim.bound, size, result.size_bound};
  EXPECT_EQ(verify_proof(made.instance, proved, *options.proof).value_or(""), "");
}

TEST(RoundedWeights, EveryMixOfOptionsAgreesWithBruteForceOnTheExactOnes) {
  const ScratchDirectory scratch;
  for (std::uint64_t seed = 0; seed < 5 * problem_mixes; ++seed) {
    SCOPED_TRACE(seed);
    const FloatProblem made(seed);
    const std::optional<long double> optimum = made.optimum();
    SolveOptions options;
    options.problem = made.problem;
    for (const unsigned threads : {2, 8, 1}) {
      options.limits.threads = threads;
      if (threads == 1) options.proof = scratch.path("proof");
      expect_true_result(made, options, optimum);
    }
    options.gap = 0.1;
    expect_true_result(made, options, optimum);
    options.gap = 0;
    for (const std::uint64_t polls : {0, 3, 10, 30}) {
      options.limits.polls = polls;
      expect_true_result(made, options, optimum);
    }
  }
}

constexpr const char* forbidden_costs =
    "u,v,color,weight\na,x,1,1.7976931348623157e308\na,y,2,41\na,z,3,17.5\nb,x,4,23\nb,y,5,1e300\nb,z,6,58\n"
    "c,x,7,64\nc,y,8,12\nc,z,9,1e300\n";

TEST(RoundedWeights, NeitherAResultNorAProofMayCallRealCostsZero) {
  const ScratchDirectory scratch;
  SolveOptions options;
  options.problem = {.perfect = true, .minimize = true};
  options.proof = scratch.path("proof");
  const Instance instance = parse_instance(forbidden_costs, "f", {.keep_least = true}).instance;
  const Rescaled result = solve(instance, options).rescaled.value_or(Rescaled());
  EXPECT_EQ(format_weight(result.value, result.instance.decimals()), "52.5");

  const MatchingClaim zero{
      {{"a", "y", "2", "0"}, {"b", "z", "6", "0"}, {"c", "x", "7", "0"}}, "0", "0", true, options.problem};
  EXPECT_EQ(verify_matching(instance, zero).value_or(""), "the weights add up to 163, not to the value 0");
  ASSERT_EQ(solve(parse_instance(forbidden_costs, "f", {.round = -297, .keep_least = true}).instance, options).value,
            0);
  EXPECT_EQ(verify_proof(instance, {options.problem, false, "0", "0"}, *options.proof).value_or(""),
            "for the exact weights, the proof does not show the optimality of 0");
}

TEST(RoundedWeights, AGapLeavesTheRealCostsToo) {
  SolveOptions options;
  options.gap = 0.1;
  options.problem = {.vertex_budget = 2, .size = 1, .minimize = true};
  const Instance instance = parse_instance("u,v,color,weight\na,b,x,1e300\nb,c,y,7\nb,d,z,5\n", "f").instance;
  const Rescaled result = solve(instance, options).rescaled.value_or(Rescaled());
  EXPECT_EQ(format_weight(result.value, result.instance.decimals()), "5");
}

TEST(RoundedWeights, AResultWithTwelveDigitsOfTheLargestStaysValid) {
  const auto fault = [](const std::string& rows, const char* weight) {
    const Instance instance = parse_instance("u,v,color,weight\n" + rows, "f").instance;
    return verify_matching(instance, {{{"a", "b", "x", weight}}, weight, weight, true}).value_or("");
  };
  EXPECT_EQ(fault("a,b,x,1.2345678901234567e20\n", "123456789012000000000"), "");
  EXPECT_EQ(fault("a,b,x,0.12345678901234568\na,b,y,-9999.5\n", "0.12345679"), "");
}

TEST(RoundedWeights, AProofOfFewerDecimalsHoldsWhereThoseAreEnough) {
  const char* text = "u,v,color,weight\na,b,1,0.3333333333333333333\nc,d,2,50\n";
  const ScratchDirectory scratch;
  SolveOptions options;
  options.proof = scratch.path("proof");
  for (const auto& [decimals, value] : {std::pair(10, "50.3333333333"), std::pair(3, "50.333")}) {
    static_cast<void>(solve(parse_instance(text, "f", {.round = decimals}).instance, options));
    const auto fault = verify_proof(parse_instance(text, "f").instance, {{}, false, value, value}, *options.proof);
    EXPECT_EQ(fault.has_value(), decimals == 3) << fault.value_or("");
  }
}

TEST(RoundedWeights, RelaxationsAndExportsKeepTheSmallOnes) {
  const Instance instance = parse_instance("u,v,color,weight\na,b,1,-1e300\nb,c,2,2.5\nd,e,3,4\n", "f").instance;
  EXPECT_GE(bound(instance).bound, 6.5);
  EXPECT_NEAR(bound(scaled_for_gains(instance)).bound, 6.5, 1e-9);
  std::string program;
  write_lp(instance, [&](std::string_view text) { program += text; });
  EXPECT_NE(program.find("+ 2.5 x2 + 4 x3"), std::string::npos) << program;
}

}  // namespace
}  // namespace rainbow::testing
