// The semidefinite programs of theta and Lasserre, whose variables y_I are the moments of sets of items.
//
// Definition 2 forces y_I = 0 unless I is a rainbow matching, so only matchings index anything. Then:
//  - in the slack matrix of a row, a matching that uses the row has a zero line;
//  - in that of x_e ≥ 0, a matching that conflicts with e has a zero line, and one that holds e repeats another;
//  - the matrices of x_e ≤ 1, of a row within another, and the moment matrix itself are sums of those that remain.
// What is left has an interior point, which the literal program lacks.
#pragma once

#include "rainbow/bound.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// Maximize the sum of objective[i] * y[i], with every block positive semidefinite.
struct MomentProgram {
  static constexpr std::uint32_t constant = none;

  struct Term {
    std::uint32_t variable;  // or `constant`
    std::uint32_t block;
    std::uint32_t row;  // at most the column
    std::uint32_t column;
    std::int32_t coefficient;
  };

  std::vector<double> objective;  // the items' own variables come first
  std::vector<std::uint32_t> block_sizes;
  std::vector<Term> terms;  // by variable, then by block, with the constants last
};

struct Hierarchy {
  RelaxationKind kind = RelaxationKind::lasserre;
  unsigned level = 1;
  bool literal = false;
};

// Whether the solver would need at most `bytes`, in time about proportional to what would.
[[nodiscard]] bool moment_program_fits(const Packing& packing, const Hierarchy& hierarchy, double bytes,
                                       const Budget& budget);

// For a program that fits. The objective is in the packing's weights.
[[nodiscard]] MomentProgram moment_program(const Packing& packing, const Hierarchy& hierarchy, const Budget& budget);

}  // namespace rainbow
