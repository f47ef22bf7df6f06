// Cuts a tree decomposition into strands: runs of bags for one thread each.
#pragma once

#include "special/width/decomposition.hpp"

namespace rainbow {

// Each bag comes after its children, and subtrees are not interleaved, so few tables are alive at once.
using Strand = std::vector<std::uint32_t>;

// In stages. The strands of one stage need only those of earlier stages.
[[nodiscard]] std::vector<std::vector<Strand>> strands_of(const Decomposition& tree, const Context& context);

}  // namespace rainbow
