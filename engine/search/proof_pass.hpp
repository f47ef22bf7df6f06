// A proof is the log of a second pass of the search, whose cutoff is what the first pass has found.
#pragma once

#include "model/outcome.hpp"
#include "proof/frame.hpp"
#include "search/techniques.hpp"

namespace rainbow {

struct ProofPass {
  Techniques techniques;
  // Other threads write to the file meanwhile. Else the steps that a limit has made useless are taken out again.
  bool shares_file = false;
};

// Proves that no solution weighs more than `aim`, for any model with its frame. After a limit the bound is higher, and
// nothing is thrown but for lack of memory.
[[nodiscard]] ProvedBound prove_bound(const Model& model, const FramePointer& frame, Weight aim, const ProofPass& pass,
                                      const Context& context);

}  // namespace rainbow
