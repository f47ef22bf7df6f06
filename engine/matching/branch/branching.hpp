// Maximum weight matching by branching over φ (Theorem 5, Remark 5).
//
// φ picks one edge, or none, from each deleted color; what is compatible with it lies in the class and is solved
// directly. φ grows one color at a time, conflicting edges are dropped at once, and only the components of the residual
// graph that a choice touches are solved again. Their dual prices bound whole subtrees.
#pragma once

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {

// `groups` has, for each item, its deleted color or `none`. The items of a group must conflict with each other, and
// those of no group must induce a graph of the class. Without `prune` it solves every φ from scratch.
[[nodiscard]] Steps branch_over_groups(Packing packing, std::vector<std::uint32_t> groups, GraphClass graph_class,
                                       bool prune, const Context& context, Outcome& best);

}  // namespace rainbow
