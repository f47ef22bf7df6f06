#include "deletion/cover/cover_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/bits.hpp"

namespace rainbow {
namespace {

std::int64_t pack_cliques(const SetSystem& sets, const SetSystem& sets_of, std::vector<bool>& used) {
  std::vector<std::uint32_t> order(sets.element_count());
  std::iota(order.begin(), order.end(), 0U);
  const auto degree = [&](std::uint32_t element) { return sets_of[element].size(); };
  std::ranges::stable_sort(order, {}, degree);
  std::vector<std::uint32_t> partner_of(order.size(), none);
  std::vector<std::uint32_t> candidates;
  const auto for_partners = [&](std::uint32_t element, auto visit) {
    for (const std::uint32_t set : sets_of[element]) {
      if (sets[set].size() == 2) visit(other_end(sets[set], element));
    }
  };
  std::int64_t total = 0;
  for (const std::uint32_t element : order) {
    if (used[element]) continue;
    for_partners(element, [&](std::uint32_t other) {
      if (!used[other]) candidates.push_back(other);
    });
    while (!candidates.empty()) {
      const std::uint32_t member = *std::ranges::min_element(candidates, {}, degree);
      used[element] = used[member] = true;
      ++total;
      for_partners(member, [&](std::uint32_t other) { partner_of[other] = member; });
      std::erase_if(candidates, [&](std::uint32_t other) { return partner_of[other] != member; });
    }
  }
  return total;
}

std::int64_t pack_sets(const SetSystem& sets, const SetSystem& sets_of, std::vector<bool>& used) {
  const auto is_free = [&](std::uint32_t set) {
    return std::ranges::none_of(sets[set], [&](std::uint32_t e) { return used[e]; });
  };
  std::vector<std::pair<std::size_t, std::uint32_t>> order;
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    if (!is_free(set)) continue;
    std::size_t conflicts = 0;
    for (const std::uint32_t element : sets[set]) conflicts += sets_of[element].size();
    order.emplace_back(conflicts, set);
  }
  std::ranges::sort(order);
  std::int64_t total = 0;
  for (const auto& [conflicts, set] : order) {
    if (!is_free(set)) continue;
    for (const std::uint32_t element : sets[set]) used[element] = true;
    ++total;
  }
  return total;
}

// The multipliers are whole multiples of 1 / unit, so that the bound is exact.
constexpr std::int64_t lagrangian_unit = 1 << 20;
// A step keeps so much of the last direction, which damps the zigzag of plain subgradients.
constexpr float direction_kept = 0.6F;
// The share of the way to the target that a step goes. It is halved after so many passes without a better bound.
constexpr double first_pace = 0.5;
constexpr int passes_before_halving = 5;
// The target is at most this part above the best bound, since a far one makes every step overshoot.
constexpr std::int64_t target_part = 8;
constexpr Work work_an_entry_a_pass = 4;

void raise_by_multipliers(const SetSystem& sets, const SetSystem& sets_of, std::int64_t allowance, int passes,
                          const Context& context, CoverBound& bound) {
  std::vector<std::int32_t> multipliers(sets.size());
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    std::size_t degree = 1;
    for (const std::uint32_t element : sets[set]) degree = std::max(degree, sets_of[element].size());
    multipliers[set] = static_cast<std::int32_t>(lagrangian_unit / degree);
  }
  std::vector<std::int64_t> costs(sets.element_count());
  std::vector<std::int64_t> best_costs;
  std::vector<float> direction(sets.size());
  std::int64_t best = -1;
  double pace = first_pace;
  const std::int64_t ceiling = allowance * lagrangian_unit;
  for (int pass = 0, stalled = 0; pass <= passes && best <= ceiling; ++pass) {
    context.check();
    bound.work += work_an_entry_a_pass * static_cast<Work>(sets.entries());
    std::int64_t value = std::accumulate(multipliers.begin(), multipliers.end(), std::int64_t{0});
    for (std::uint32_t element = 0; element < costs.size(); ++element) {
      costs[element] = lagrangian_unit;
      for (const std::uint32_t set : sets_of[element]) costs[element] -= multipliers[set];
      value += std::min<std::int64_t>(0, costs[element]);
    }
    if (value > best) {
      best = value;
      best_costs = costs;
      stalled = 0;
    } else if (++stalled == passes_before_halving) {
      pace /= 2;
      stalled = 0;
    }
    double norm = 1e-9;
    for (std::uint32_t set = 0; set < sets.size(); ++set) {
      const auto hits = std::ranges::count_if(sets[set], [&](std::uint32_t element) { return costs[element] < 0; });
      direction[set] = direction_kept * direction[set] + static_cast<float>(1 - hits);
      if (multipliers[set] > 0 || direction[set] > 0) norm += direction[set] * direction[set];
    }
    const double step =
        pace * static_cast<double>(std::min(ceiling, best + best / target_part) + lagrangian_unit - value) / norm;
    for (std::uint32_t set = 0; set < sets.size(); ++set) {
      multipliers[set] =
          static_cast<std::int32_t>(std::clamp<double>(multipliers[set] + step * direction[set], 0, lagrangian_unit));
    }
  }
  bound.size = std::max(bound.size, (best + lagrangian_unit - 1) / lagrangian_unit);
  for (std::uint32_t element = 0; element < best_costs.size(); ++element) {
    if (best + std::abs(best_costs[element]) > ceiling)
      (best_costs[element] < 0 ? bound.forced.taken : bound.forced.spared).push_back(element);
  }
}

}  // namespace

CoverBound bound_cover(const SetSystem& sets, std::int64_t allowance, int passes, const Context& context) {
  const SetSystem sets_of = sets.transposed();
  std::vector<bool> used(sets.element_count());
  CoverBound bound;
  bound.size = pack_cliques(sets, sets_of, used);
  bound.size += pack_sets(sets, sets_of, used);
  if (bound.size > allowance || sets.size() == 0 || passes == 0) return bound;
  // The reductions leave pairs with an LP value of exactly half their elements, and sets of two or more never exceed
  // that.
  if (!sets.only_pairs() && 2 * bound.size < sets.element_count())
    raise_by_multipliers(sets, sets_of, allowance, passes, context, bound);
  return bound;
}

}  // namespace rainbow
