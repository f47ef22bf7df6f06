// Replaces a frame by smaller ones, as far as the matchings that meet a goal are concerned.
//
// The items that the prices rule out go, and what is left falls into connected parts. A row whose price is far above
// the slack must be full, so the excess is a *rebate*: it comes off the weights of the row's items, which the LP then
// sees to more digits. An exact row gets the rebate, perhaps negative, that leaves it such a price. That keeps it full,
// and so the new frames have no demands.
#pragma once

#include "proof/prices.hpp"

namespace rainbow {

class Narrowing {
 public:
  // Writes nothing yet. Keeps the references. The prices must leave a slack of at least zero.
  Narrowing(const Frame& frame, const Prices& prices, const Inequality& goal, Sum& sum, const Budget& budget);

  // Whether the largest part has at most that share of the items, or the weights are far lighter.
  [[nodiscard]] bool gains(double share) const;
  // The largest comes last.
  [[nodiscard]] std::size_t part_count() const { return parts_.size(); }
  // What the frame's weight can exceed that of its parts by.
  [[nodiscard]] Exact rebates() const { return total_rebate_; }

  // Derives the part's constraints. `values` are the LP's, by item.
  [[nodiscard]] Frame frame_of(std::size_t part, std::span<const double> values);
  void record(std::size_t part, const Ceiling& ceiling);
  // Once every part has its ceiling: that of the frame, if the goal is met.
  [[nodiscard]] Ceiling lift();

 private:
  void choose_rebates(Exact kept_price);
  void keep_usable_items(Exact slack, Exact kept_price);
  void split();
  // Of one of the frame's constraints, with the items that `position_` has a place for.
  [[nodiscard]] Inequality restricted(const Inequality& constraint);
  [[nodiscard]] bool can_bind(const Inequality& constraint) const;

  const Frame& frame_;
  const Prices& prices_;
  const Inequality& goal_;
  Sum& sum_;
  const Budget& budget_;
  std::vector<Exact> rebates_;  // by constraint
  Exact total_rebate_ = 0;
  bool weights_fit_ = true;
  Packing rest_;                 // in the frame's rows, with origins in the frame
  std::vector<ItemList> parts_;  // of `rest_`
  std::vector<Inequality> ceilings_;
  std::vector<std::uint32_t> position_;  // by item of the frame: in the part at hand
};

}  // namespace rainbow
