// Fills the pool with obstructions, as they are needed.
//
// Theorem 6 lists every obstruction first. Here the pool starts with those of few colors, and grows only where a set
// that hits the pool turns out not to be enough. In a large packing, small neighborhoods are searched before the whole.
#pragma once

#include "core/random.hpp"
#include "deletion/obstructions/obstruction_pool.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// A flag for each color.
using ColorFlags = std::vector<std::uint8_t>;

// Every call may throw Stopped.
class ObstructionFinder {
 public:
  ObstructionFinder(const Oracle& oracle, ObstructionPool& pool, const Budget& budget);

  // Adds single colors and pairs that hold an obstruction, and one obstruction near each item.
  void seed();
  // Deletes more colors until the rest is in the class, adding the obstructions that it meets. Returns how many.
  std::uint32_t repair(ColorFlags& deleted);
  // Takes back every color that a sufficient set can do without.
  void trim(ColorFlags& deleted);

  // The work so far, in units like the entries of sets that a search reads.
  [[nodiscard]] std::int64_t spent() const { return spent_; }

 private:
  class Neighborhoods;

  [[nodiscard]] ColorList find(const ColorFlags& deleted);
  void delete_one_of(const ColorList& colors, ColorFlags& deleted);
  void seed_pairs(const ColorFlags& forced);
  void seed_neighborhoods(const ColorFlags& forced);
  std::uint32_t repair_neighborhoods(ColorFlags& deleted);
  // Runs search(i, found) for each i below `count` in parallel, and pools what they find in order.
  void gather(std::size_t count, const std::function<void(std::size_t, std::vector<ColorList>&)>& search);

  const Oracle& oracle_;
  ObstructionPool& pool_;
  const Budget& budget_;
  RowIndex rows_;
  Random random_{1};
  std::int64_t spent_ = 0;
};

}  // namespace rainbow
