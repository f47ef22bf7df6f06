#include "special/width/table_kernel.hpp"

#include <array>
#include <bit>
#include <limits>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace rainbow {
namespace {

// The rows that tell one vector of a pass from another.
template <class Entry>
std::uint32_t counted_rows(const TablePass<Entry>& pass) {
  return ((1U << pass.width) - 1) & ~(lanes<Entry> - 1) & ~pass.taken;
}

// Where a pass is in both tables. How far they move depends only on the lowest bit of the next vector's number.
struct Cursor {
  template <class Entry>
  Cursor(const TablePass<Entry>& pass, std::size_t first) : target(pass.taken & ~(lanes<Entry> - 1)) {
    std::ptrdiff_t target_below = 0;
    std::ptrdiff_t source_below = 0;
    std::size_t digit = 0;
    for (std::uint32_t rows = counted_rows(pass); rows != 0; rows &= rows - 1, ++digit) {
      const std::uint32_t row = rows & -rows;
      const std::ptrdiff_t in_source =
          (pass.source_rows & row) != 0 ? 1 << std::popcount(pass.source_rows & (row - 1)) : 0;
      moves[digit] = {row - target_below, in_source - source_below};
      target_below += row;
      source_below += in_source;
      if ((first >> digit & 1) == 0) continue;
      target += row;
      source += in_source;
    }
    moves[digit] = {};
  }

  void move_to(std::size_t next) {
    const auto& move = moves[std::countr_zero(next)];
    target += move[0];
    source += move[1];
  }

  std::ptrdiff_t target;
  std::ptrdiff_t source = 0;
  std::array<std::array<std::ptrdiff_t, 2>, 32> moves;
};

// By the source's rows and the taken rows within a vector: the 32-bit word that each word of the target comes from.
template <class Entry>
constexpr auto shuffles = [] {
  constexpr std::uint32_t words = sizeof(Entry) / 4;
  std::array<std::array<std::array<std::uint32_t, 8>, lanes<Entry>>, lanes<Entry>> all{};
  for (std::uint32_t rows = 0; rows < lanes<Entry>; ++rows) {
    for (std::uint32_t taken = 0; taken < lanes<Entry>; ++taken) {
      for (std::uint32_t word = 0; word < 8; ++word)
        all[rows][taken][word] = restricted(word / words & ~taken, rows) * words + word % words;
    }
  }
  return all;
}();

// A lane whose set lacks a taken row gets a gain that can never win.
template <class Entry>
std::array<Entry, lanes<Entry>> gains_of(const TablePass<Entry>& pass) {
  std::array<Entry, lanes<Entry>> gains;
  for (std::uint32_t lane = 0; lane < lanes<Entry>; ++lane)
    gains[lane] = (pass.taken % lanes<Entry> & ~lane) == 0 ? pass.gain : std::numeric_limits<Entry>::min() / 2;
  return gains;
}

template <class Entry>
void pass_scalar(const TablePass<Entry>& pass, std::size_t first, std::size_t end) {
  constexpr std::uint32_t words = sizeof(Entry) / 4;
  const auto& shuffle = shuffles<Entry>[pass.source_rows % lanes<Entry>][pass.taken % lanes<Entry>];
  const auto gains = gains_of(pass);
  Cursor cursor(pass, first);
  for (std::size_t at = first; at < end; cursor.move_to(++at)) {
    std::uint8_t rose = 0;
    for (std::uint32_t lane = 0; lane < lanes<Entry>; ++lane) {
      Entry& entry = pass.target[cursor.target + lane];
      const Entry rival = pass.source[cursor.source + shuffle[lane * words] / words] + gains[lane];
      if (pass.rose != nullptr && rival <= entry) continue;
      entry = rival;
      rose |= 1U << lane;
    }
    if (pass.rose != nullptr) pass.rose[at] = rose;
  }
}

#if defined(__x86_64__)
[[gnu::target("avx2")]] inline __m256i load_vector(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

template <class Entry, bool Compare>
[[gnu::target("avx2")]] void pass_avx2(const TablePass<Entry>& pass, std::size_t first, std::size_t end) {
  constexpr bool narrow = sizeof(Entry) == 4;
  const __m256i shuffle = load_vector(&shuffles<Entry>[pass.source_rows % lanes<Entry>][pass.taken % lanes<Entry>]);
  const __m256i gains = load_vector(gains_of(pass).data());
  Entry* const target = pass.target;
  const Entry* const source = pass.source;
  std::uint8_t* const rose = pass.rose;
  const Cursor start(pass, first);
  // Copies of the offsets, which the compiler would otherwise keep in memory.
  std::ptrdiff_t to = start.target;
  std::ptrdiff_t from = start.source;
  for (std::size_t at = first; at < end;) {
    __m256i value = _mm256_permutevar8x32_epi32(load_vector(source + from), shuffle);
    value = narrow ? _mm256_add_epi32(value, gains) : _mm256_add_epi64(value, gains);
    if constexpr (Compare) {
      const __m256i old = load_vector(target + to);
      const __m256i higher = narrow ? _mm256_cmpgt_epi32(value, old) : _mm256_cmpgt_epi64(value, old);
      value = narrow ? _mm256_max_epi32(value, old) : _mm256_blendv_epi8(old, value, higher);
      rose[at] =
          narrow ? _mm256_movemask_ps(_mm256_castsi256_ps(higher)) : _mm256_movemask_pd(_mm256_castsi256_pd(higher));
    }
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(target + to), value);
    const auto& move = start.moves[std::countr_zero(++at)];
    to += move[0];
    from += move[1];
  }
}
#endif

}  // namespace

template <class Entry>
std::size_t TablePass<Entry>::vectors() const {
  return std::size_t{1} << std::popcount(counted_rows(*this));
}

template <class Entry>
void TablePass<Entry>::run(std::size_t first, std::size_t end, [[maybe_unused]] InstructionSet instructions) const {
#if defined(__x86_64__)
  if (instructions == InstructionSet::avx2)
    return rose != nullptr ? pass_avx2<Entry, true>(*this, first, end) : pass_avx2<Entry, false>(*this, first, end);
#endif
  pass_scalar(*this, first, end);
}

template <class Entry>
bool TablePass<Entry>::raised(std::uint32_t set) const {
  return (taken & ~set) == 0 && (rose[restricted(set, counted_rows(*this))] >> set % lanes<Entry> & 1) != 0;
}

template struct TablePass<std::int32_t>;
template struct TablePass<std::int64_t>;

}  // namespace rainbow
