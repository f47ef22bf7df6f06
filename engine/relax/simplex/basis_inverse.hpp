// A basis of the simplex method, as the dense inverse of its *kernel*: the basic columns, in the rows that are tight.
//
// A row with slack costs nothing here, so this suits programs of any size in which a few hundred rows are tight.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/buffer.hpp"

namespace rainbow {

// It has a *line* for each basic column, with an entry for each tight row. Lines are padded with zeros.
class BasisInverse {
 public:
  BasisInverse() = default;
  // It takes no more memory than it needs.
  BasisInverse(const BasisInverse& other) { *this = other; }
  BasisInverse& operator=(const BasisInverse& other);

  std::vector<std::uint32_t> columns;  // by line
  std::vector<std::uint32_t> rows;     // by entry
  std::vector<double> norms;           // by line, squared
  std::uint32_t updates = 0;           // since it was empty; each adds some error

  [[nodiscard]] std::span<const double> line(std::size_t at) const {
    return {&entries_[at * stride_], padded(rows.size())};
  }
  [[nodiscard]] static std::size_t padded(std::size_t length) { return (length + lanes - 1) / lanes * lanes; }

  // A new row starts with zeros, and one that is removed must have only zeros. The last takes its place.
  void add_row(std::uint32_t row);
  void remove_row(std::size_t at);
  void add_line(std::uint32_t column, double factor, std::span<const double> entries);
  void remove_line(std::size_t at);
  void add_to_line(std::size_t at, double factor, std::span<const double> entries);

  // Both take padded vectors. The first adds a multiple of one to the other, and returns the squared norm of the sum.
  static double add_multiple(std::span<double> target, double factor, std::span<const double> source);
  [[nodiscard]] static double dot(std::span<const double> a, std::span<const double> b);

 private:
  static constexpr std::size_t lanes = 8;

  std::size_t stride_ = 0;
  Buffer<double> entries_;  // `stride_` lines
};

}  // namespace rainbow
