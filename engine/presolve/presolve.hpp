// Shrinks a model without changing its optimum, and splits what is left into components. rules.hpp has the rules.
#pragma once

#include <vector>

#include "model/known_solution.hpp"

namespace rainbow {

// Each rule is right without the others.
struct PresolveRules {
  bool simplicial = true;
  bool heavy = true;
  bool domination = true;
  bool implied_rows = true;
  // Propagation, and fixing by the sign of a weight, are always on, except that a proof cannot follow the first.
  bool propagation = true;

  [[nodiscard]] static PresolveRules all_if(bool enabled) { return {enabled, enabled, enabled, enabled}; }
  // Those that need no step in a proof. The model must have no lower limits.
  [[nodiscard]] static PresolveRules for_a_proof() { return {false, false, false, true, false}; }
};

// What the rules work on.
struct Presolved {
  Presolved(const Model& model, const Context& context);

  RowIndex rows;
  Domain domain;
  Buffer<Weight> weights;
  Weight handed_over = 0;  // by the simplicial items
  ItemList simplicial;     // Each joins a solution if it fits, the last first.
  bool impossible = false;
  KnownThroughPresolve known;
};

class Presolve {
 public:
  // Keeps the reference to the model.
  Presolve(const Model& model, PresolveRules rules, const Context& context);

  // There is no solution, and the rest means nothing.
  [[nodiscard]] bool impossible() const { return impossible_; }
  // The model's optimum less that of the components together.
  [[nodiscard]] Weight offset() const { return offset_; }
  // Origins are positions in the model. Without lower limits their weights are positive, and each item has a row.
  [[nodiscard]] std::vector<Model> take_components() { return std::move(components_); }
  // From the origins of a solution of each component, a solution of the model that weighs at least offset() more.
  [[nodiscard]] ItemList postsolve(ItemList items) const;

 private:
  const Model& model_;
  std::vector<Model> components_;
  Weight offset_ = 0;
  ItemList taken_;
  ItemList simplicial_;
  bool impossible_ = false;
};

}  // namespace rainbow
