// Settles a model that is a network.
#pragma once

#include "model/outcome.hpp"
#include "proof/frame.hpp"
#include "special/flow/flow.hpp"

namespace rainbow {

// With a frame, the flow's duals are the reason. It cannot give one for infeasibility, and then leaves `best` open.
[[nodiscard]] Steps solve_by_flow(const Model& model, Network network, const Context& context, Outcome& best,
                                  FramePointer frame = {});

// Whether it is worth asking network_of(). A small unit model is easy anyway.
[[nodiscard]] bool may_suit_flow(const Model& model);

}  // namespace rainbow
