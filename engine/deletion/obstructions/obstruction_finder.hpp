// Tests proposed deletion sets, and adds to the pool the obstructions that they miss.
//
// Theorem 6 lists every obstruction first. Here the pool grows only where a set that hits it turns out not to be
// enough. In a large packing, small samples are searched before the whole.
#pragma once

#include "core/random.hpp"
#include "core/steps.hpp"
#include "deletion/obstructions/obstruction_pool.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// Every call may throw Stopped.
class ObstructionFinder {
 public:
  enum class Repair { needless, done, abandoned };

  ObstructionFinder(const Oracle& oracle, ObstructionPool& pool, const Context& context)
      : oracle_(oracle), pool_(pool), context_(context) {}

  void seed();
  // The colors of an obstruction that is left, or none.
  [[nodiscard]] ColorList find(const ColorFlags& deleted);
  // Deletes more colors until the rest is in the class. On a large packing it gives up before that takes quadratic
  // time.
  Repair repair(ColorFlags& deleted);
  // The same, but in place of giving up it deletes more and more from the end of `order`, which lists all colors.
  void repair_roughly(ColorFlags& deleted, const ColorList& order);
  // Takes back every color that a sufficient set can do without, with up to one test of the whole for each.
  void trim(ColorFlags& deleted);
  // Whether that takes little time for a set of this size.
  [[nodiscard]] bool can_trim(std::uint64_t size) const;

  // Since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  [[nodiscard]] const RowIndex& rows();
  void delete_one_of(const ColorList& colors, ColorFlags& deleted);
  void repair_samples(ColorFlags& deleted);

  const Oracle& oracle_;
  ObstructionPool& pool_;
  const Context& context_;
  std::optional<RowIndex> rows_;
  Random random_{1};
  Work work_ = 0;
};

}  // namespace rainbow
