// Checks the weights, the value and the bound that a result claims for its edges.
#pragma once

#include <span>

#include "rainbow/verify.hpp"

namespace rainbow::verify {

// Where weights were rounded to fit, a claim of optimality may be off by this share. It is wider than what solve keeps
// to, since stored results have only 12 digits of their largest weight.
inline constexpr double claim_tolerance = 1e-6;

// Such as 'a'-'b' of color 'red'.
[[nodiscard]] std::string claimed_edge_text(const ClaimedEdge& edge);

// `edges` are the claim's, in its order. Throws Error on a malformed number.
[[nodiscard]] std::optional<std::string> fault_in_weights(const Instance& instance, const MatchingClaim& claim,
                                                          std::span<const EdgeId> edges, const Context& context);

}  // namespace rainbow::verify
