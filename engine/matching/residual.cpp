#include "matching/residual.hpp"

namespace rainbow {

std::unique_ptr<ResidualSolver> residual_solver(GraphClass /*graph_class*/, const ResidualPart& part,
                                                const Budget& budget) {
  return chordal_residual(part, budget);
}

}  // namespace rainbow
