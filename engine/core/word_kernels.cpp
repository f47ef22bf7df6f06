#include "core/word_kernels.hpp"

#include <bit>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// The loader picks among clones before ThreadSanitizer's runtime is ready, so that build has the plain loops alone.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define RAINBOW_VECTOR_CLONES [[gnu::target_clones("default", "avx2")]]
#else
#define RAINBOW_VECTOR_CLONES
#endif

namespace rainbow {
namespace {

template <std::size_t Words>
bool is_clique_scalar(const std::uint64_t* rows, const std::uint64_t* set) {
  for (std::size_t at = 0; at < Words; ++at) {
    for (std::uint64_t word = set[at]; word != 0; word &= word - 1) {
      const std::uint64_t* row = rows + (at * 64 + std::countr_zero(word)) * Words;
      for (std::size_t i = 0; i < Words; ++i) {
        if ((set[i] & ~row[i]) != 0) return false;
      }
    }
  }
  return true;
}

#if defined(__x86_64__)
template <std::size_t Words>
[[gnu::target("avx2")]] bool is_clique_avx2(const std::uint64_t* rows, const std::uint64_t* set) {
  const auto* lanes = reinterpret_cast<const __m256i*>(set);
  const __m256i low = _mm256_loadu_si256(lanes);
  const __m256i high = _mm256_loadu_si256(lanes + Words / 4 - 1);
  for (std::size_t at = 0; at < Words; ++at) {
    for (std::uint64_t word = set[at]; word != 0; word &= word - 1) {
      const auto* row = reinterpret_cast<const __m256i*>(rows + (at * 64 + std::countr_zero(word)) * Words);
      if (_mm256_testc_si256(_mm256_loadu_si256(row), low) == 0) return false;
      if (Words == 8 && _mm256_testc_si256(_mm256_loadu_si256(row + 1), high) == 0) return false;
    }
  }
  return true;
}
#endif

}  // namespace

RAINBOW_VECTOR_CLONES void and_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) target[i] &= source[i];
}

RAINBOW_VECTOR_CLONES void or_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) target[i] |= source[i];
}

RAINBOW_VECTOR_CLONES void xor_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) target[i] ^= source[i];
}

RAINBOW_VECTOR_CLONES void and_not_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) target[i] &= ~source[i];
}

InstructionSet best_instruction_set() {
#if defined(__x86_64__)

  if (__builtin_cpu_supports("avx2")) return InstructionSet::avx2;
#endif
  return InstructionSet::scalar;
}

CliqueKernel clique_kernel(std::size_t words, [[maybe_unused]] InstructionSet instructions) {
#if defined(__x86_64__)

  if (instructions != InstructionSet::scalar) return words == 8 ? is_clique_avx2<8> : is_clique_avx2<4>;
#endif
  return words == 8 ? is_clique_scalar<8> : is_clique_scalar<4>;
}

}  // namespace rainbow
