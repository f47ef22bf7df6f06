#include "classes/elimination.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rainbow {

Elimination::Elimination(Packing packing, const Context& context)
    : live_(std::move(packing), context), context_(context), unsettled_(live_.alive_items()) {
  leaves_ = unsettled_;
  take_leaves();
  queue_.clear();
}

void Elimination::take_leaves() {
  while (!leaves_.empty()) {
    context_.check_at(++steps_);
    const std::uint32_t item = leaves_.back();
    leaves_.pop_back();
    if (!live_.alive(item) || !live_.is_leaf(item)) continue;
    order_.push_back(item);
    discard(item);
  }
}

void Elimination::discard(std::uint32_t item) {
  // Requeueing a long row at each removal would be quadratic, so its members wait for the next scan of all items.
  constexpr std::size_t short_row = 8;
  live_.remove(item);
  live_.packing().for_each_row(item, [&](std::uint32_t row) {
    const auto members = live_.members(row);
    if (members.size() == 1) leaves_.push_back(members[0]);
    if (members.size() <= short_row) {
      queue_.insert(queue_.end(), members.begin(), members.end());
    } else {
      rescan_due_ = true;
    }
  });
}

void Elimination::eliminate_with_twins(std::uint32_t item) {
  const auto binding = live_.binding_rows(item);
  const std::size_t first = order_.size();
  order_.push_back(item);
  if (binding[1] != no_row) {
    // The test has read this row already, and each twin in it would have to repeat the test.
    const Packing& packing = live_.packing();
    for (const std::uint32_t other : live_.members(binding[0])) {
      const auto within = [&](std::uint32_t row) { return live_.members(row).size() < 2 || packing.in(item, row); };
      if (other != item && std::ranges::all_of(packing.rows(other), within)) order_.push_back(other);
    }
  }
  for (std::size_t i = first; i < order_.size(); ++i) discard(order_[i]);
}

void Elimination::drain() {
  for (take_leaves(); !queue_.empty(); take_leaves()) {
    if (++tests_ % 256 == 0) context_.check();
    const std::uint32_t item = queue_.back();
    queue_.pop_back();
    if (live_.alive(item) && live_.is_simplicial(item)) eliminate_with_twins(item);
  }
}

void Elimination::run() {
  drain();
  while (std::exchange(rescan_due_, false)) {
    std::erase_if(unsettled_, [&](std::uint32_t item) { return !live_.alive(item); });
    queue_.assign(unsettled_.rbegin(), unsettled_.rend());
    drain();
  }
}

ItemList items_after_elimination(const Packing& packing, const Context& context) {
  Elimination elimination(packing, context);
  elimination.run();
  return elimination.rest().alive_items();
}

}  // namespace rainbow
