// Tells whether keeping some colors leaves a packing in a class, and if not, which colors are to blame.
#pragma once

#include <span>
#include <vector>

#include "classes/target_class.hpp"

namespace rainbow {

// Colors of one packing, numbered from 0 in the order of their items. Ascending.
using ColorList = std::vector<std::uint32_t>;
// A flag for each color.
using ColorFlags = std::vector<std::uint8_t>;

// Safe to query from several threads. Queries throw Stopped at a limit.
class Oracle {
 public:
  Oracle(const TargetClass& target, const Context& context) : target_(target), context_(context) {}
  Oracle(const Packing& packing, const TargetClass& target, const Context& context) : Oracle(target, context) {
    assign(packing);
  }

  // Keeps the reference. Every item must have its color's row.
  void assign(const Packing& packing);

  [[nodiscard]] const Packing& packing() const { return *packing_; }
  [[nodiscard]] const TargetClass& target() const { return target_; }
  [[nodiscard]] std::uint32_t color_count() const { return static_cast<std::uint32_t>(start_.size() - 1); }
  [[nodiscard]] std::uint32_t color_of(std::uint32_t item) const { return color_of_[item]; }
  [[nodiscard]] std::uint32_t first_item(std::uint32_t color) const { return start_[color]; }
  [[nodiscard]] std::uint32_t size_of(std::uint32_t color) const { return start_[color + 1] - start_[color]; }
  [[nodiscard]] ColorList colors_of(ItemList items) const;
  [[nodiscard]] ItemList items_of(std::span<const std::uint32_t> colors) const;
  [[nodiscard]] ColorFlags flags_of(std::span<const std::uint32_t> colors) const;

  // The colors of some obstruction among the kept ones, or none.
  [[nodiscard]] ColorList find(std::span<const std::uint32_t> kept) const;
  // A minimal subset of an obstruction's colors that still holds an obstruction.
  [[nodiscard]] ColorList shrink(ColorList colors) const;

 private:
  const TargetClass& target_;
  const Context& context_;
  const Packing* packing_ = nullptr;
  std::vector<std::uint32_t> start_;
  std::vector<std::uint32_t> color_of_;
  std::variant<std::monostate, DenseGraph<1>, DenseGraph<2>, DenseGraph<4>, DenseGraph<8>> graph_;
};

}  // namespace rainbow
