// Prices from Edmonds' algorithm, for a frame that is an ordinary graph but for a few rows. Each blossom becomes a cut.
#pragma once

#include "proof/prices.hpp"

namespace rainbow {

// Nothing if the frame is not of that kind. Otherwise it gets those cuts, and its LP will start from these prices.
[[nodiscard]] std::optional<Prices> price_as_ordinary_graph(Frame& frame, Weight aim, Sum& sum, const Context& context);

}  // namespace rainbow
