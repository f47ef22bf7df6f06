#include "lp/descent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include "core/random.hpp"

namespace rainbow {
namespace {

// Items take turns at the spare rows, so that one update need not wait for the store of the last.
constexpr std::uint32_t spare_rows = 16;
constexpr float never_violated = -1e35F;
// A row's penalty, as a share of its mean weight. More makes the values settle sooner, and the duals later.
constexpr float row_penalty = 0.4F;
constexpr double cut_penalty = 0.3;
// A pull towards an item's last value, as a share of its weight. It keeps the step finite where no row binds.
constexpr float proximal_weight = 0.01F;
// A cut with this much slack and no price is left out of a subproblem.
constexpr double dormant_slack = 0.1;
// An item at zero whose step would be further below zero than this is left out of the passes of a round.
constexpr double hopeless_step = -0.05;
// Computing the bound costs about four passes, so it is done once in so many.
constexpr int passes_a_round = 8;
// A poll costs as much as a few items, so shorter passes share one.
constexpr std::size_t items_worth_a_poll = 4096;
// In updates of one entry: what loading a column costs, and computing its share of the bound.
constexpr std::uint64_t updates_a_load = 8;
constexpr std::uint64_t updates_an_evaluation = 4;

// The greatest double that is not above the weight.
double rounded_down(Weight weight) {
  const auto near = static_cast<double>(weight);
  return weight < Weight{1} << std::numeric_limits<double>::digits ? near : std::nextafter(near, 0.0);
}

// One instruction each. A compiler may turn std::max into a branch, which these values would mispredict.
#if defined(__SSE__)
float positive_part(float x) { return _mm_cvtss_f32(_mm_max_ps(_mm_set1_ps(x), _mm_setzero_ps())); }
float within_unit(float x) {
  return _mm_cvtss_f32(_mm_min_ps(_mm_max_ps(_mm_set1_ps(x), _mm_setzero_ps()), _mm_set1_ps(1)));
}
#else
float positive_part(float x) { return std::fmax(x, 0.0F); }
float within_unit(float x) { return std::fmin(std::fmax(x, 0.0F), 1.0F); }
#endif

}  // namespace

LpModel::LpModel(const Packing& packing, std::span<const Cut> cuts, const Budget& budget)
    : packing_(packing),
      limits_(packing.row_end, 1),
      penalties_(packing.row_end),
      is_color_(packing.row_end),
      start_(packing.size() + 2) {
  // A row's penalty follows the weights in it, so that light and heavy parts of one instance converge alike.
  std::vector<float> sizes(packing.row_end);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    budget.check_at(item);
    is_color_[packing[item].color_row()] = 1;
    for (const std::uint32_t row : packing[item].rows) {
      penalties_[row] += static_cast<float>(packing[item].weight);
      ++sizes[row];
    }
  }
  for (std::uint32_t row = 0; row < packing.row_end; ++row) penalties_[row] *= row_penalty / std::max(sizes[row], 1.0F);
  for (const Cut& cut : cuts) {
    double weight = 0;
    double squares = 0;
    for (std::size_t i = 0; i < cut.items.size(); ++i) {
      weight += static_cast<double>(packing[cut.items[i]].weight);
      squares += cut.coefficients[i] * cut.coefficients[i];
      ++start_[cut.items[i] + 2];
    }
    limits_.push_back(static_cast<float>(cut.limit));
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
  UsedRows used(packing);
  for (const std::uint32_t item : items) used.take(packing[item]);
  taken.insert(taken.end(), items.begin(), items.end());
  std::erase_if(open, [&](const Open& entry) { return !used.fits(packing[entry.item]); });
}

std::vector<double> LpPoint::values(const Packing& packing) const {
  std::vector<double> all(packing.size());
  for (const Open& entry : open) all[entry.item] = entry.value;
  for (const std::uint32_t item : taken) all[item] = 1;
  return all;
}

void Descent::load(const LpPoint& point) {
  const Packing& packing = model_.packing();
  const std::uint32_t row_end = model_.row_end();
  assert(is_matching(packing, point.taken));
  taken_ = point.taken;
  taken_weight_ = static_cast<double>(total_weight(packing, taken_));
  limits_ = model_.limits_;
  for (const std::uint32_t item : taken_) {
    for (const auto& [row, coefficient] : model_.cuts_of(item)) limits_[row] -= coefficient;
  }
  loads_.assign(row_end, 0);
  members_.assign(row_end, 0);
  for (std::size_t i = 0; i < point.open.size(); ++i) {
    budget_.check_at(i);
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
  for (std::uint32_t row = 1; row < row_end; ++row) {
    // A cut that is slack and has no price is unlikely to matter here.
    const bool dormant = row >= packing.row_end && point.duals[row] == 0 && loads_[row] < limits_[row] - dormant_slack;
    if (static_cast<float>(members_[row]) <= limits_[row] || dormant) {
      members_[row] = 0;
      continue;
    }
    duals_[row] = point.duals[row];
    pressures_[row] = duals_[row] + model_.penalties_[row] * (loads_[row] - limits_[row]);
  }

  items_.resize(point.open.size());
  columns_.resize(point.open.size());
  cut_entries_.clear();
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    budget_.check_at(i);
    const Item& item = packing[items_[i] = point.open[i].item];
    Column& column = columns_[i];
    column = {item.rows,
              static_cast<float>(item.weight),
              point.open[i].value,
              0,
              static_cast<std::uint32_t>(cut_entries_.size()),
              0};
    float curvature = proximal_weight * column.weight;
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
  penalties_ = model_.penalties_;
  penalties_.resize(row_end + spare_rows);
  updates_ += updates_a_load * columns_.size() + row_end;
  evaluate();
}

void Descent::pass() {
  float* const pressures = pressures_.data();
  const float* const penalties = penalties_.data();
  std::size_t entries = 0;
  for (const std::uint32_t at : promising_) {
    Column& column = columns_[at];
    const auto [u, v, color] = column.rows;
    const std::span cuts(cut_entries_.data() + column.first_cut, cut_entries_.data() + column.end_cut);
    float gain =
        column.weight - positive_part(pressures[u]) - positive_part(pressures[v]) - positive_part(pressures[color]);
    for (const CutEntry& cut : cuts) gain -= cut.coefficient * positive_part(pressures[cut.row]);
    const float value = within_unit(column.value + gain * column.step);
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
    const float dual = 0.5F * (pressures[row] + std::abs(pressures[row]));
    pressures[row] += dual - duals[row];
    duals[row] = dual;
  }
  ++passes_;
  updates_ += entries;
}

void Descent::evaluate() {
  // Each color's dual is chosen anew, as the best for the others: the color takes its item of greatest gain, or none.
  const std::uint32_t row_end = model_.row_end();
  double prices = 0;
  estimate_ = taken_weight_;
  best_gains_.assign(duals_.size(), 0);
  for (std::uint32_t row = 1; row < row_end; ++row) {
    assert(duals_[row] >= 0);
    prices += double{duals_[row]} * limits_[row];
  }
  estimate_ += prices;
  double gains = 0;
  double magnitude = taken_weight_ + prices;
  gains_.resize(columns_.size());
  promising_.resize(columns_.size());
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    const auto [u, v, color] = column.rows;
    const auto weight = static_cast<double>(model_.packing()[items_[i]].weight);
    double price = double{duals_[u]} + duals_[v];
    for (std::uint32_t at = column.first_cut; at < column.end_cut; ++at)
      price += double{cut_entries_[at].coefficient} * duals_[cut_entries_[at].row];
    const double gain = gains_[i] = weight - price;
    magnitude += weight + price;
    best_gains_[color] = std::max(best_gains_[color], gain);
    gains += color >= row_end ? std::max(gain, 0.0) : 0;
    estimate_ += (gain - duals_[color]) * column.value;
    // An item at zero that loses clearly is left out of the passes until the next look.
    promising_[count] = i;
    count += column.value > 0 || (gain - duals_[color]) * column.step > hopeless_step ? 1 : 0;
  }
  promising_.resize(count);
  for (std::uint32_t row = 1; row < model_.packing().row_end; ++row)
    gains += model_.is_color_[row] != 0 ? best_gains_[row] - duals_[row] : 0;
  // No sum above has more terms than this, nor any partial sum a greater magnitude.
  const auto terms = static_cast<double>(columns_.size() + cut_entries_.size() + duals_.size() + 8);
  bound_ = taken_weight_ + prices + gains + 4 * magnitude * terms * 0x1p-53;
  updates_ += updates_an_evaluation * columns_.size() + cut_entries_.size();
}

std::vector<double> Descent::duals() const {
  std::vector<double> duals(duals_.begin(), duals_.begin() + model_.row_end());
  for (std::uint32_t row = 1; row < model_.packing().row_end; ++row) {
    if (model_.is_color_[row] != 0) duals[row] = best_gains_[row];
  }
  return duals;
}

void Descent::improve() {
  for (int i = 0; i < passes_a_round; ++i) {
    if (i == 0 || promising_.size() > items_worth_a_poll) budget_.check();
    pass();
  }
  evaluate();
}

Weight Descent::whole_bound() const {
  return bound_ < rounded_down(max_total_weight) ? static_cast<Weight>(bound_) : max_total_weight;
}

bool Descent::rules_out(Weight target) const { return bound_ < rounded_down(target); }

void Descent::store(LpPoint& point, Weight target) const {
  const double least = rounded_down(target);
  const std::uint32_t row_end = model_.row_end();
  point.taken = taken_;
  point.open.clear();
  point.open.reserve(columns_.size());
  point.duals.assign(duals_.begin(), duals_.begin() + row_end);
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    const auto [u, v, color] = columns_[i].rows;
    const double loss = (color < row_end ? best_gains_[color] : 0) - gains_[i];
    if (std::min({u, v, color}) >= row_end) {
      point.taken.push_back(items_[i]);
    } else if (!(bound_ - loss < least)) {
      point.open.push_back({items_[i], columns_[i].value});
    }
  }
}

}  // namespace rainbow
