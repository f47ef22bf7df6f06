// Theta and Lasserre of a packing whose weights are positive.
//
// Each connected part first gets a good matching and its LP, which is the lowest rung of the ladder. Those that this
// does not settle climb on in a child process.
#pragma once

#include "relaxation/linear_relaxation.hpp"
#include "relaxation/semidefinite/ladder.hpp"

namespace rainbow {

// A program would not fit in memory. The message names the highest level that would.
class TooLarge : public Error {
 public:
  using Error::Error;
};

// Throws Error on options that make no sense.
[[nodiscard]] LadderPlan ladder_plan(const BoundOptions& options, const Context& context);

// `on_bounds` takes the weight of a matching and a proved bound, whenever either improves. Throws Stopped at a limit,
// TooLarge and SolverFailure.
[[nodiscard]] Fractional semidefinite_relaxation(const Packing& packing, const LadderPlan& plan,
                                                 const std::string& worker, const Context& context,
                                                 const std::function<void(Weight, double)>& on_bounds);

// The program of each part, for another solver. Throws TooLarge and Stopped.
[[nodiscard]] std::vector<MomentProgram> moment_programs(const Packing& packing, const LadderPlan& plan,
                                                         const Context& context);

}  // namespace rainbow
