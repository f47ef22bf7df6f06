// Picks the residual solver for a class.
#include "matching/branch/residual.hpp"

#include <stdexcept>

#include "matching/branch/class_residuals.hpp"

namespace rainbow {

std::unique_ptr<ResidualSolver> residual_solver(GraphClass graph_class, const ResidualPart& part,
                                                const Context& context) {
  // A chordal part is worth noticing in any class: its solver is the fastest, and its prices prune the branching.
  if (auto solver = chordal_residual(part, context)) return solver;
  switch (graph_class) {
    case GraphClass::chordal:
    case GraphClass::cluster:
    case GraphClass::split:
    case GraphClass::threshold:
      throw std::logic_error("the residual graph is not chordal");
    case GraphClass::bipartite:
      return bipartite_residual(part, context);
    case GraphClass::cograph:
      return cograph_residual(part, context);
    case GraphClass::perfect:
      return perfect_residual(part, context);
  }
  throw Error("unknown graph class");
}

}  // namespace rainbow
