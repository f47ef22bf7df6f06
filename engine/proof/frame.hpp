// A model as it stands in a proof: which variable each item is, and which constraint each row and cut.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/model.hpp"
#include "proof/proof_file.hpp"

namespace rainbow {

// The sum of coefficient times item is at most the limit. Items are those of some frame.
struct Inequality {
  struct LowerLimit {
    Weight limit;
    ConstraintNumber number;
  };

  [[nodiscard]] Weight coefficient(std::size_t term) const { return coefficients.empty() ? 1 : coefficients[term]; }

  ItemList items;
  std::vector<Weight> coefficients = {};  // empty if all are 1
  Weight limit = 0;
  ConstraintNumber number = 0;
  bool negated = false;                  // The file has it times -1, as "at least".
  std::optional<LowerLimit> lower = {};  // if the file has one on the same sum
};

// The range of a row that stands in the file so. A limit beyond its items is as good as one just beyond them.
[[nodiscard]] Range range_of(const Inequality& row);

// No solution of a frame weighs more than `weight`.
struct ProvedBound {
  Weight weight = 0;
  ConstraintNumber number = 0;
  bool negated = false;
};

// The file's variables come first among its constraints, with x ≥ 0 for each and then x ≤ 1 for each.
struct Proof {
  ProofFile& file;
  std::uint32_t variables;
};

struct Frame {
  // "The weight is at most `limit`", or with `sign` -1 "the weight is at least -`limit`". It is not in the file yet.
  [[nodiscard]] Inequality on_weight(int sign, Weight limit) const;

  Proof proof;
  // By item.
  ItemList variables = {};
  ItemList origins = {};  // in the frame that it is a part of, if any
  std::vector<Weight> weights = {};
  // By row, and then every cut so far. A row's limits may be tighter than its range.
  std::vector<Inequality> constraints = {};
  // The weights are the file's objective times this, or it is 0. Steps can then name it, and need not list it.
  int objective_sign = 0;
};

using FramePointer = std::shared_ptr<Frame>;

// The bound of a frame, as one of the terms that add up to the bound of the frame that it is a part of.
struct Lemma {
  FramePointer frame;
  ProvedBound bound;
  Weight times = 1;
};

// For a model without lower limits whose origins are items and rows of `whole`, with the upper limits of those. Writes
// a step for each row that lacks some of its items. Threads may do this at once.
[[nodiscard]] FramePointer frame_of_part(const Frame& whole, const Model& part, const Context& context);

}  // namespace rainbow
