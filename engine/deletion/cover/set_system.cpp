#include "deletion/cover/set_system.hpp"

#include <numeric>

namespace rainbow {

SetSystem SetSystem::transposed() const {
  SetSystem result(size());
  result.only_pairs_ = false;
  result.start_.assign(element_count_ + 2, 0);
  for (const std::uint32_t element : elements_) ++result.start_[element + 2];
  std::partial_sum(result.start_.begin(), result.start_.end(), result.start_.begin());
  result.elements_.resize(elements_.size());
  for (std::uint32_t set = 0; set < size(); ++set) {
    for (const std::uint32_t element : (*this)[set]) result.elements_[result.start_[element + 1]++] = set;
  }
  result.start_.pop_back();
  return result;
}

}  // namespace rainbow
