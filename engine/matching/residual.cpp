// Picks the residual solver for a class.
#include "matching/residual.hpp"

#include "classes/elimination.hpp"
#include "matching/class_residuals.hpp"

namespace rainbow {
namespace {

bool part_is_chordal(const ResidualPart& part, const Budget& budget) {
  const Packing local = subpacking(part.packing, part.items, budget);
  Elimination elimination(local, budget);
  elimination.run();
  return elimination.rest().alive_count() == 0;
}

}  // namespace

std::unique_ptr<ResidualSolver> residual_solver(GraphClass graph_class, const ResidualPart& part,
                                                const Budget& budget) {
  // A chordal part is worth noticing in any class: its solver is the fastest, and its prices prune the branching.
  const auto chordal_or = [&](auto other) {
    return part_is_chordal(part, budget) ? chordal_residual(part, budget) : other(part, budget);
  };
  switch (graph_class) {
    case GraphClass::chordal:
    case GraphClass::cluster:
    case GraphClass::split:
    case GraphClass::threshold:
      return chordal_residual(part, budget);
    case GraphClass::bipartite:
      return chordal_or(bipartite_residual);
    case GraphClass::cograph:
      return chordal_or(cograph_residual);
    case GraphClass::perfect:
      return chordal_or(perfect_residual);
  }
  throw Error("unknown graph class");
}

}  // namespace rainbow
