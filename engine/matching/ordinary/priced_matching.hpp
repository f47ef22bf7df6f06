// The Lagrangian relaxation of an ordinary view: a heaviest ordinary matching after each side constraint has charged
// its price.
#pragma once

#include "matching/ordinary/matcher.hpp"
#include "matching/ordinary/ordinary_view.hpp"
#include "matching/outcome.hpp"

namespace rainbow {

// A subproblem, and prices for it. Any prices give a bound.
struct SideTerms {
  std::vector<Weight> prices;  // by side constraint, in fine units, and never negative
  ItemList barred;             // items that the subproblem does without
};

class PricedMatching {
 public:
  // Keeps the references to the packing and the context.
  PricedMatching(const Packing& packing, OrdinaryView view, const Context& context);

  [[nodiscard]] const Packing& packing() const { return packing_; }
  [[nodiscard]] std::span<const ItemList> side_constraints() const { return side_constraints_; }
  // Fine units in a unit of weight.
  [[nodiscard]] Weight fineness() const { return fineness_; }

  // What follows describes the last solve. After a limit the bound still holds, but the matching does not meet it.
  Work solve(const SideTerms& terms);

  [[nodiscard]] Weight bound() const;
  // In fine units, and not rounded to a weight.
  [[nodiscard]] __int128_t fine_bound() const { return doubled_total_ / 2; }
  // Its duals are in fine units.
  [[nodiscard]] const BlossomForest& forest() const { return matcher_.forest(); }
  // The items of a side constraint that the ordinary matching takes.
  [[nodiscard]] ItemList taken_from(std::size_t side_constraint) const;
  // The ordinary matching, without the items that would overfill a side constraint.
  [[nodiscard]] ItemList feasible_part() const;
  // The items that a matching of the subproblem may have, if it is to weigh `target`.
  [[nodiscard]] ItemList usable_items(Weight target) const;

 private:
  const Packing& packing_;
  std::vector<ItemList> side_constraints_;
  ItemList side_items_;
  Weight fineness_;
  Matcher matcher_;
  std::vector<Weight> priced_weights_;  // by item, for those in side constraints
  ItemList matching_;
  std::vector<bool> taken_;
  __int128_t doubled_total_ = 0;  // of all duals and prices
};

}  // namespace rainbow
