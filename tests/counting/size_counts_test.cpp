#include "counting/size_counts.hpp"

#include <gmpxx.h>
#include <gtest/gtest.h>

namespace rainbow::testing {
namespace {

// Of a set of disjoint edges, each of which comes in `ways` colors.
SizeCounts counts_of_edges(int edges, std::uint64_t ways, std::int64_t most) {
  if (edges > 1)
    return counts_of_edges(edges / 2, ways, most)
        .times(counts_of_edges(edges - edges / 2, ways, most), {0, most}, Context());
  SizeCounts counts(0, Natural(1));
  counts.add({1, Natural(ways)});
  return counts;
}

TEST(SizeCounts, MultiplyToTheBinomialCoefficients) {
  // The last needs several pieces for a factor.
  for (const auto& [edges, ways] : {std::pair{5, 1UL}, {47, 1UL}, {300, 3UL}, {200, UINT64_MAX}, {1600, UINT64_MAX}}) {
    const SizeCounts half = counts_of_edges(edges, ways, edges);
    const SizeRange range{edges / 3, edges + edges / 2};
    const SizeCounts whole = half.times(half, range, Context());
    for (std::int64_t size = 0; size <= 2 * edges; size += 1 + edges / 10) {
      mpz_class choices;
      mpz_class colorings;
      mpz_bin_uiui(choices.get_mpz_t(), 2UL * edges, size);
      mpz_ui_pow_ui(colorings.get_mpz_t(), ways, size);
      const mpz_class expected = range.least <= size && size <= range.most ? mpz_class(choices * colorings) : 0;
      ASSERT_EQ(whole.of_size(size).text(), expected.get_str()) << edges << " edges, size " << size;
    }
  }
}

}  // namespace
}  // namespace rainbow::testing
