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

// Maximize the sum of objective[i] * y[i], with y[0] = 1 and every block positive semidefinite.
//
// An entry of a block is a *form*, a sum of moments with signs. Many entries have the same one.
struct MomentProgram {
  struct Term {
    std::uint32_t moment;
    std::int32_t coefficient;
  };

  struct Block {
    std::size_t first_entry;  // Its lower triangle follows, column by column.
    std::uint32_t order;      // Its lines are by the size of their sets, so those of a lower level come first.
    bool of_item;             // It is that of x_e ≥ 0, and so has no constant.

    [[nodiscard]] std::size_t entry_count() const { return std::size_t{order} * (order + 1) / 2; }
    // Calls visit(entry, row, column).
    template <class Visit>
    void for_each_entry(const Visit& visit) const {
      std::size_t entry = first_entry;
      for (std::uint32_t column = 0; column < order; ++column) {
        for (std::uint32_t row = column; row < order; ++row) visit(entry++, row, column);
      }
    }
  };

  // A moment's set is an earlier one's and one more item. Moment 0 is of the empty set, and moment i + 1 of item i.
  struct Set {
    std::uint32_t rest;
    std::uint32_t item;
    std::uint32_t size;
  };

  [[nodiscard]] std::size_t form_count() const { return form_start.size() - 1; }
  [[nodiscard]] std::span<const Term> form(std::size_t number) const {
    return {terms.data() + form_start[number], terms.data() + form_start[number + 1]};
  }

  std::vector<Set> sets;                           // by moment
  std::vector<double> objective;                   // by moment, in the packing's weights
  std::vector<std::uint32_t> form_start = {0, 0};  // Form 0 is zero.
  std::vector<Term> terms;
  std::vector<Block> blocks;
  std::vector<std::uint32_t> entries;  // the form of each
  std::uint32_t item_count = 0;
  std::uint32_t most_chosen = 0;  // No matching has more items.
};

struct Hierarchy {
  RelaxationKind kind = RelaxationKind::lasserre;
  unsigned level = 1;
  bool literal = false;
  bool in_pieces = true;

  [[nodiscard]] bool is_lovasz_theta() const { return kind == RelaxationKind::theta && level == 1; }
};

struct ProgramSize {
  double bytes = 0;        // for the first-order method
  double projections = 0;  // the seconds that one projection of every block takes
};

// Without building the program. Nothing if it needs more than `most_bytes`, in time about proportional to those.
[[nodiscard]] std::optional<ProgramSize> moment_program_size(const Packing& packing, const Hierarchy& hierarchy,
                                                             double most_bytes, const Context& context);

// For a program that fits.
[[nodiscard]] MomentProgram moment_program(const Packing& packing, const Hierarchy& hierarchy, const Context& context);

// The terms of every entry, as solvers that know nothing of forms take them.
struct SparseTerm {
  std::uint32_t block;
  std::uint32_t row;  // at most the column
  std::uint32_t column;
  std::int32_t coefficient;
};

// By moment, and then in order of block.
[[nodiscard]] std::vector<std::vector<SparseTerm>> terms_by_moment(const MomentProgram& program,
                                                                   const Context& context);

}  // namespace rainbow
