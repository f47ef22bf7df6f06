#include "relax/descent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include "model/size_row.hpp"

namespace rainbow {
namespace {

// Items take turns at the spare rows, so that one update need not wait for the store of the last.
constexpr std::uint32_t spare_rows = 16;
constexpr float never_violated = -1e35F;
// A row's penalty, as a share of its mean weight. More makes the values settle sooner, and the duals later.
constexpr float row_penalty = 0.4F;
constexpr float cut_penalty = 0.3F;
// A model that is not unit was measured to do better with less.
constexpr float general_penalty_share = 0.5F;
// A penalty falls with the root of what its row holds, and from so many on by this further power.
constexpr float few_held = 8;
constexpr float further_power = 0.35F;
// A pull towards an item's last value, as a share of its weight. It keeps the step finite where no row binds.
constexpr float proximal_weight = 0.01F;
// A cut with this much slack and no dual is left out of a subproblem.
constexpr float dormant_slack = 0.1F;
// A look at the point costs about four passes, so it is taken once in so many.
constexpr int passes_a_round = 8;
// The duals can fall into a cycle, which shorter steps end.
constexpr int rounds_at_full_stride = 6;
constexpr float later_stride = 0.7F;
// A poll costs as much as a few items, so shorter passes share one.
constexpr std::size_t items_worth_a_poll = 4096;
// Loading a column, and certifying it, cost so many updates of one entry.
constexpr std::uint64_t updates_a_load = 8;
constexpr std::uint64_t updates_a_certificate = 4;

// One instruction each. A compiler may turn std::max into a branch, which these values would mispredict.
#if defined(__SSE__)
float positive_part(float x) { return _mm_cvtss_f32(_mm_max_ps(_mm_set1_ps(x), _mm_setzero_ps())); }
float within(float x, float low, float high) {
  return _mm_cvtss_f32(_mm_min_ps(_mm_max_ps(_mm_set1_ps(x), _mm_set1_ps(low)), _mm_set1_ps(high)));
}
#else
float positive_part(float x) { return std::fmax(x, 0.0F); }
float within(float x, float low, float high) { return std::fmin(std::fmax(x, low), high); }
#endif

// What stands for the size of a weight in penalties and steps, which must be positive.
float scale_of(Weight weight) { return static_cast<float>(std::max<Weight>(std::abs(weight), 1)); }

// First the rows that are the last of all their items, and then whatever else fits.
std::vector<std::uint8_t> disjoint_family(const Model& model, const RowIndex& rows, std::uint32_t size_row) {
  std::vector<std::uint32_t> ends(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) ++ends[model.last_row(item)];
  std::vector<std::uint8_t> in_family(model.row_end);
  std::vector<std::uint8_t> covered(model.size());
  const auto is_covered = [&](std::uint32_t item) { return covered[item] != 0; };
  for (const bool only_last : {true, false}) {
    for (std::uint32_t row = 1; row < model.row_end; ++row) {
      if (row == size_row || only_last != (ends[row] == rows[row].size()) ||
          std::ssize(rows[row]) < (model.range(row).min > 0 ? 1 : 2) || std::ranges::any_of(rows[row], is_covered))
        continue;
      in_family[row] = 1;
      for (const std::uint32_t item : rows[row]) covered[item] = 1;
    }
  }
  return in_family;
}

}  // namespace

DescentScales::DescentScales(const Model& of_model, const RowIndex& rows, const CutPool& of_cuts,
                             const Context& context)
    : model(of_model), cuts(of_cuts), penalties(model.row_end) {
  // A row's penalty follows the weights in it, so that light and heavy parts of one instance converge alike.
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    for (const std::uint32_t row : model.rows(item)) penalties[row] += scale_of(model.weight(item));
  }
  const std::uint32_t size_row = size_row_of(model);
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    const auto [min, max] = model.range(row);
    const auto held = static_cast<float>(std::max(max < std::ssize(rows[row]) ? max : min, 1));
    // The more a row holds, the more its load moves with its dual.
    const float share = model.is_unit()   ? row_penalty
                        : row == size_row ? cut_penalty / held
                                          : row_penalty * general_penalty_share / std::sqrt(held) *
                                                std::pow(std::max(held / few_held, 1.0F), -further_power);
    penalties[row] *= share / static_cast<float>(std::max<std::size_t>(rows[row].size(), 1));
  }
  for (const Cut& cut : cuts.cuts()) {
    float weight = 0;
    float squares = 0;
    for (const auto [item, coefficient] : cut.terms) {
      weight += scale_of(model.weight(item));
      squares += static_cast<float>(coefficient) * static_cast<float>(coefficient);
    }
    penalties.push_back(cut_penalty * weight / std::max(squares, 1.0F) /
                        static_cast<float>(std::max(std::abs(cut.limit), 1)));
  }
  is_polished = disjoint_family(model, rows, size_row);
}

