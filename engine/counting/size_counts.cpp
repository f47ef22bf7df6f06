#include "counting/size_counts.hpp"

#include <algorithm>

namespace rainbow {

Natural SizeCounts::of_size(std::int64_t size) const {
  return least_ <= size && size < end() ? counts_[size - least_] : Natural();
}

std::size_t SizeCounts::limb_count() const {
  std::size_t limbs = 0;
  for (const Natural& count : counts_) limbs += count.limb_count();
  return limbs;
}

void SizeCounts::add(const SizeCounts& other) {
  if (other.counts_.empty()) return;
  if (counts_.empty()) least_ = other.least_;
  if (other.least_ < least_) counts_.insert(counts_.begin(), std::exchange(least_, other.least_) - other.least_, {});
  counts_.resize(std::max(end(), other.end()) - least_);
  for (std::int64_t size = other.least_; size < other.end(); ++size)
    counts_[size - least_] += other.counts_[size - other.least_];
}

void SizeCounts::keep_only(SizeRange range) {
  counts_.resize(std::clamp<std::int64_t>(range.most + 1 - least_, 0, std::ssize(counts_)));
  const std::int64_t below = std::clamp<std::int64_t>(range.least - least_, 0, std::ssize(counts_));
  counts_.erase(counts_.begin(), counts_.begin() + below);
  least_ += below;
}

SizeCounts SizeCounts::times(const SizeCounts& other, SizeRange range, const Context& context) const {
  constexpr std::int64_t terms_worth_a_poll = 16;
  SizeCounts product;
  product.least_ = std::max(range.least, least_ + other.least_);
  for (std::int64_t size = product.least_; size <= std::min(range.most, end() + other.end() - 2); ++size) {
    if (std::ssize(counts_) > terms_worth_a_poll) context.check();
    Natural& sum = product.counts_.emplace_back();
    for (std::int64_t own = std::max(least_, size - other.end() + 1); own < std::min(end(), size - other.least_ + 1);
         ++own)
      sum += counts_[own - least_] * other.counts_[size - own - other.least_];
  }
  return product;
}

}  // namespace rainbow
