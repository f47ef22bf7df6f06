// Dynamic programming over a tree decomposition for rows of any capacity, and for counting.
//
// A bag's table has an entry for each way to load the rows of its scope that some matching below it has, with the best
// weight of those. An entry is dropped if one with less in a row does better. The matchings themselves are kept as a
// circuit: one for each entry, or all that come within `margin` of its best.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/width/decomposition.hpp"
#include "matching/width/load_table.hpp"

namespace rainbow {

struct TabledMatchings {
  Circuit circuit;
  Circuit::Node root = Circuit::empty;
  Weight best = no_matching;
  bool complete = false;  // False if a table grew too large, or a limit came.
};

// The margin that keeps one matching.
inline constexpr Weight one_matching = -1;

// For a capacitated packing without an exact size. The root holds each matching within the margin of the optimum once,
// and perhaps some lighter ones.
[[nodiscard]] Steps fill_load_tables(const Packing& packing, const Decomposition& tree, Weight margin,
                                     const Context& context, TabledMatchings& result);

// Settles `best`, unless a table grows too large.
[[nodiscard]] Steps solve_by_load_tables(const Packing& packing, const Decomposition& tree, const Context& context,
                                         Outcome& best);

// A rough guess, since it is not known which entries there will be.
[[nodiscard]] Work load_tables_work(const Packing& packing, const Decomposition& tree);

}  // namespace rainbow