void Descent::load(const Domain& domain, const Iterate& point) {
  assert(point.open.size() == domain.open_count());
  taken_weight_ = static_cast<double>(domain.taken_weight());
  rounds_ = 0;
  load_constraints(domain, point);
  load_columns(point);
  updates_ += updates_a_load * columns_.size() + constraints_;
  price_columns();
}

void Descent::load_constraints(const Domain& domain, const Iterate& point) {
  const CutPool& cuts = scales_.cuts;
  constraints_ = model_.row_end + cuts.size();
  limits_.resize(constraints_);
  for (std::uint32_t cut = 0; cut < cuts.size(); ++cut) limits_[model_.row_end + cut] = {0, cuts.cuts()[cut].limit};
  for (const std::uint32_t item : domain.taken()) {
    for (const auto [cut, coefficient] : cuts.entries_of(item)) limits_[cut].max -= coefficient;
  }
  loads_.assign(constraints_, 0);
  greatest_loads_.assign(constraints_, 0);
  for (std::size_t at = 0; at < point.open.size(); ++at) {
    context_.check_at(at);
    const auto [item, value] = point.open[at];
    if (value > 0) {
      for (const std::uint32_t row : model_.rows(item)) loads_[row] += value;
    }
    for (const auto [cut, coefficient] : cuts.entries_of(item)) {
      loads_[cut] += static_cast<float>(coefficient) * value;
      greatest_loads_[cut] += std::max(coefficient, 0);
    }
  }

  penalties_ = scales_.penalties;
  penalties_.resize(constraints_ + spare_rows);
  is_active_.assign(constraints_, 0);
  duals_.assign(constraints_ + spare_rows, 0);
  pressures_.assign(constraints_ + spare_rows, never_violated);
  dead_zones_.assign(model_.has_lower_limits() ? constraints_ + spare_rows : 0, {2 * never_violated, 0});
  wide_rows_.clear();
  lower_limits_ = false;
  for (std::uint32_t number = 1; number < constraints_; ++number) {
    const auto dual = static_cast<float>(number < point.duals.size() ? point.duals[number] : 0);
    Remaining& limits = limits_[number];
    if (number < model_.row_end) {
      if (!domain.binds(number)) continue;
      const Range range = domain.range(number);
      limits = {range.min, range.max};
      if (scales_.is_polished[number] != 0 && !range.is_unit()) wide_rows_.push_back(number);
    } else if (greatest_loads_[number] <= limits.max ||
               (dual == 0 && loads_[number] < static_cast<float>(limits.max) - dormant_slack)) {
      continue;
    }
    // The excess is measured from the upper limit, if there is one.
    const bool limited = limits.max != Range::unlimited;
    if (limits.min > 0) {
      lower_limits_ = true;
      dead_zones_[number] = limited ? DeadZone{penalties_[number] * static_cast<float>(limits.min - limits.max), 0}
                                    : DeadZone{0, -never_violated};
    }
    is_active_[number] = 1;
    duals_[number] = (dual > 0 ? limited : limits.min > 0) ? dual : 0;
    pressures_[number] =
        duals_[number] + penalties_[number] * (loads_[number] - static_cast<float>(limited ? limits.max : limits.min));
  }
}

