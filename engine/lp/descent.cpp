#include "lp/descent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include "core/random.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

// Items take turns at the spare rows, so that one update need not wait for the store of the last.
constexpr std::uint32_t spare_rows = 16;
constexpr float never_violated = -1e35F;
// A row's penalty, as a share of its mean weight. More makes the values settle sooner, and the duals later.
constexpr float row_penalty = 0.4F;
constexpr double cut_penalty = 0.3;
// A capacitated packing was measured to do better with less.
constexpr float capacitated_penalty_share = 0.5F;
// A pull towards an item's last value, as a share of its weight. It keeps the step finite where no row binds.
constexpr float proximal_weight = 0.01F;
// A cut with this much slack and no dual is left out of a subproblem.
constexpr double dormant_slack = 0.1;
// Computing the bound costs about four passes, so it is done once in so many.
constexpr int passes_a_round = 8;
// A poll costs as much as a few items, so shorter passes share one.
constexpr std::size_t items_worth_a_poll = 4096;
// Loading a column costs so many updates of one entry.
constexpr std::uint64_t updates_a_load = 8;

// One instruction each. A compiler may turn std::max into a branch, which these values would mispredict.
#if defined(__SSE__)
float positive_part(float x) { return _mm_cvtss_f32(_mm_max_ps(_mm_set1_ps(x), _mm_setzero_ps())); }
float at_least(float x, float least) { return _mm_cvtss_f32(_mm_max_ps(_mm_set1_ps(x), _mm_set1_ps(least))); }
float within_unit(float x) {
  return _mm_cvtss_f32(_mm_min_ps(_mm_max_ps(_mm_set1_ps(x), _mm_setzero_ps()), _mm_set1_ps(1)));
}
#else
float positive_part(float x) { return std::fmax(x, 0.0F); }
float at_least(float x, float least) { return std::fmax(x, least); }
float within_unit(float x) { return std::fmin(std::fmax(x, 0.0F), 1.0F); }
#endif

// What stands for the size of a weight in penalties and steps, which must be positive.
float scale_of(Weight weight) { return static_cast<float>(std::max<Weight>(std::abs(weight), 1)); }

}  // namespace

LpModel::LpModel(const Packing& packing, std::span<const Cut> cuts, const Context& context)
    : packing_(packing),
      limits_(packing.row_end, 1),
      exact_(packing.row_end),
      penalties_(packing.row_end),
      is_color_(packing.row_end),
      start_(packing.size() + 2) {
  // A row's penalty follows the weights in it, so that light and heavy parts of one instance converge alike.
  std::vector<float> sizes(packing.row_end);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    is_color_[packing[item].color_row()] = 1;
    for (const std::uint32_t row : packing[item].rows) {
      penalties_[row] += scale_of(packing[item].weight);
      ++sizes[row];
    }
  }
  // The bound chooses each color's dual anew, which holds only if no item is in two of those rows.
  assert(std::ranges::all_of(packing.items, [&](const Item& item) {
    return std::ranges::all_of(std::span(item.rows).first(2),
                               [&](std::uint32_t row) { return row == no_row || is_color_[row] == 0; });
  }));
  for (std::uint32_t row = 0; row < packing.row_end; ++row) penalties_[row] *= row_penalty / std::max(sizes[row], 1.0F);
  for (std::size_t row = 1; row < packing.capacities.size(); ++row) {
    limits_[row] = packing.capacities[row].most;
    exact_[row] = packing.capacities[row].exact ? 1 : 0;
    // The more a row holds, the more its load moves with its dual.
    penalties_[row] *= capacitated_penalty_share / std::sqrt(static_cast<float>(std::max(limits_[row], 1.0)));
  }
  for (const Cut& cut : cuts) {
    double weight = 0;
    double squares = 0;
    for (std::size_t i = 0; i < cut.items.size(); ++i) {
      weight += scale_of(packing[cut.items[i]].weight);
      squares += cut.coefficients[i] * cut.coefficients[i];
      ++start_[cut.items[i] + 2];
    }
    limits_.push_back(cut.limit);
    exact_.push_back(cut.exact ? 1 : 0);
    penalties_.push_back(static_cast<float>(cut_penalty * weight / squares / std::max(cut.limit, 1)));
  }
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  entries_.resize(start_.back());
  for (std::uint32_t number = 0; number < cuts.size(); ++number) {
    const Cut& cut = cuts[number];
    for (std::size_t i = 0; i < cut.items.size(); ++i)
      entries_[start_[cut.items[i] + 1]++] = {packing.row_end + number, static_cast<float>(cut.coefficients[i])};
  }
}

