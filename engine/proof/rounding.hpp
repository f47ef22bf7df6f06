// The steps that divide a sum of rows and round it down: zero-half cuts, and parity.
#pragma once

#include "proof/prices.hpp"

namespace rainbow {

// For a sum without a negative coefficient.
[[nodiscard]] Inequality divide_and_round(Sum& sum, Exact divisor);

// The cut comes from separate_zero_half(), for the frame's present constraints.
[[nodiscard]] Inequality derive_zero_half(const Frame& frame, const Cut& cut, Sum& sum);

// A contradiction, if the rows that the prices force to be full cannot all be so. See parity.hpp.
[[nodiscard]] std::optional<ConstraintNumber> refute_by_parity(const Frame& frame, const Prices& prices,
                                                               const Inequality& goal, Sum& sum,
                                                               const Context& context);

}  // namespace rainbow
