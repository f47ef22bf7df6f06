// The verifier's own membership tests. All of them throw Stopped at a limit.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "rainbow/structure.hpp"
#include "verify/clique_graph.hpp"

namespace rainbow::verify {

// Why a graph is outside a class, or nothing.
using Reason = std::optional<std::string>;

[[nodiscard]] Reason why_not_chordal(const CliqueGraph& graph);
[[nodiscard]] Reason why_not_perfect(const CliqueGraph& graph);
[[nodiscard]] Reason why_not_bipartite(const CliqueGraph& graph);
[[nodiscard]] Reason why_not_cluster(const CliqueGraph& graph);
[[nodiscard]] Reason why_not_cograph(const CliqueGraph& graph);
[[nodiscard]] Reason why_not_split(const CliqueGraph& graph);
[[nodiscard]] Reason why_not_threshold(const CliqueGraph& graph);
// Throws Error if one of the graphs is malformed.
[[nodiscard]] Reason why_not_free_of(const CliqueGraph& graph, std::span<const SmallGraph> forbidden);

// What remains when simplicial nodes are removed until there is none.
[[nodiscard]] Nodes without_simplicial(const CliqueGraph& graph);

// The length of an odd hole, or of an odd antihole of seven or more nodes, through a node; or 0.
[[nodiscard]] std::size_t odd_hole_through(const CliqueGraph& graph, Id node);
[[nodiscard]] std::size_t odd_antihole_through(const CliqueGraph& graph, Id node);

}  // namespace rainbow::verify
