#include "matching/lagrangian.hpp"

#include <algorithm>
#include <limits>

namespace rainbow {
namespace {

// Sets the colors' multipliers to fit the endpoints', counts how often each endpoint is used, and returns the bound.
double price_colors(const Packing& packing, std::vector<double>& duals, std::vector<double>& uses,
                    const Budget& budget) {
  std::ranges::fill(uses, 0.0);
  double bound = 0;
  for (std::uint32_t item = 0; item < packing.size();) {
    const std::uint32_t color = packing[item].color_row();
    std::uint32_t choice = none;
    double best = 0;
    do {
      budget.check_at(item);
      const Item& candidate = packing[item];
      const double gain = static_cast<double>(candidate.weight) - duals[candidate.rows[0]] - duals[candidate.rows[1]];
      if (gain > best) {
        best = gain;
        choice = item;
      }
    } while (++item < packing.size() && color != no_row && packing[item].color_row() == color);
    if (color != no_row) {
      duals[color] = best;
      uses[color] = 1;
    } else {
      bound += best;
    }
    if (choice == none) continue;
    ++uses[packing[choice].rows[0]];
    ++uses[packing[choice].rows[1]];
  }
  for (const double dual : duals) bound += dual;
  return bound;
}

}  // namespace

std::vector<double> lagrangian_duals(const Packing& packing, Weight to_beat, int passes, const Budget& budget) {
  std::vector<double> duals(packing.row_end);
  std::vector<double> best = duals;
  std::vector<double> uses(packing.row_end);
  std::vector<double> direction(packing.row_end);
  const auto target = static_cast<double>(to_beat);
  double best_bound = std::numeric_limits<double>::infinity();
  double pace = 0.5;
  int stalled = 0;
  for (int pass = 0; pass < passes && best_bound >= target + 0.999; ++pass) {
    double bound = 0;
    if (!budget.attempt([&] { bound = price_colors(packing, duals, uses, budget); })) break;
    if (bound < best_bound) {
      best_bound = bound;
      best = duals;
      stalled = 0;
      pace = std::min(1.0, pace * 1.1);
    } else if (++stalled == 6) {
      pace *= 0.6;
      stalled = 0;
    }
    // Each step leaves from the best point, along an average of the recent subgradients (the volume algorithm).
    const double fresh = pass == 0 ? 1 : 0.1;
    double norm = 0;
    for (std::uint32_t row = 1; row < packing.row_end; ++row) {
      direction[row] += fresh * (uses[row] - 1 - direction[row]);
      if (best[row] > 0 || direction[row] > 0) norm += direction[row] * direction[row];
    }
    if (norm < 1e-12) break;
    const double step = pace * (best_bound - target) / norm;
    for (std::uint32_t row = 1; row < packing.row_end; ++row)
      duals[row] = std::max(0.0, best[row] + step * direction[row]);
  }
  return best;
}

}  // namespace rainbow
