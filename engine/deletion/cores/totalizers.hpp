// Literals that are forced true once at least so many of some others are. Each count is encoded when it is first asked
// for (Martins, Joshi, Manquinho and Lynce, "Incremental cardinality constraints for MaxSAT", 2014).
#pragma once

#include <vector>

#include "special/sat_solver.hpp"

namespace rainbow {

class Totalizers {
 public:
  using Id = std::size_t;

  explicit Totalizers(SatSolver& solver) : solver_(solver) {}

  // For one or more literals.
  [[nodiscard]] Id add(std::span<const Literal> inputs);
  [[nodiscard]] std::size_t input_count(Id id) const { return nodes_[id].inputs; }
  // For a count from 1 to that of the inputs.
  [[nodiscard]] Literal at_least(Id id, std::size_t count);

 private:
  struct Node {
    std::size_t inputs;
    std::vector<Literal> outputs;  // for the counts 1, 2, ...
    Id left = 0;
    Id right = 0;
  };

  SatSolver& solver_;
  std::vector<Node> nodes_;
};

}  // namespace rainbow
