// Sets of small integers, of a fixed number of words or, as Bits<0>, of any number.
//
// The fixed widths live in registers and their loops unroll. Bits<0> hands its loops to word_kernels.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "core/word_kernels.hpp"

namespace rainbow {

inline constexpr std::uint32_t none = ~std::uint32_t{0};

template <std::size_t Words>
class Bits {
 public:
  class Iterator {
   public:
    Iterator(const std::uint64_t* words, std::size_t count) : words_(words), count_(count), word_(words[0]) {
      settle();
    }
    std::uint32_t operator*() const { return static_cast<std::uint32_t>(at_ * 64 + std::countr_zero(word_)); }
    void operator++() {
      word_ &= word_ - 1;
      settle();
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return word_ == 0; }

   private:
    void settle() {
      if constexpr (Words != 1) {
        while (word_ == 0 && at_ + 1 < count_) word_ = words_[++at_];
      }
    }

    const std::uint64_t* words_;
    std::size_t count_;
    std::size_t at_ = 0;
    std::uint64_t word_;
  };

  // The empty set, with room for the integers below `capacity`.
  explicit Bits([[maybe_unused]] std::size_t capacity = 0) {
    if constexpr (Words == 0) words_.resize(std::max<std::size_t>(1, (capacity + 63) / 64));
  }

  [[nodiscard]] static Bits full(std::size_t size) {
    Bits bits(size);
    for (std::size_t i = 0; i < size / 64; ++i) bits.words_[i] = ~std::uint64_t{0};
    if (size % 64 != 0) bits.words_[size / 64] = (std::uint64_t{1} << (size % 64)) - 1;
    return bits;
  }

  [[nodiscard]] bool contains(std::uint32_t i) const { return (words_[word_of(i)] >> (i % 64) & 1) != 0; }
  void insert(std::uint32_t i) { words_[word_of(i)] |= std::uint64_t{1} << (i % 64); }
  void erase(std::uint32_t i) { words_[word_of(i)] &= ~(std::uint64_t{1} << (i % 64)); }

  // The least member, or `none`.
  [[nodiscard]] std::uint32_t first() const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (words_[i] != 0) return static_cast<std::uint32_t>(i * 64 + std::countr_zero(words_[i]));
    }
    return none;
  }
  [[nodiscard]] bool empty() const { return !intersects(*this); }
  [[nodiscard]] std::uint32_t count() const {
    int total = 0;
    for (const std::uint64_t word : words_) total += std::popcount(word);
    return static_cast<std::uint32_t>(total);
  }
  [[nodiscard]] bool intersects(const Bits& other) const {
    std::uint64_t common = 0;
    for (std::size_t i = 0; i < words_.size() && (Words != 0 || common == 0); ++i)
      common |= words_[i] & other.words_[i];
    return common != 0;
  }
  [[nodiscard]] bool within(const Bits& other) const {
    std::uint64_t extra = 0;
    for (std::size_t i = 0; i < words_.size() && (Words != 0 || extra == 0); ++i) extra |= words_[i] & ~other.words_[i];
    return extra == 0;
  }

  Bits& operator&=(const Bits& other) {
    return combine(other, and_words, [](auto a, auto b) { return a & b; });
  }
  Bits& operator|=(const Bits& other) {
    return combine(other, or_words, [](auto a, auto b) { return a | b; });
  }
  Bits& operator^=(const Bits& other) {
    return combine(other, xor_words, [](auto a, auto b) { return a ^ b; });
  }
  Bits& operator-=(const Bits& other) {
    return combine(other, and_not_words, [](auto a, auto b) { return a & ~b; });
  }
  friend Bits operator&(Bits a, const Bits& b) {
    a &= b;
    return a;
  }
  friend Bits operator|(Bits a, const Bits& b) {
    a |= b;
    return a;
  }
  friend Bits operator-(Bits a, const Bits& b) {
    a -= b;
    return a;
  }
  friend bool operator==(const Bits& a, const Bits& b) = default;

  // Ascending. The set must not change during the loop.
  [[nodiscard]] Iterator begin() const { return Iterator(words_.data(), words_.size()); }
  [[nodiscard]] std::default_sentinel_t end() const { return {}; }
  [[nodiscard]] const std::uint64_t* words() const { return words_.data(); }

 private:
  static std::size_t word_of(std::uint32_t i) { return Words == 1 ? 0 : i / 64; }

  template <class Operation>
  Bits& combine(const Bits& other, [[maybe_unused]] WordKernel kernel, [[maybe_unused]] Operation operation) {
    if constexpr (Words == 0) {
      kernel(words_.data(), other.words_.data(), words_.size());
    } else {
      for (std::size_t i = 0; i < Words; ++i) words_[i] = operation(words_[i], other.words_[i]);
    }
    return *this;
  }

  std::conditional_t<Words == 0, std::vector<std::uint64_t>, std::array<std::uint64_t, Words>> words_{};
};

}  // namespace rainbow
