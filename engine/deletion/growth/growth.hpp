// Keeps colors one at a time for as long as the packing stays in the class. The colors that it refuses are a deletion
// set, found in near-linear time.
//
// It only proposes. For chordal and bipartite its answers are exact, for perfect it refuses more than it must, and for
// the other classes, and in a wide packing, it sees only the obstructions near a color. So the class's own test has the
// last word.
#pragma once

#include <memory>

#include "core/steps.hpp"
#include "deletion/growth/kept_items.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// Every call may throw Stopped.
class Growth {
 public:
  Growth(const Oracle& oracle, const Context& context) : oracle_(oracle), context_(context), kept_(oracle.packing()) {}
  virtual ~Growth() = default;

  // Says whether it did.
  bool try_keep(std::uint32_t color);
  // For a color that is known to fit.
  void keep(std::uint32_t color);
  // Tries the colors in this order, and flags as deleted all others but those that it kept.
  [[nodiscard]] ColorFlags keep_in_order(std::span<const std::uint32_t> colors);

  // undo_to(mark()) takes back all that was kept in between.
  [[nodiscard]] std::uint32_t mark() const { return kept_.size(); }
  void undo_to(std::uint32_t mark) { kept_.shrink_to(mark); }

  // Since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 protected:
  [[nodiscard]] virtual bool fits(std::uint32_t item) = 0;
  // A last look, once all items of a color are in.
  [[nodiscard]] virtual bool holds() { return true; }
  [[nodiscard]] virtual KeptItems::Sides sides_for(const Item& /*item*/) const { return {}; }

  [[nodiscard]] const Oracle& oracle() const { return oracle_; }
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const KeptItems& kept() const { return kept_; }
  void spend(Work work);

 private:
  void add(std::uint32_t item);

  const Oracle& oracle_;
  const Context& context_;
  KeptItems kept_;
  Work work_ = 0;
  Work unpolled_ = 0;
};

// One or more ways to grow within the oracle's class, none of which is always the best.
[[nodiscard]] std::vector<std::unique_ptr<Growth>> growths_for(const Oracle& oracle, const Context& context);

[[nodiscard]] std::unique_ptr<Growth> chordal_growth(const Oracle& oracle, const Context& context);
[[nodiscard]] std::unique_ptr<Growth> bipartite_growth(const Oracle& oracle, const Context& context);
// Keeps colors of one edge while those form a bipartite graph, whose line graph is perfect.
[[nodiscard]] std::unique_ptr<Growth> two_sided_growth(const Oracle& oracle, const Context& context);
[[nodiscard]] std::unique_ptr<Growth> nearsighted_growth(const Oracle& oracle, const Context& context);

}  // namespace rainbow
