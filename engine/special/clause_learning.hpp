// Looks for any solution at all by clause learning, for models in which that is the hard part.
#pragma once

#include <optional>

#include "core/steps.hpp"
#include "model/model.hpp"

namespace rainbow {

// Whether its limits are small enough to be written as clauses.
[[nodiscard]] bool suits_clause_learning(const Model& model, const RowIndex& rows);

struct SatResult {
  bool finished = false;
  std::optional<ItemList> solution;
};

[[nodiscard]] Steps find_by_clause_learning(const Model& model, const Context& context, SatResult& result);

}  // namespace rainbow
