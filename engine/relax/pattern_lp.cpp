#include "relax/pattern_lp.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace rainbow {
namespace {

constexpr Work work_to_load_an_item = 5;
constexpr Work work_to_certify_a_pattern = 40;
// Below any weight.
constexpr Fine never = Fine{4} * no_solution * fine_unit;

template <class Visit>
void for_each_bit(Patterns::Mask mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(std::countr_zero(mask));
}

}  // namespace

PatternLp::PatternLp(const Model& model, const Patterns& patterns, const Context& context)
    : model_(model),
      patterns_(patterns),
      rounds_(patterns.lp, static_cast<std::uint32_t>(patterns.limits.size() + patterns.blocks.size()), 0, context),
      all_columns_(patterns.columns.size()),
      blocks_(patterns.blocks.size()) {
  for (std::uint32_t link = 0; link < patterns.limits.size(); ++link)
    rounds_.lp.limit_row(link, patterns.limits[link].first, patterns.limits[link].second);
  for (const Patterns::Block& block : patterns.blocks) usual_weight_ += block.usual_weight;
  std::iota(all_columns_.begin(), all_columns_.end(), 0U);
  columns_ = all_columns_;
}

void PatternLp::load(const Domain& domain, const Iterate& point) {
  for (const std::uint32_t column : columns_) rounds_.lp.limit_column(column, false, false);
  columns_.clear();
  losses_.clear();
  is_impossible_ = false;
  const std::vector<std::uint32_t>& before = point.patterns ? *point.patterns : all_columns_;
  auto next = before.begin();
  for (std::uint32_t number = 0; number < blocks_.size(); ++number) {
    const Patterns::Block& block = patterns_.blocks[number];
    Mask open = 0;
    Mask taken = 0;
    for (std::size_t at = 0; at < block.items.size(); ++at) {
      open |= Mask{domain.is_open(block.items[at])} << at;
      taken |= Mask{domain.is_taken(block.items[at])} << at;
    }
    const std::size_t first = columns_.size();
    for (; next != before.end() && *next < block.end_column; ++next) {
      if ((patterns_.columns[*next].mask & ~open) == taken) columns_.push_back(*next);
    }
    const bool must_change = (block.usual & ~open) != taken;
    const std::size_t count = columns_.size() - first;
    for (const std::uint32_t column : std::span(columns_).subspan(first))
      rounds_.lp.limit_column(column, must_change && count == 1, true);
    rounds_.lp.limit_row(static_cast<std::uint32_t>(patterns_.limits.size()) + number,
                         must_change && count > 1 ? 1 : -HUGE_VAL, 1);
    is_impossible_ = is_impossible_ || (must_change && count == 0);
    blocks_[number] = {open, !must_change, static_cast<std::uint32_t>(columns_.size())};
  }
  rounds_.start_from(point);
  work_ += work_to_load_an_item * model_.size();
}

void PatternLp::improve(double cutoff) {
  cutoff_ = cutoff;
  if (!is_impossible_) rounds_.improve(cutoff - static_cast<double>(usual_weight_));
}

double PatternLp::bound() const {
  return is_impossible_ ? static_cast<double>(no_solution) : static_cast<double>(usual_weight_) + rounds_.lp.bound();
}

void PatternLp::store(Iterate& point) const {
  std::vector<float> values(model_.size());
  auto kept = std::make_shared<std::vector<std::uint32_t>>();
  for (std::size_t number = 0, place = 0; number < blocks_.size(); ++number) {
    const Patterns::Block& block = patterns_.blocks[number];
    for_each_bit(block.usual & blocks_[number].open, [&](int at) { values[block.items[at]] = 1; });
    for (; place < blocks_[number].end; ++place) {
      const std::uint32_t column = columns_[place];
      if (losses_.empty() || losses_[place] <= greatest_loss_) kept->push_back(column);
      const auto value = static_cast<float>(rounds_.lp.value(column));
      if (value == 0) continue;
      for_each_bit(patterns_.columns[column].mask ^ block.usual,
                   [&](int at) { values[block.items[at]] += (block.usual >> at & 1U) != 0 ? -value : value; });
    }
  }
  for (Iterate::Open& entry : point.open) entry.value = std::clamp(values[entry.item], 0.0F, 1.0F);
  point.patterns = std::move(kept);
  rounds_.store_basis(point);
}

void PatternLp::certify(const Domain& /*domain*/, const Iterate& /*point*/, double /*margin*/, DualBound& bound) {
  Buffer<Fine> costs(model_.size());
  if (is_impossible_) return bound.assign(never, std::move(costs));
  Duals duals = in_fixed_point(std::span(rounds_.lp.duals()).first(patterns_.limits.size()));
  Fine total = Fine{usual_weight_} * fine_unit;
  for (std::size_t link = 0; link < duals.size(); ++link) {
    const double limit = duals[link] > 0 ? patterns_.limits[link].second : patterns_.limits[link].first;
    std::isinf(limit) ? void(duals[link] = 0) : void(total += duals[link] * static_cast<Weight>(limit));
  }
  duals.resize(duals.size() + blocks_.size());
  losses_.resize(columns_.size());
  for (std::size_t number = 0, first = 0; number < blocks_.size(); first = blocks_[number++].end) {
    const Patterns::Block& block = patterns_.blocks[number];
    const auto [open, may_be_usual, end] = blocks_[number];
    Fine best_gain = may_be_usual ? 0 : never;
    Mask best = block.usual;
    for (std::size_t place = first; place < end; ++place) {
      const auto [mask, own_gain] = patterns_.columns[columns_[place]];
      Fine gain = Fine{own_gain} * fine_unit;
      for (const auto [row, coefficient] : patterns_.lp[columns_[place]])
        gain -= duals[row] * static_cast<Weight>(coefficient);
      losses_[place] = -gain;
      if (gain <= best_gain && (may_be_usual || place > first)) continue;
      best_gain = gain;
      best = mask;
    }
    total += best_gain;
    for_each_bit(open, [&](int at) { costs[block.items[at]] = never; });
    const auto consider = [&](Mask mask, Fine loss) {
      for_each_bit(mask ^ best, [&](int at) { costs[block.items[at]] = std::max(costs[block.items[at]], -loss); });
    };
    if (may_be_usual) consider(block.usual, best_gain);
    for (std::size_t place = first; place < end; ++place)
      consider(patterns_.columns[columns_[place]].mask, losses_[place] += best_gain);
    for_each_bit(open & best, [&](int at) { costs[block.items[at]] = -costs[block.items[at]]; });
  }
  work_ += work_to_certify_a_pattern * std::ssize(columns_);
  // The cutoff is a weight that was rounded to a double.
  const double least_weight = std::max(cutoff_ - std::abs(cutoff_) * 0x1p-50, static_cast<double>(no_solution));
  greatest_loss_ = total - static_cast<Fine>(least_weight * fine_unit);
  bound.assign(total, std::move(costs));
}

}  // namespace rainbow
