#include "relax/simplex/basis_inverse.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/word_kernels.hpp"

namespace rainbow {
namespace {

using Doubles = double __attribute__((vector_size(32), aligned(8)));

[[gnu::always_inline]] inline double add_and_measure(double* target, double factor, const double* source,
                                                     std::size_t length) {
  struct Half {
    Doubles squares{};
  };
  std::array<Half, 2> halves;
  for (std::size_t at = 0; at < length; at += 8) {
    for (std::size_t half = 0; half < 2; ++half) {
      Doubles& sum = *reinterpret_cast<Doubles*>(target + at + 4 * half);
      sum += factor * *reinterpret_cast<const Doubles*>(source + at + 4 * half);
      halves[half].squares += sum * sum;
    }
  }
  const Doubles both = halves[0].squares + halves[1].squares;
  return both[0] + both[1] + both[2] + both[3];
}

double plain_add(double* target, double factor, const double* source, std::size_t length) {
  return add_and_measure(target, factor, source, length);
}
#if defined(__x86_64__)
[[gnu::target("avx2")]] double avx2_add(double* target, double factor, const double* source, std::size_t length) {
  return add_and_measure(target, factor, source, length);
}
#else
constexpr auto avx2_add = plain_add;
#endif

}  // namespace

double BasisInverse::add_multiple(std::span<double> target, double factor, std::span<const double> source) {
  static const auto add = best_instruction_set() == InstructionSet::avx2 ? avx2_add : plain_add;
  return add(target.data(), factor, source.data(), source.size());
}

double BasisInverse::dot(std::span<const double> a, std::span<const double> b) {
  std::array<double, lanes> sums{};
  for (std::size_t at = 0; at < a.size(); at += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += a[at + lane] * b[at + lane];
  }
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

BasisInverse& BasisInverse::operator=(const BasisInverse& other) {
  if (this == &other) return *this;
  columns = other.columns;
  rows = other.rows;
  norms = other.norms;
  updates = other.updates;
  stride_ = std::max(stride_, padded(rows.size()));
  entries_.resize(stride_ * stride_);
  for (std::size_t at = 0; at < columns.size(); ++at) std::ranges::copy(other.line(at), &entries_[at * stride_]);
  return *this;
}

void BasisInverse::add_row(std::uint32_t row) {
  const std::size_t length = rows.size();
  if (length == stride_) {
    const std::size_t wider = padded(stride_ + stride_ / 4 + 1);
    Buffer<double> entries(wider * wider);
    for (std::size_t at = 0; at < columns.size(); ++at) std::ranges::copy(line(at), &entries[at * wider]);
    entries_ = std::move(entries);
    stride_ = wider;
  }
  for (std::size_t at = 0; at < columns.size() && length % lanes == 0; ++at)
    std::fill_n(&entries_[at * stride_ + length], lanes, 0.0);
  rows.push_back(row);
}

void BasisInverse::remove_row(std::size_t at) {
  const std::size_t last = rows.size() - 1;
  for (std::size_t start = 0; start < columns.size() * stride_; start += stride_) {
    entries_[start + at] = entries_[start + last];
    entries_[start + last] = 0;
  }
  rows[at] = rows[last];
  rows.pop_back();
}

void BasisInverse::add_line(std::uint32_t column, double factor, std::span<const double> entries) {
  std::fill_n(&entries_[columns.size() * stride_], entries.size(), 0.0);
  columns.push_back(column);
  norms.push_back(0);
  add_to_line(columns.size() - 1, factor, entries);
}

void BasisInverse::remove_line(std::size_t at) {
  if (at + 1 < columns.size()) std::ranges::copy(line(columns.size() - 1), &entries_[at * stride_]);
  columns[at] = columns.back();
  norms[at] = norms.back();
  columns.pop_back();
  norms.pop_back();
}

void BasisInverse::add_to_line(std::size_t at, double factor, std::span<const double> entries) {
  norms[at] = add_multiple({&entries_[at * stride_], entries.size()}, factor, entries);
}

}  // namespace rainbow
