#include <gtest/gtest.h>

#include "core/random.hpp"
#include "rainbow/solve.hpp"

namespace rainbow::testing {
namespace {

// Some pairs are missing and some come twice. By the seed, one edge lies within a side.
Instance nearly_complete(std::uint64_t seed, std::uint32_t rows, std::uint32_t columns) {
  Random random(seed);
  const Weight range = std::array<Weight, 4>{3, 1000, 1'000'000'000, 500'000'000'000'000}[seed / 3 % 4];
  InstanceBuilder builder;
  std::uint32_t color = 0;
  const auto add = [&](const std::string& u, const std::string& v, Weight more) {
    builder.add_edge(u, v, std::to_string(color++), static_cast<Weight>(random.next() % range) - range / 3 + more);
  };
  for (std::uint32_t cell = 0; cell < rows * columns; ++cell) {
    const std::uint32_t row = cell / columns;
    const std::uint32_t column = cell % columns;
    const bool is_cut_off = seed % 7 == 0 && row < 3 && column > 1;
    for (std::uint64_t copies = is_cut_off ? 0 : (random.below(10) + 8) / 8; copies > (cell % 9 == 4 ? 1 : 0); --copies)
      add("r" + std::to_string(row), "c" + std::to_string(column), seed % 2 == 0 ? row * column : 0);
  }
  if (seed % 11 == 0) add("r1", "r2", range);
  return builder.build();
}

TEST(Sifting, ChangesNoAnswerOfADenseAssignment) {
  for (std::uint64_t seed = 0; seed < 72; ++seed) {
    const auto [rows, columns] = std::array{std::pair{37U, 37U}, std::pair{35U, 41U}, std::pair{90U, 17U}}[seed % 3];
    const Instance instance = nearly_complete(seed, rows, columns);
    for (const Problem& problem : {Problem(), Problem{.max_size = true, .minimize = true},
                                   Problem{.size = std::min(rows, columns)}, Problem{.perfect = true}}) {
      SolveOptions options;
      options.problem = problem;
      const SolveResult sifted = solve(instance, options);
      options.method = SolveMethod::blocks;
      const SolveResult whole = solve(instance, options);
      ASSERT_EQ(sifted.status, whole.status) << seed;
      ASSERT_EQ(sifted.value, whole.value) << seed;
      ASSERT_TRUE(!problem.fixes_size() || sifted.matching.size() == whole.matching.size()) << seed;
    }
  }
}

}  // namespace
}  // namespace rainbow::testing
