#include "model/domain.hpp"

#include <utility>

namespace rainbow {

Domain::Domain(const Model& model, const RowIndex& rows, Propagation propagation)
    : model_(model),
      members_(rows),
      propagation_(propagation),
      states_(model.size(), State::open),
      rows_(model.row_end) {
  trail_.reserve(model.size());
  for (std::uint32_t row = 0; row < model.row_end; ++row) {
    const auto [min, max] = model.range(row);
    rows_[row] = {static_cast<std::int32_t>(rows[row].size()), max, min};
    if (max == 0 || (min > 0 && open(row) <= min)) pending_.push_back(row);
  }
}

ItemList Domain::open_items() const {
  ItemList items;
  items.reserve(open_count());
  for (std::uint32_t item = 0; item < model_.size(); ++item) {
    if (is_open(item)) items.push_back(item);
  }
  return items;
}

bool Domain::propagate() {
  while (!pending_.empty()) {
    const std::uint32_t row = pending_.back();
    if (room(row) < 0 || open(row) < need(row)) {
      broken_row_ = row;
      return false;
    }
    pending_.pop_back();
    const bool full = room(row) == 0;
    if (!full && (open(row) > need(row) || propagation_ == Propagation::upper_limits)) continue;
    for (const std::uint32_t item : members_[row]) {
      if (open(row) == 0) break;
      if (is_open(item)) full ? drop(item) : take(item);
    }
  }
  return true;
}

void Domain::undo(std::size_t length) {
  pending_.clear();
  for (; trail_.size() > length; trail_.pop_back()) {
    const std::uint32_t item = trail_.back();
    if (std::exchange(states_[item], State::open) == State::dropped) {
      for (const std::uint32_t row : model_.rows(item)) ++rows_[row].open;
      continue;
    }
    taken_.pop_back();
    taken_weight_ -= model_.weight(item);
    for (const std::uint32_t row : model_.rows(item)) rows_[row] = {open(row) + 1, room(row) + 1, need(row) + 1};
  }
}

}  // namespace rainbow
