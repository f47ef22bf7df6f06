// The Lagrangian relaxation of a plain view: a heaviest plain matching after each side row has charged its price.
#pragma once

#include "matching/outcome.hpp"
#include "matching/plain/matcher.hpp"
#include "matching/plain/plain_view.hpp"

namespace rainbow {

// A subproblem, and prices for it. Any prices give a bound.
struct SideTerms {
  std::vector<Weight> prices;  // by side row, in fine units, and never negative
  ItemList barred;             // items that the subproblem does without
};

class PricedMatching {
 public:
  // Keeps the references to the packing and the context.
  PricedMatching(const Packing& packing, PlainView view, const Context& context);

  [[nodiscard]] const Packing& packing() const { return packing_; }
  [[nodiscard]] std::span<const ItemList> side_rows() const { return side_rows_; }
  // Fine units in a unit of weight.
  [[nodiscard]] Weight fineness() const { return fineness_; }

  // What follows describes the last solve. After a limit the bound still holds, but the matching does not meet it.
  Work solve(const SideTerms& terms);

  [[nodiscard]] Weight bound() const;
  // In fine units, and not rounded to a weight.
  [[nodiscard]] __int128_t fine_bound() const { return doubled_total_ / 2; }
  // Its duals are in fine units.
  [[nodiscard]] const BlossomForest& forest() const { return matcher_.forest(); }
  // The items of a side row that the plain matching takes.
  [[nodiscard]] ItemList taken_from(std::size_t side_row) const;
  // The plain matching, without the items that would overfill a side row.
  [[nodiscard]] ItemList feasible_part() const;
  // The items that a matching of the subproblem may have, if it is to weigh `target`.
  [[nodiscard]] ItemList usable_items(Weight target) const;

 private:
  const Packing& packing_;
  std::vector<ItemList> side_rows_;
  ItemList side_items_;
  Weight fineness_;
  Matcher matcher_;
  std::vector<Weight> priced_weights_;  // by item, for those in side rows
  ItemList matching_;
  std::vector<bool> taken_;
  __int128_t doubled_total_ = 0;  // of all duals and prices
};

}  // namespace rainbow
