// Why no matching meets the lower limits of a Problem, in the instance's own labels.
#pragma once

#include <optional>
#include <string>

#include "core/context.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// A cause that shows in the totals, or at one vertex.
[[nodiscard]] std::optional<std::string> obstacle_by_counting(const Instance& instance, const Problem& problem);

// For a problem without such a cause. Nothing if the size is to be the greatest, or is free.
[[nodiscard]] std::optional<std::uint32_t> size_asked_for(const Instance& instance, const Problem& problem);

// For a problem that a search has found infeasible, perhaps as it allows at most `most_edges`. It names a set of
// vertices that cannot be served, if there is a simple one. Does not throw at a limit.
[[nodiscard]] std::string obstacle_after_search(const Instance& instance, const Problem& problem,
                                                std::optional<std::int64_t> most_edges, const Context& context);

}  // namespace rainbow
