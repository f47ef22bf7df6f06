// The optimum of a network, by successive shortest paths.
//
// Each node has a potential, which is the sum of the duals of its row and those around it. An arc that gains against
// the potentials is full, and one that loses is at its least. The nodes start out of balance, and each path, by
// Dijkstra's algorithm, carries a surplus to the nearest node that lacks some, or to the ground. The ground takes and
// gives any amount, so most searches stay local.
#pragma once

#include "core/steps.hpp"
#include "relax/dual_bound.hpp"
#include "special/flow/network.hpp"

namespace rainbow {

struct FlowResult {
  bool finished = false;  // False after a limit.
  bool feasible = false;
  ItemList items;
  Duals duals;  // by row; they prove the optimum, unless the size came first
};

// With `most_items_first`, the result is the heaviest of the largest solutions. The references must outlast the steps.
[[nodiscard]] Steps solve_network(const Model& model, const Network& network, bool most_items_first,
                                  const Context& context, FlowResult& result);

}  // namespace rainbow