void Descent::load_columns(const Iterate& point) {
  columns_.resize(point.open.size());
  weights_.resize(point.open.size());
  entries_.clear();
  for (std::uint32_t at = 0; at < columns_.size(); ++at) {
    context_.check_at(at);
    const auto [item, value] = point.open[at];
    const auto spare = [&](std::uint32_t place) { return constraints_ + (3 * at + place) % spare_rows; };
    weights_[at] = static_cast<double>(model_.weight(item));
    Column& column = columns_[at];
    column = {{spare(0), spare(1), spare(2)},
              static_cast<float>(weights_[at]),
              value,
              0,
              static_cast<std::uint32_t>(entries_.size()),
              0};
    float curvature = proximal_weight * scale_of(model_.weight(item));
    std::size_t placed = 0;
    for (const std::uint32_t row : model_.rows(item)) {
      if (is_active_[row] == 0) continue;
      curvature += penalties_[row];
      if (scales_.is_polished[row] != 0) {
        assert(column.rows[2] >= constraints_);
        column.rows[2] = row;
      } else if (placed < 2) {
        column.rows[placed++] = row;
      } else {
        entries_.push_back({row, 1, penalties_[row]});
      }
    }
    for (const auto [cut, whole] : scales_.cuts.entries_of(item)) {
      if (is_active_[cut] == 0) continue;
      const auto coefficient = static_cast<float>(whole);
      entries_.push_back({cut, coefficient, coefficient * penalties_[cut]});
      curvature += coefficient * entries_.back().pull;
    }
    column.end_entry = static_cast<std::uint32_t>(entries_.size());
    column.step = 1.0F / curvature;
  }
}

template <bool LowerLimits>
void Descent::pass() {
  float* const pressures = pressures_.data();
  const float* const penalties = penalties_.data();
  const DeadZone* const zones = dead_zones_.data();
  const auto dual_of = [&](std::uint32_t number) {
    const float pressure = pressures[number];
    return LowerLimits ? pressure - within(pressure, zones[number].low, zones[number].high) : positive_part(pressure);
  };
  std::size_t updates = 0;
  for (const std::uint32_t at : promising_) {
    Column& column = columns_[at];
    const auto [first, second, third] = column.rows;
    const std::span others(entries_.data() + column.first_entry, entries_.data() + column.end_entry);
    float reduced_cost = column.weight - dual_of(first) - dual_of(second) - dual_of(third);
    for (const Entry& entry : others) reduced_cost -= entry.coefficient * dual_of(entry.constraint);
    const float value = within(column.value + reduced_cost * column.step, 0, 1);
    const float change = value - std::exchange(column.value, value);
    pressures[first] += penalties[first] * change;
    pressures[second] += penalties[second] * change;
    pressures[third] += penalties[third] * change;
    for (const Entry& entry : others) pressures[entry.constraint] += entry.pull * change;
    updates += 3 + others.size();
  }
  float* const duals = duals_.data();
  const float stride = rounds_ > rounds_at_full_stride ? later_stride : 1;
  for (std::size_t number = 0; number < constraints_; ++number) {
    // The same duals, in forms that vectorize.
    const float pressure = pressures[number];
    const float dual = LowerLimits ? pressure - std::min(std::max(pressure, zones[number].low), zones[number].high)
                                   : 0.5F * (pressure + std::abs(pressure));
    const float change = stride * (dual - duals[number]);
    pressures[number] += change;
    duals[number] += change;
  }
  ++passes_;
  updates_ += updates;
}

void Descent::improve(double /*cutoff*/) {
  ++rounds_;
  for (int number = 0; number < passes_a_round; ++number) {
    if (number == 0 || promising_.size() > items_worth_a_poll) context_.check();
    lower_limits_ ? pass<true>() : pass<false>();
  }
  look();
}

void Descent::store(Iterate& point) const {
  assert(point.open.size() == columns_.size());
  for (std::size_t at = 0; at < columns_.size(); ++at) point.open[at].value = columns_[at].value;
  point.duals.assign(duals_.begin(), duals_.begin() + constraints_);
}

void Descent::certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) {
  bound.compute(domain, point.open, scales_.cuts, in_fixed_point(polished_duals_, margin));
  updates_ += updates_a_certificate * columns_.size();
}

}  // namespace rainbow
