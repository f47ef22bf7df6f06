// Sets of elements, stored end to end: the color sets that a deletion has to hit.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

namespace rainbow {

// The element of a pair that is not `element`.
[[nodiscard]] inline std::uint32_t other_end(std::span<const std::uint32_t> pair, std::uint32_t element) {
  return pair[0] ^ pair[1] ^ element;
}

class SetSystem {
 public:
  explicit SetSystem(std::uint32_t element_count = 0) : element_count_(element_count) {}

  [[nodiscard]] std::uint32_t element_count() const { return element_count_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(start_.size() - 1); }
  [[nodiscard]] std::size_t entries() const { return elements_.size(); }
  [[nodiscard]] bool only_pairs() const { return only_pairs_; }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::uint32_t set) const {
    return {elements_.data() + start_[set], elements_.data() + start_[set + 1]};
  }

  void add(std::span<const std::uint32_t> set) {
    assert(std::ranges::all_of(set, [&](std::uint32_t element) { return element < element_count_; }));
    elements_.insert(elements_.end(), set.begin(), set.end());
    start_.push_back(static_cast<std::uint32_t>(elements_.size()));
    only_pairs_ = only_pairs_ && set.size() == 2;
  }

  // The system whose set i lists the sets that hold element i.
  [[nodiscard]] SetSystem transposed() const;

 private:
  std::uint32_t element_count_;
  std::vector<std::uint32_t> start_{0};
  std::vector<std::uint32_t> elements_;
  bool only_pairs_ = true;
};

}  // namespace rainbow
