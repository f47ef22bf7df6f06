// Maximum weight stable sets in what is left of the conflict graph once the deleted colors are gone (H - S(F)).
//
// A solver prepares once for a part of that graph, and then answers for any induced subgraph that a choice φ leaves.
#pragma once

#include <memory>

#include "rainbow/structure.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// One thread's side of the questions.
struct ResidualQuery {
  std::vector<std::uint32_t> blocked;  // by row: items in a row above zero are left out
  // By row. A solver may set those of its own rows, so that blocking more rows loses at least the sum of their prices.
  std::vector<Weight> prices;
  std::vector<Weight> scratch;

  [[nodiscard]] bool allows(const std::array<std::uint32_t, 3>& rows) const {
    return (blocked[rows[0]] | blocked[rows[1]] | blocked[rows[2]]) == 0;
  }
  [[nodiscard]] bool allows(const Packing& packing, std::uint32_t item) const {
    std::uint32_t blocks = 0;
    packing.for_each_row(item, [&](std::uint32_t row) { blocks |= blocked[row]; });
    return blocks == 0;
  }
};

class ResidualSolver {
 public:
  virtual ~ResidualSolver() = default;

  // The greatest weight. Appends a set of that weight to `matching`, if given. May throw Stopped.
  virtual Weight solve(ResidualQuery& query, ItemList* matching) const = 0;
};

// Items of a packing that induce a graph of the class.
struct ResidualPart {
  const Packing& packing;
  const ItemList& items;
  const std::vector<bool>& contested;  // the rows that φ may block
};

[[nodiscard]] std::unique_ptr<ResidualSolver> residual_solver(GraphClass graph_class, const ResidualPart& part,
                                                              const Context& context);

}  // namespace rainbow
