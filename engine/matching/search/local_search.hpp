// Finds heavy matchings by small changes to one. It proves nothing.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"

namespace rainbow {

class LocalSearch {
 public:
  static constexpr Work work_of_a_look = 16;

  virtual ~LocalSearch() = default;

  // The matching need not meet the equalities.
  virtual void start_from(const ItemList& matching) = 0;
  // From now on it works on the rows of positive dual, which are those that an optimum needs filled. The dual of an
  // exact size follows those of the rows.
  virtual void focus(std::span<const double> duals) = 0;
  // Goes on until it has looked at about `effort` items, has reached `dual_bound`, or a limit stops it.
  virtual Work run(std::uint64_t effort, Weight dual_bound) = 0;

  // `no_matching` until one has met the equalities.
  [[nodiscard]] virtual Weight best_value() const = 0;
  [[nodiscard]] virtual ItemList best_matching() const = 0;
};

}  // namespace rainbow
