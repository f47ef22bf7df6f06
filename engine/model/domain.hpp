// Which items of a model are taken, dropped or still open, with propagation and a trail for going back.
//
// Presolve, the tree, dives and restarts all fix items through this.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace rainbow {

class Domain {
 public:
  // A proof follows only the first, since the second would need a step for each item that it takes.
  enum class Propagation { upper_limits, both_limits };

  // Every item is open. Keeps the references.
  Domain(const Model& model, const RowIndex& rows, Propagation propagation = Propagation::both_limits);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const RowIndex& rows() const { return members_; }

  [[nodiscard]] bool is_open(std::uint32_t item) const { return states_[item] == State::open; }
  [[nodiscard]] bool is_taken(std::uint32_t item) const { return states_[item] == State::taken; }
  [[nodiscard]] std::uint32_t open_count() const { return model_.size() - static_cast<std::uint32_t>(trail_.size()); }
  [[nodiscard]] ItemList open_items() const;
  [[nodiscard]] const ItemList& taken() const { return taken_; }
  [[nodiscard]] Weight taken_weight() const { return taken_weight_; }

  // Of a row: its open items, how many more it may take, and how many more it must if that is above zero.
  [[nodiscard]] std::int32_t open(std::uint32_t row) const { return rows_[row].open; }
  [[nodiscard]] std::int32_t room(std::uint32_t row) const { return rows_[row].room; }
  [[nodiscard]] std::int32_t need(std::uint32_t row) const { return rows_[row].need; }
  // Whether it cannot hold all its open items; and whether it has any say about them.
  [[nodiscard]] bool is_crowded(std::uint32_t row) const { return open(row) > room(row); }
  [[nodiscard]] bool binds(std::uint32_t row) const { return is_crowded(row) || need(row) > 0; }
  // What is left of its range, without an upper limit that cannot bind.
  [[nodiscard]] Range range(std::uint32_t row) const {
    return {std::max(need(row), 0), is_crowded(row) ? room(row) : Range::unlimited};
  }

  // For an open item. Its consequences wait for propagate().
  void take(std::uint32_t item);
  void drop(std::uint32_t item);
  // Whether an open item gains and is in no crowded row, or does not gain and no row needs it. Fixing it so keeps an
  // optimum, though not every solution.
  [[nodiscard]] bool is_decided_by_sign(std::uint32_t item, Weight weight) const {
    return std::ranges::none_of(model_.rows(item),
                                [&](std::uint32_t row) { return weight > 0 ? is_crowded(row) : need(row) > 0; });
  }
  // Says whether it did.
  bool fix_by_sign(std::uint32_t item, Weight weight) {
    const bool decided = is_decided_by_sign(item, weight);
    if (decided) weight > 0 ? take(item) : drop(item);
    return decided;
  }
  // For a limit that the other rows imply. It cannot be undone.
  void forget_upper_limit(std::uint32_t row) { rows_[row].room = Range::unlimited; }

  // Drops the open items of each full row, and takes those of each row that needs them all. False if no solution is
  // left, which broken_row() then shows.
  [[nodiscard]] bool propagate();
  [[nodiscard]] std::uint32_t broken_row() const { return broken_row_; }

  // The items that are not open, in the order in which they were fixed.
  [[nodiscard]] std::span<const std::uint32_t> trail() const { return trail_; }
  // Opens them again from that length of the trail on, at which nothing may have been left to propagate.
  void undo(std::size_t length);

 private:
  enum class State : std::uint8_t { open, taken, dropped };
  struct Row {
    std::int32_t open;
    std::int32_t room;
    std::int32_t need;
  };

  const Model& model_;
  const RowIndex& members_;
  Propagation propagation_;
  Buffer<State> states_;
  Buffer<Row> rows_;
  Buffer<std::uint32_t> trail_;
  ItemList taken_;
  Weight taken_weight_ = 0;
  std::vector<std::uint32_t> pending_;  // rows
  std::uint32_t broken_row_ = no_row;
};

inline void Domain::take(std::uint32_t item) {
  assert(is_open(item));
  states_[item] = State::taken;
  trail_.push_back(item);
  taken_.push_back(item);
  taken_weight_ += model_.weight(item);
  for (const std::uint32_t number : model_.rows(item)) {
    Row& row = rows_[number];
    --row.open;
    --row.need;
    if (--row.room <= 0) pending_.push_back(number);
  }
}

inline void Domain::drop(std::uint32_t item) {
  assert(is_open(item));
  states_[item] = State::dropped;
  trail_.push_back(item);
  for (const std::uint32_t number : model_.rows(item)) {
    Row& row = rows_[number];
    if (--row.open <= row.need && row.need > 0) pending_.push_back(number);
  }
}

}  // namespace rainbow