LpPoint LpPoint::origin(const LpModel& model) {
  LpPoint point{std::vector<Open>(model.packing().size()), {}, std::vector<float>(model.row_end())};
  for (std::uint32_t item = 0; item < point.open.size(); ++item) point.open[item] = {item, 0};
  Random random(0);
  // Within stretches that fit the cache.
  constexpr std::size_t stretch = 1 << 14;
  for (std::size_t first = 0; first < point.open.size(); first += stretch) {
    std::span part = std::span(point.open).subspan(first, std::min(stretch, point.open.size() - first));
    random.shuffle(part);
  }
  return point;
}

void LpPoint::take(const Packing& packing, std::span<const std::uint32_t> items) {
  if (!packing.capacitated()) {
    // The neighbors of earlier items are closed already.
    UsedRows used(packing);
    std::ranges::copy_if(items, std::back_inserter(taken),
                         [&](std::uint32_t item) { return used.take_if_free(packing[item]); });
    std::erase_if(open, [&](const Open& entry) { return !used.fits(packing[entry.item]); });
    return;
  }
  RowRoom room(packing, taken);
  Bits<0> closed(packing.size());
  for (const std::uint32_t item : items) {
    closed.insert(item);
    if (room.take_if_free(packing[item])) taken.push_back(item);
  }
  std::erase_if(open,
                [&](const Open& entry) { return closed.contains(entry.item) || !room.fits(packing[entry.item]); });
}

std::vector<double> LpPoint::values(const Packing& packing) const {
  std::vector<double> all(packing.size());
  for (const Open& entry : open) all[entry.item] = entry.value;
  for (const std::uint32_t item : taken) all[item] = 1;
  return all;
}

void Descent::load(const LpPoint& point) {
  assert(is_matching(model_.packing(), point.taken));
  taken_ = point.taken;
  taken_weight_ = static_cast<double>(total_weight(model_.packing(), taken_));
  load_rows(point);
  load_columns(point);
  updates_ += updates_a_load * columns_.size() + model_.row_end();
  evaluate();
}

void Descent::load_rows(const LpPoint& point) {
  const Packing& packing = model_.packing();
  const std::uint32_t row_end = model_.row_end();
  limits_ = model_.limits_;
  for (const std::uint32_t item : taken_) {
    for (const std::uint32_t row : packing[item].rows) --limits_[row];
    for (const auto& [row, coefficient] : model_.cuts_of(item)) limits_[row] -= coefficient;
  }
  loads_.assign(row_end, 0);
  members_.assign(row_end, 0);
  for (std::size_t i = 0; i < point.open.size(); ++i) {
    context_.check_at(i);
    const auto [item, value] = point.open[i];
    for (const std::uint32_t row : packing[item].rows) {
      loads_[row] += value;
      ++members_[row];
    }
    for (const auto& [row, coefficient] : model_.cuts_of(item)) {
      loads_[row] += coefficient * value;
      members_[row] += static_cast<std::uint32_t>(coefficient);
    }
  }
  members_[no_row] = 0;
  duals_.assign(row_end + spare_rows, 0);
  pressures_.assign(row_end + spare_rows, never_violated);
  least_duals_.assign(packing.capacitated() ? row_end + spare_rows : 0, 0);
  unfillable_ = false;
  for (std::uint32_t row = 1; row < row_end; ++row) {
    const auto limit = static_cast<float>(limits_[row]);
    // A cut that is slack and has no dual is unlikely to matter here.
    const bool dormant = row >= packing.row_end && point.duals[row] == 0 && loads_[row] < limit - dormant_slack;
    if (model_.exact_[row] != 0 && limits_[row] > 0) {
      unfillable_ = unfillable_ || members_[row] < limits_[row];
      least_duals_[row] = never_violated;
    } else if (members_[row] <= limits_[row] || dormant) {
      members_[row] = 0;
      continue;
    }
    duals_[row] = point.duals[row];
    pressures_[row] = duals_[row] + model_.penalties_[row] * (loads_[row] - limit);
  }
  penalties_ = model_.penalties_;
  penalties_.resize(row_end + spare_rows);
}

