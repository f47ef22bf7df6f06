#include "counting/size_counts.hpp"

#include <algorithm>
#include <span>

namespace rainbow {
namespace {

// With fewer sizes than this in either factor or in the product, there are few terms.
constexpr std::size_t least_sizes_for_long_products = 24;
// A product of two numbers of this length takes about a third of a second, and nothing can stop it.
constexpr std::size_t most_limbs_in_a_factor = 1 << 19;

std::size_t longest(std::span<const Natural> counts) {
  return std::ranges::max_element(counts, {}, &Natural::limb_count)->limb_count();
}

}  // namespace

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
  SizeCounts product;
  product.least_ = std::max(range.least, least_ + other.least_);
  product.counts_.resize(std::max<std::int64_t>(std::min(range.most, end() + other.end() - 2) + 1 - product.least_, 0));
  if (std::min({counts_.size(), other.counts_.size(), product.counts_.size()}) < least_sizes_for_long_products) {
    product.add_term_by_term(*this, other, context);
  } else {
    product.add_by_long_products(*this, other, context);
  }
  return product;
}

void SizeCounts::add_term_by_term(const SizeCounts& first, const SizeCounts& second, const Context& context) {
  constexpr std::size_t terms_worth_a_poll = 16;
  for (std::int64_t size = least_; size < end(); ++size) {
    if (first.counts_.size() > terms_worth_a_poll) context.check();
    const std::int64_t own_end = std::min(first.end(), size - second.least_ + 1);
    for (std::int64_t own = std::max(first.least_, size - second.end() + 1); own < own_end; ++own)
      counts_[size - least_] += first.counts_[own - first.least_] * second.counts_[size - own - second.least_];
  }
}

// Kronecker substitution: the counts are the digits of one number, in a base so large that no digit of a product
// carries.
void SizeCounts::add_by_long_products(const SizeCounts& first, const SizeCounts& second, const Context& context) {
  const std::size_t width = longest(first.counts_) + longest(second.counts_) + 1;
  const auto stride = static_cast<std::int64_t>(std::max<std::size_t>(most_limbs_in_a_factor / width, 1));
  const auto piece = [&](const SizeCounts& factor, std::int64_t from) {
    return Natural::of_digits(
        std::span(factor.counts_).subspan(from - factor.least_, std::min(stride, factor.end() - from)), width);
  };
  for (std::int64_t own = first.least_; own < first.end(); own += stride) {
    for (std::int64_t other = second.least_; other < second.end(); other += stride) {
      const std::int64_t from = std::max(least_, own + other);
      const std::int64_t to = std::min(end(), own + other + 2 * stride - 1);
      if (from >= to) continue;
      context.check();
      const Natural product = piece(first, own) * piece(second, other);
      for (std::int64_t size = from; size < to; ++size)
        counts_[size - least_] += product.digit(size - own - other, width);
    }
  }
}

}  // namespace rainbow
