// The best deletion set and the best lower bound of one part, which all of its methods share.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>

#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

class Standing {
 public:
  explicit Standing(std::uint32_t color_count) : deleted_(color_count, 1), size_(color_count) {}

  [[nodiscard]] const ColorFlags& deleted() const { return deleted_; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] std::uint32_t lower_bound() const { return lower_bound_; }
  [[nodiscard]] std::optional<std::uint32_t> at_most() const { return at_most_; }
  [[nodiscard]] bool settled() const {
    return lower_bound_ == size_ || (at_most_ && (size_ <= *at_most_ || lower_bound_ > *at_most_));
  }

  // From now on it is enough to know whether so many colors will do.
  void ask_only(std::uint32_t at_most) { at_most_ = at_most; }

  // For a set that the class's own test has passed. Says whether it is the best so far.
  bool offer(const ColorFlags& deleted) {
    const auto size = static_cast<std::uint32_t>(std::ranges::count(deleted, 1));
    assert(size >= lower_bound_);
    if (size >= size_) return false;
    deleted_ = deleted;
    size_ = size;
    return true;
  }

  // Says whether it is the best so far.
  bool raise_bound(std::int64_t proved) {
    assert(proved <= size_);
    if (proved <= lower_bound_) return false;
    lower_bound_ = static_cast<std::uint32_t>(proved);
    return true;
  }

 private:
  ColorFlags deleted_;
  std::uint32_t size_;
  std::uint32_t lower_bound_ = 0;
  std::optional<std::uint32_t> at_most_;
};

}  // namespace rainbow