void Descent::load_columns(const LpPoint& point) {
  const Packing& packing = model_.packing();
  const std::uint32_t row_end = model_.row_end();
  items_.resize(point.open.size());
  columns_.resize(point.open.size());
  cut_entries_.clear();
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    context_.check_at(i);
    const Item& item = packing[items_[i] = point.open[i].item];
    Column& column = columns_[i];
    column = {item.rows,
              static_cast<float>(item.weight),
              point.open[i].value,
              0,
              static_cast<std::uint32_t>(cut_entries_.size()),
              0};
    float curvature = proximal_weight * scale_of(item.weight);
    for (std::uint32_t slot = 0; slot < 3; ++slot) {
      std::uint32_t& row = column.rows[slot];
      curvature += members_[row] != 0 ? model_.penalties_[row] : 0;
      row = members_[row] != 0 ? row : row_end + (3 * i + slot) % spare_rows;
    }
    for (const auto& [row, coefficient] : model_.cuts_of(items_[i])) {
      if (members_[row] == 0) continue;
      cut_entries_.push_back({row, coefficient, coefficient * model_.penalties_[row]});
      curvature += coefficient * cut_entries_.back().pull;
    }
    column.end_cut = static_cast<std::uint32_t>(cut_entries_.size());
    column.step = 1.0F / curvature;
  }
}

template <bool Capacitated>
void Descent::pass() {
  float* const pressures = pressures_.data();
  const float* const penalties = penalties_.data();
  const float* const least = least_duals_.data();
  const auto dual_of = [&](std::uint32_t row) {
    return Capacitated ? at_least(pressures[row], least[row]) : positive_part(pressures[row]);
  };
  std::size_t entries = 0;
  for (const std::uint32_t at : promising_) {
    Column& column = columns_[at];
    const auto [u, v, color] = column.rows;
    const std::span cuts(cut_entries_.data() + column.first_cut, cut_entries_.data() + column.end_cut);
    float reduced_cost = column.weight - dual_of(u) - dual_of(v) - dual_of(color);
    for (const CutEntry& cut : cuts) reduced_cost -= cut.coefficient * dual_of(cut.row);
    const float value = within_unit(column.value + reduced_cost * column.step);
    const float change = value - std::exchange(column.value, value);
    pressures[u] += penalties[u] * change;
    pressures[v] += penalties[v] * change;
    pressures[color] += penalties[color] * change;
    for (const CutEntry& cut : cuts) pressures[cut.row] += cut.pull * change;
    entries += 3 + cuts.size();
  }
  float* const duals = duals_.data();
  for (std::size_t row = 0; row < duals_.size(); ++row) {
    // The positive part, in a form that vectorizes.
    const float dual =
        Capacitated ? std::max(pressures[row], least[row]) : 0.5F * (pressures[row] + std::abs(pressures[row]));
    pressures[row] += dual - duals[row];
    duals[row] = dual;
  }
  ++passes_;
  updates_ += entries;
}

void Descent::improve() {
  for (int i = 0; i < passes_a_round && !unfillable_; ++i) {
    if (i == 0 || promising_.size() > items_worth_a_poll) context_.check();
    model_.packing().capacitated() ? pass<true>() : pass<false>();
  }
  evaluate();
}

}  // namespace rainbow
