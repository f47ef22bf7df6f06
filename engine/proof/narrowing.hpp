// Replaces a frame by smaller ones, as far as the matchings that meet a goal are concerned.
//
// The items that the prices rule out go, and what is left falls into connected parts. A row whose price is far above
// the slack must be full, so the excess is a *shift*: it comes off the weights of the row's items, which the LP then
// sees to more digits. An exact row gets the shift, perhaps negative, that leaves it such a price. That keeps it full,
// and so the new frames have no equalities.
#pragma once

#include "proof/parts.hpp"
#include "proof/prices.hpp"

namespace rainbow {

class Narrowing {
 public:
  // Writes nothing yet. Keeps the references. The prices must leave a slack of at least zero.
  Narrowing(const Frame& frame, const Prices& prices, const Inequality& goal, Sum& sum, const Context& context);

  // Whether the largest part has at most that share of the items, or the weights are far lighter.
  [[nodiscard]] bool gains(double share) const;
  // The frame's dual bound if the goal is met. It contradicts the goal, unless a limit comes, which may also throw
  // Stopped. `values` are the LP's, by item.
  [[nodiscard]] ProvedBound prove(const ProverPlan& plan, std::span<const double> values);

 private:
  void choose_shifts(Exact kept_price);
  void keep_usable_items(Exact slack, Exact kept_price);
  void split();
  [[nodiscard]] Part part_of(const ItemList& items) const;

  const Frame& frame_;
  const Prices& prices_;
  const Inequality& goal_;
  Sum& sum_;
  const Context& context_;
  std::vector<Exact> shifts_;  // by constraint
  Exact total_shift_ = 0;
  bool weights_fit_ = true;
  Packing rest_;                 // in the frame's rows, with origins in the frame
  std::vector<ItemList> parts_;  // of `rest_`, the largest last
};

}  // namespace rainbow
