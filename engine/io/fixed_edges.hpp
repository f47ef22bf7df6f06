// Finds the edges that the rows of a file fix, since repeated rows have become one edge by then.
#pragma once

#include "core/context.hpp"
#include "io/guess/hint.hpp"

namespace rainbow {

// Throws InputFault if two rows of one edge contradict each other.
[[nodiscard]] std::map<EdgeId, bool> find_fixed_edges(const Instance& instance, const std::vector<FixedEdge>& rows,
                                                      bool uncolored, const Context& context);

}  // namespace rainbow
