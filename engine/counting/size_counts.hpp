// How many matchings there are of each size, within a range of sizes.
#pragma once

#include "core/context.hpp"
#include "counting/natural.hpp"

namespace rainbow {

// Both ends count.
struct SizeRange {
  std::int64_t least = 0;
  std::int64_t most = 0;
};

class SizeCounts {
 public:
  SizeCounts() = default;  // no matching
  SizeCounts(std::int64_t size, Natural count) : least_(size) { counts_.push_back(std::move(count)); }

  [[nodiscard]] Natural of_size(std::int64_t size) const;
  [[nodiscard]] std::size_t limb_count() const;

  void add(const SizeCounts& other);
  // Adds one item to every matching.
  void grow() { ++least_; }
  void keep_only(SizeRange range);
  // Of the unions of one matching from each.
  [[nodiscard]] SizeCounts times(const SizeCounts& other, SizeRange range, const Context& context) const;

 private:
  [[nodiscard]] std::int64_t end() const { return least_ + std::ssize(counts_); }

  // Each adds the product of two others, as far as it has room for the sizes.
  void add_term_by_term(const SizeCounts& first, const SizeCounts& second, const Context& context);
  void add_by_long_products(const SizeCounts& first, const SizeCounts& second, const Context& context);

  std::int64_t least_ = 0;
  std::vector<Natural> counts_;
};

}  // namespace rainbow
