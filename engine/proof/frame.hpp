// A packing whose constraints stand in the proof. The first frame is the whole model; narrowing makes smaller ones.
#pragma once

#include "lp/cut.hpp"
#include "proof/proof_file.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// The sum of coefficient times item is at most the limit. Items are those of some frame.
struct Inequality {
  [[nodiscard]] Weight coefficient(std::size_t term) const { return coefficients.empty() ? 1 : coefficients[term]; }

  ItemList items;
  std::vector<Weight> coefficients = {};  // empty if all are 1
  Weight limit = 0;
  ConstraintNumber number = 0;
  bool negated = false;  // The file has it times -1, as "at least".
  // If the sum is also at least the limit, the constraint that says so. It is then *exact*.
  std::optional<ConstraintNumber> reverse = {};
};

// No matching of a frame weighs more than `weight`.
struct ProvedBound {
  Weight weight = 0;
  ConstraintNumber number = 0;
  bool negated = false;
};

struct Frame {
  // Origins are edges, and so variables. Its exact size may be only a limit; the constraints tell.
  Packing packing;
  // By row of the LP: those of the packing, then the size if it has one, then cuts.
  std::vector<Inequality> constraints;
  // The weights are the file's objective times this, or it is 0. Steps can then name it, and need not list it.
  int objective_sign = 0;
  const Instance* instance = nullptr;  // if item i is its edge i
  // Where the LP starts, by constraint and by item. Empty for nothing.
  std::vector<double> first_duals = {};
  std::vector<double> first_values = {};

  [[nodiscard]] std::uint32_t first_cut() const { return packing.row_end + (packing.exact_size ? 1 : 0); }
  // The constraints after the packing's rows, as the LP takes them.
  [[nodiscard]] std::vector<Cut> lp_cuts() const;
  // "The weight is at most `limit`", or with `sign` -1 "the weight is at least -`limit`". It is not in the file yet.
  [[nodiscard]] Inequality on_weight(int sign, Weight limit) const;
};

}  // namespace rainbow
