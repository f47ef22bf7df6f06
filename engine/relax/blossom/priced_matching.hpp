// The Lagrangian relaxation of an ordinary view: a heaviest ordinary matching after each side constraint has charged
// its dual. The duals of its points are by side constraint.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/outcome.hpp"
#include "relax/blossom/matcher.hpp"
#include "relax/blossom/ordinary_view.hpp"
#include "relax/relaxation.hpp"

namespace rainbow {

// For a view without side constraints. Settles `best` in one step.
[[nodiscard]] Steps solve_ordinary(const Model& model, OrdinaryView view, const Context& context, Outcome& best);

class PricedMatching final : public Relaxation {
 public:
  // Keeps the references.
  PricedMatching(const Model& model, const OrdinaryView& view, const Context& context);

  // For the whole model: moves the duals towards the least bound, and mends the ordinary matchings on the way. It ends
  // solved for the best duals, unless it settles `best` before.
  [[nodiscard]] Steps find_duals(Outcome& best);
  // The bound of the last solve, as duals of the model's rows and of a cut for each blossom.
  [[nodiscard]] std::vector<Cut::Side> rows_of_blossom(std::uint32_t blossom) const;
  [[nodiscard]] Duals row_duals() const;
  [[nodiscard]] std::vector<std::pair<std::uint32_t, Fine>> blossom_duals() const;
  // The same with reduced costs, by item.
  [[nodiscard]] DualBound proved_bound() const;

  void load(const Domain& domain, const Iterate& point) override;
  // Drops the duals of the side constraints that stay empty, until one is overfull or the matching meets the bound.
  void improve(double cutoff) override;
  [[nodiscard]] bool has_converged() const override { return is_solved_; }
  [[nodiscard]] double bound() const override {
    return static_cast<double>(doubled_total_) / static_cast<double>(2 * fineness_);
  }
  [[nodiscard]] double estimate() const override { return bound(); }
  [[nodiscard]] std::span<const double> reduced_costs() const override { return {}; }
  // Only the items of overfull side constraints are fractional.
  void store(Iterate& point) const override;
  void certify(const Domain& /*domain*/, const Iterate& /*point*/, double /*margin*/, DualBound& bound) override {
    bound = proved_bound();
  }
  [[nodiscard]] Work take_work() override { return std::exchange(work_, 0); }

 private:
  void solve();
  [[nodiscard]] Fine to_fine(__int128_t doubled) const { return doubled * (fine_unit / (2 * fineness_)); }
  // The items of a side constraint that the ordinary matching takes, the heaviest first.
  [[nodiscard]] ItemList taken_from(std::size_t side) const;
  // The ordinary matching, without the items that would overfill a side constraint.
  [[nodiscard]] ItemList feasible_part() const;
  // Says whether there were any.
  bool drop_idle_duals();
  void mend(Outcome& best);

  const Model& model_;
  const OrdinaryView& view_;
  const Context& context_;
  Weight fineness_;  // The matcher's weights, and the duals here, are so many times the model's.
  Matcher matcher_;
  ItemList side_items_;
  std::vector<Weight> duals_;    // by side constraint; never negative
  std::vector<Weight> weights_;  // by item: zero if it is barred
  std::vector<Weight> priced_weights_;
  Weight taken_weight_ = 0;
  ItemList matching_;
  std::vector<bool> is_matched_;
  __int128_t doubled_total_ = 0;  // the bound
  bool is_solved_ = false;        // since the load
  Work work_ = 0;
};

}  // namespace rainbow
