// A careful partition of a graph into few cliques, of each of which a cover misses one vertex at most.
#pragma once

#include "core/context.hpp"
#include "deletion/cover/set_system.hpp"

namespace rainbow {

using Cliques = std::vector<std::vector<std::uint32_t>>;

// Too slow for every node of a search. May throw Stopped.
[[nodiscard]] Cliques clique_partition(const SetSystem& pairs, const Context& context);

}  // namespace rainbow
