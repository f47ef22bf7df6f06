#include "cuts/separation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

#include "cuts/cliques.hpp"
#include "cuts/zero_half.hpp"

namespace rainbow {
namespace {

constexpr std::array separators = {separate_zero_half, separate_cliques};

// Keeps every sum of coefficients exact in a float.
constexpr std::int32_t greatest_cut_limit = 1 << 16;

}  // namespace

void separate(Separation& separation) {
  for (const auto separator : separators) separator(separation);
  std::vector<std::pair<double, Cut>> ranked;
  for (Cut& cut : std::exchange(separation.found, {})) {
    double violation = -cut.limit;
    double norm = 0;
    for (const auto [item, coefficient] : cut.terms) {
      violation += coefficient * separation.values[item];
      norm += static_cast<double>(coefficient) * coefficient;
    }
    if (violation >= least_violation && std::abs(cut.limit) <= greatest_cut_limit && norm > 0)
      ranked.emplace_back(violation / std::sqrt(norm), std::move(cut));
  }
  std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Cut>::first);
  // Dense cuts slow every later pass, so a round may add no more entries than the model has, or three for each item.
  const std::size_t most_entries = std::max(separation.model.entry_count(), std::size_t{3} * separation.model.size());
  std::size_t entries = 0;
  for (auto& [depth, cut] : ranked) {
    if (separation.found.size() == separation.wanted || entries > most_entries) break;
    entries += cut.terms.size();
    separation.found.push_back(std::move(cut));
  }
}

}  // namespace rainbow
