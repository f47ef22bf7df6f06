// One round of looking for cuts: what every separator gets, and the choice among what they find.
#pragma once

#include <span>
#include <vector>

#include "core/steps.hpp"
#include "model/cuts.hpp"

namespace rainbow {

struct Separation {
  const Model& model;
  const RowIndex& rows;
  const CutPool& pool;
  std::span<const double> values;  // by item
  std::size_t wanted;              // So many will be kept at most.
  std::uint64_t seed;
  const Context& context;
  bool is_for_a_proof = false;  // Each cut then needs its `summed`.
  std::vector<Cut> found = {};
  Work work = 0;
};

// A shallower cut moves the bound by less than its error.
inline constexpr double least_violation = 0.02;

// Runs every separator, and leaves in `found` the deepest cuts, the deepest first.
void separate(Separation& separation);

}  // namespace rainbow
