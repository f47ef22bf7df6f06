// Dynamic programming over a tree decomposition for rows of any range, and for counting.
//
// A bag's table has an entry for each way to load the rows of its scope that some solution below it has, with the best
// weight of those. An entry is dropped if one with less in a row does better. The solutions themselves are kept as a
// circuit: one for each entry, or all that come within `margin` of its best.
#pragma once

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "special/width/decomposition.hpp"
#include "special/width/load_table.hpp"

namespace rainbow {

struct TabledSolutions {
  Circuit circuit;
  Circuit::Node root = Circuit::empty;
  Weight best = no_solution;
  bool complete = false;  // False if a table grew too large, or a limit came.
};

// The margin that keeps one solution.
inline constexpr Weight one_solution = -1;

// The root holds each solution within the margin of the optimum once,
// and perhaps some lighter ones.
[[nodiscard]] Steps fill_load_tables(const Model& model, const Decomposition& tree, Weight margin,
                                     const Context& context, TabledSolutions& result);

// Settles `best`, unless a table grows too large.
[[nodiscard]] Steps solve_by_load_tables(const Model& model, const Decomposition& tree, const Context& context,
                                         Outcome& best);

// A rough guess, since it is not known which entries there will be.
[[nodiscard]] Work load_tables_work(const Model& model, const Decomposition& tree);

}  // namespace rainbow
