// The one form of every problem: choose items, to the greatest weight, so that the number chosen in each row lies in
// that row's range.
//
// An edge is an item in three rows. A size is a row that holds every item, and a row of one item fixes that item.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "structure/packing.hpp"

namespace rainbow {

// Less than any solution weighs.
inline constexpr Weight no_solution = -max_total_weight - 1;

struct Range {
  static constexpr std::int32_t unlimited = std::numeric_limits<std::int32_t>::max();

  std::int32_t min = 0;
  std::int32_t max = 1;

  [[nodiscard]] bool is_exact() const { return min == max; }
  [[nodiscard]] bool is_unit() const { return min == 0 && max == 1; }
  [[nodiscard]] bool is_free() const { return min == 0 && max == unlimited; }
  friend bool operator==(const Range&, const Range&) = default;
};

inline constexpr Range any_number = {0, Range::unlimited};

// The magnitudes of its weights add up to at most max_total_weight. An *origin* says what an item or a row stands for
// in whatever the model was made from.
//
// Heuristics do best if each item's last row comes from one family of disjoint rows, such as the colors, and items with
// the same last row are consecutive. Nothing else depends on the order.
class Model {
 public:
  Model() { items_.push_back({0, 0, 0}); }

  void reserve(std::size_t rows, std::size_t items, std::size_t entries);
  // Returns its number.
  std::uint32_t add_row(Range range, std::uint32_t origin = no_row);
  // An item is built by entering it in distinct rows, and then ending it.
  void enter_in(std::uint32_t row) { entries_.push_back(row); }
  void end_item(Weight weight, std::uint32_t origin) {
    items_.back().weight = weight;
    items_.back().origin = origin;
    items_.push_back({0, 0, static_cast<std::uint32_t>(entries_.size())});
  }
  void add_item(std::initializer_list<std::uint32_t> rows, Weight weight, std::uint32_t origin) {
    for (const std::uint32_t row : rows) enter_in(row);
    end_item(weight, origin);
  }

  void set_range(std::uint32_t row, Range range);
  void set_weight(std::uint32_t item, Weight weight) { items_[item].weight = weight; }
  void set_origin(std::uint32_t item, std::uint32_t origin) { items_[item].origin = origin; }
  void set_row_origin(std::uint32_t row, std::uint32_t origin) { rows_[row].origin = origin; }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(items_.size() - 1); }
  [[nodiscard]] Weight weight(std::uint32_t item) const { return items_[item].weight; }
  [[nodiscard]] std::uint32_t origin(std::uint32_t item) const { return items_[item].origin; }
  [[nodiscard]] std::span<const std::uint32_t> rows(std::uint32_t item) const {
    return {entries_.data() + items_[item].first_entry, entries_.data() + items_[item + 1].first_entry};
  }
  [[nodiscard]] std::uint32_t last_row(std::uint32_t item) const {
    return rows(item).empty() ? no_row : rows(item).back();
  }
  [[nodiscard]] bool is_in(std::uint32_t item, std::uint32_t row) const {
    bool found = false;
    for (const std::uint32_t own : rows(item)) found |= own == row;
    return found;
  }
  // An *entry* is one item in one row. They are numbered item by item.
  [[nodiscard]] std::size_t entry_count() const { return entries_.size(); }
  [[nodiscard]] std::uint32_t first_entry(std::uint32_t item) const { return items_[item].first_entry; }

  // A hint that the item is needed soon. Its entries are guessed to lie where they would if all items had equally many.
  void prefetch(std::uint32_t item) const {
    __builtin_prefetch(&items_[item]);
    __builtin_prefetch(entries_.data() +
                       std::min<std::size_t>(std::size_t{item} * items_[1].first_entry, entries_.size()));
  }

