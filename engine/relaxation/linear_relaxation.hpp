// The linear relaxations of a packing whose weights are positive.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

// In the packing's weights.
struct Fractional {
  double value = 0;
  double accuracy = 0;
  std::vector<double> point;  // by item
  double bound = 0;           // proved, on the relaxation and so on every matching
};

// The natural LP, or with `cliques` that of all clique inequalities, which are separated lazily. `on_bound` takes the
// proved bound of each round. Throws Stopped at a limit, and SolverFailure.
[[nodiscard]] Fractional linear_relaxation(const Packing& packing, bool cliques, const Context& context,
                                           const std::function<void(double)>& on_bound);

}  // namespace rainbow
