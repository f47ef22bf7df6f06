#include "counting/middle.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace rainbow {
namespace {

// A list in the order of its patterns, which are the lowest bits.
class PatternedList {
 public:
  PatternedList(const std::vector<Covering>& entries, std::uint32_t pattern_mask)
      : starts_(std::size_t{pattern_mask} + 3), entries_(entries.size()) {
    for (const Covering& entry : entries) ++starts_[(entry.vertices & pattern_mask) + 2];
    for (std::uint32_t pattern = 0; pattern <= pattern_mask; ++pattern) {
      if (starts_[pattern + 2] > 0) patterns_.push_back(pattern);
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Covering& entry : entries) entries_[starts_[(entry.vertices & pattern_mask) + 1]++] = entry;
  }

  // Those that some entry has.
  [[nodiscard]] std::span<const std::uint32_t> patterns() const { return patterns_; }
  [[nodiscard]] std::span<const Covering> with(std::uint32_t pattern) const {
    return {entries_.data() + starts_[pattern], entries_.data() + starts_[pattern + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Covering> entries_;
  std::vector<std::uint32_t> patterns_;
};

struct Half {
  PatternedList shorter;
  PatternedList longer;
};

// One thread's memory.
class PatternCounter {
 public:
  PatternCounter(std::uint64_t all_vertices, const Context& context) : all_vertices_(all_vertices), context_(context) {}
  PatternCounter(const PatternCounter&) = delete;
  PatternCounter& operator=(const PatternCounter&) = delete;
  ~PatternCounter() { context_.tally().add(Counter::table_entries, unions_seen_); }

  __uint128_t count(const Half& stored, std::uint32_t pattern, const Half& sought, std::uint32_t complement) {
    used_ = 0;
    for_each_batch(stored, pattern, [&](std::span<const Covering> batch) { store(batch); });
    __uint128_t total = 0;
    if (used_ > 0)
      for_each_batch(sought, complement, [&](std::span<const Covering> batch) { total += look_up(batch); });
    return total;
  }

 private:
  static constexpr std::size_t batch_size = 2048;
  // Most lookups miss. A bit for each of so many hash values a slot tells that with hardly a branch gone wrong.
  static constexpr int filter_bits_shift = 4;
  static constexpr std::size_t slots_an_entry = 3;

  // Calls visit() on the disjoint unions of the half that have this pattern, some at a time.
  template <class Visit>
  void for_each_batch(const Half& half, std::uint32_t pattern, const Visit& visit) {
    std::size_t count = 0;
    const auto flush = [&] {
      context_.check();
      unions_seen_ += count;
      visit(std::span(batch_).first(std::exchange(count, 0)));
    };
    for (const std::uint32_t own : half.shorter.patterns()) {
      if ((own & ~pattern) != 0) continue;
      const std::span<const Covering> others = half.longer.with(pattern ^ own);
      if (others.empty()) continue;
      if (batch_.size() < batch_size + others.size()) batch_.resize(batch_size + others.size());
      for (const Covering entry : half.shorter.with(own)) {
        // Written first and kept only if it is disjoint, which needs no branch.
        Covering* next = batch_.data() + count;
        for (const Covering other : others) {
          *next = {entry.vertices | other.vertices, entry.ways * other.ways};
          next += (entry.vertices & other.vertices) == 0 ? 1 : 0;
        }
        count = next - batch_.data();
        if (count >= batch_size) flush();
      }
    }
    if (count > 0) flush();
  }

  [[nodiscard]] static std::uint64_t hash(std::uint64_t vertices) { return vertices * 0x9e3779b97f4a7c15; }

  // An empty slot has no ways.
  [[nodiscard]] Covering& slot(std::uint64_t vertices) {
    std::size_t at = hash(vertices) >> shift_;
    while (slots_[at].ways != 0 && slots_[at].vertices != vertices) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  void insert(const Covering& entry) {
    const std::uint64_t bit = hash(entry.vertices) >> (shift_ - filter_bits_shift);
    filter_[bit / 64] |= std::uint64_t{1} << bit % 64;
    Covering& place = slot(entry.vertices);
    used_ += place.ways == 0 ? 1 : 0;
    place = {entry.vertices, place.ways + entry.ways};
  }

  void store(std::span<const Covering> batch) {
    if (used_ == 0 || slots_.size() < 2 * (used_ + batch.size())) {
      old_.clear();
      if (used_ > 0)
        std::ranges::copy_if(slots_, std::back_inserter(old_), [](const Covering& entry) { return entry.ways != 0; });
      slots_.assign(std::bit_ceil(slots_an_entry * (used_ + batch.size()) + 4), {0, 0});
      filter_.assign((slots_.size() << filter_bits_shift) / 64, 0);
      shift_ = 64 - std::countr_zero(slots_.size());
      used_ = 0;
      for (const Covering& entry : old_) insert(entry);
    }
    for (const Covering& entry : batch) insert(entry);
  }

  [[nodiscard]] __uint128_t look_up(std::span<const Covering> batch) {
    __uint128_t total = 0;
    for (const Covering& entry : batch) {
      const std::uint64_t rest = all_vertices_ ^ entry.vertices;
      const std::uint64_t bit = hash(rest) >> (shift_ - filter_bits_shift);
      if ((filter_[bit / 64] >> bit % 64 & 1) != 0) total += static_cast<__uint128_t>(slot(rest).ways) * entry.ways;
    }
    return total;
  }

  std::uint64_t all_vertices_;
  const Context& context_;
  std::vector<Covering> batch_;
  std::vector<Covering> slots_;
  std::vector<Covering> old_;
  std::vector<std::uint64_t> filter_;
  std::size_t used_ = 0;
  int shift_ = 0;
  std::uint64_t unions_seen_ = 0;
};

}  // namespace

void meet_in_the_middle(Quarters quarters, const std::function<void(const Natural&)>& found, const Context& context) {
  constexpr int most_pattern_bits = 22;
  constexpr std::size_t most_patterns_a_task = 32;
  auto& lists = quarters.lists;
  std::ranges::sort(lists, {}, &std::vector<Covering>::size);
  if (lists[0].empty()) return;
  // The longest goes with the shortest. There are about as many patterns as unions for each.
  const auto pairs = [&](std::size_t first) {
    return static_cast<double>(lists[first].size()) * static_cast<double>(lists[3 - first].size());
  };
  const std::size_t smaller = pairs(0) <= pairs(1) ? 0 : 1;
  const int bits = std::min({most_pattern_bits, std::popcount(quarters.all_vertices), std::ilogb(pairs(smaller)) / 2});
  const std::uint32_t mask = (1U << bits) - 1;
  const Half stored{{lists[smaller], mask}, {lists[3 - smaller], mask}};
  const Half sought{{lists[1 - smaller], mask}, {lists[2 + smaller], mask}};
  context.for_ranges(std::size_t{mask} + 1, most_patterns_a_task, [&](std::size_t first, std::size_t end) {
    PatternCounter counter(quarters.all_vertices, context);
    for (auto pattern = static_cast<std::uint32_t>(first); pattern < end; ++pattern) {
      if (const __uint128_t ways = counter.count(stored, pattern, sought, mask ^ pattern); ways > 0)
        found(Natural(ways));
    }
  });
}

}  // namespace rainbow
