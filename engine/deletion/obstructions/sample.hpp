// Up to 64 items of a large packing, such as the nearest to one item, tested for an obstruction as one word.
#pragma once

#include "core/renumbering.hpp"
#include "core/steps.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

class Sample {
 public:
  static constexpr std::uint32_t capacity = 64;

  Sample(const Oracle& oracle, const Context& context) : oracle_(oracle), context_(context) {}

  void clear() { items_.reset(capacity); }
  // An item may be added twice.
  void add(std::uint32_t item) {
    if (items().size() < capacity) items_.number(item);
  }

  // Adds the center and then wanted items breadth first, until the sample has `size`. rows[row] lists a row's items.
  template <class Rows, class Wanted>
  void add_around(std::uint32_t center, std::uint32_t size, const Rows& rows, const Wanted& wanted) {
    // Only a few of each row, so that one long row does not fill the sample.
    constexpr std::size_t fan_out = 4;
    constexpr std::size_t most_read = 4 * fan_out;
    std::size_t next = items().size();
    for (add(center); next < items().size(); ++next) {
      for (const std::uint32_t row : oracle_.packing().rows(items()[next])) {
        const auto members = rows[row];
        std::size_t taken = 0;
        for (std::size_t i = 0; i < std::min(members.size(), most_read) && taken < fan_out; ++i) {
          const std::uint32_t item = members[members.size() <= fan_out ? i : (center + i) % members.size()];
          if (!wanted(item)) continue;
          if (items().size() >= size) return;
          add(item);
          ++taken;
        }
      }
    }
  }

  // In the order in which they came.
  [[nodiscard]] std::span<const std::uint32_t> items() const { return items_.keys(); }
  // The items of an obstruction among them, or none. May throw Stopped.
  [[nodiscard]] ItemList find();
  // The same for a new sample around an item, without the deleted colors.
  [[nodiscard]] ItemList find_around(std::uint32_t center, const RowIndex& rows, const ColorFlags& deleted);
  // The items well inside that sample.
  [[nodiscard]] std::span<const std::uint32_t> inner() const {
    constexpr std::size_t count = 8;
    return items().first(std::min(items().size(), count));
  }
  // Of collecting and testing them.
  [[nodiscard]] Work work() const {
    constexpr Work work_an_item = 60;
    return work_an_item * (2 + std::ssize(items()));
  }

 private:
  const Oracle& oracle_;
  const Context& context_;
  Renumbering items_;
  Renumbering rows_;
  Packing packing_;
  DenseGraph<1> graph_;
};

}  // namespace rainbow