  [[nodiscard]] Range range(std::uint32_t row) const { return rows_[row].range; }
  [[nodiscard]] std::uint32_t row_origin(std::uint32_t row) const { return rows_[row].origin; }
  // Whether every range is 0 to 1. Two items then conflict exactly if they share a row.
  [[nodiscard]] bool is_unit() const { return other_rows_ == 0; }
  // Without any, the empty choice is a solution.
  [[nodiscard]] bool has_lower_limits() const { return lower_limits_ > 0; }

  std::uint32_t row_end = 1;  // one past the last row; only add_row() changes it
  // By item, or empty: a solution against which assertions check each step. See known_solution.hpp.
  std::vector<bool> known;

 private:
  struct ItemRecord {
    Weight weight;
    std::uint32_t origin;
    std::uint32_t first_entry;
  };
  struct RowRecord {
    Range range;
    std::uint32_t origin = no_row;
  };

  Buffer<ItemRecord> items_;  // and one more, for the end of the entries
  Buffer<std::uint32_t> entries_;
  Buffer<RowRecord> rows_ = Buffer<RowRecord>(1, RowRecord());
  std::uint32_t other_rows_ = 0;  // that are not unit
  std::uint32_t lower_limits_ = 0;
};

// Both keep the items' positions, weights and origins, and an item's last row stands for its color. The packing needs a
// unit model. Unless it is to be wide, no item may have more than three rows, and no two the same three.
[[nodiscard]] Model model_of(const Packing& packing);
[[nodiscard]] Packing packing_of(const Model& model, bool wide = false);

using RangeOf = std::function<Range(std::uint32_t row)>;

// The listed items, in those of their rows whose range is not free. Ranges are the model's unless given. Origins are
// positions in `model`.
[[nodiscard]] Model submodel(const Model& model, std::span<const std::uint32_t> items, const Context& context,
                             const RangeOf& range_of = {});
// The same for the items whose new weight is positive. The ranges must have no lower limits.
[[nodiscard]] Model reweighed(const Model& model, const std::function<Weight(Weight)>& new_weight,
                              const Context& context, const RangeOf& range_of = {});

// For a part whose origins are positions in `whole`: replaces them by the origins that they have there.
void refer_to_origins_of(const Model& whole, Model& part);

[[nodiscard]] ItemList all_items(const Model& model);
// Replaces each item in the list by its origin.
void to_origins(const Model& model, ItemList& items);
[[nodiscard]] Weight total_weight(const Model& model, std::span<const std::uint32_t> items);
// By magnitude. Zero if there is no item.
[[nodiscard]] Weight heaviest_weight(const Model& model);
[[nodiscard]] bool weights_fit(const Model& model);
[[nodiscard]] bool is_solution(const Model& model, std::span<const std::uint32_t> items);

// What each row has left beside the items taken so far, for heuristics that heed only the upper limits.
class RowRoom {
 public:
  // Keeps the reference.
  explicit RowRoom(const Model& model, std::span<const std::uint32_t> taken = {})
      : model_(model), room_(model.row_end) {
    for (std::uint32_t row = 0; row < model.row_end; ++row) room_[row] = model.range(row).max;
    for (const std::uint32_t item : taken) take(item);
  }

  [[nodiscard]] std::int32_t operator[](std::uint32_t row) const { return room_[row]; }
  [[nodiscard]] std::int32_t load(std::uint32_t row) const { return model_.range(row).max - room_[row]; }
  [[nodiscard]] bool fits(std::uint32_t item) const {
    bool fit = true;
    for (const std::uint32_t row : model_.rows(item)) fit &= room_[row] > 0;
    return fit;
  }
  void take(std::uint32_t item) {
    for (const std::uint32_t row : model_.rows(item)) --room_[row];
  }
  // Says whether it did.
  bool take_if_fits(std::uint32_t item) {
    const bool fit = fits(item);
    if (fit) take(item);
    return fit;
  }

 private:
  const Model& model_;
  Buffer<std::int32_t> room_;
};

}  // namespace rainbow
