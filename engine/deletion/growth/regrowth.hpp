// Local search for a deletion set that needs no obstructions: one group of colors after another is taken out and grown
// again in random orders, and any result that keeps as many stays.
//
// A growth can only take back what came last. So the groups are halved again and again, and each half is visited with
// the kept colors of the other half in place. A round over all groups then adds each color a logarithmic number of
// times.
#pragma once

#include "deletion/growth/color_groups.hpp"
#include "deletion/growth/growth.hpp"

namespace rainbow {

class Regrowth {
 public:
  // The growth must hold nothing, and the colors that are not deleted must fit it.
  Regrowth(Growth& growth, ColorFlags& deleted) : growth_(growth), deleted_(deleted) {}

  // One round, which never makes `deleted` larger. The groups hold each color once.
  [[nodiscard]] Steps visit(std::span<const ColorList> groups);

 private:
  void keep_all(std::span<const ColorList> groups);
  void improve(const ColorList& group);

  Growth& growth_;
  ColorFlags& deleted_;
  Random random_{4};
  ColorList in_;   // of the group at hand
  ColorList out_;  // the others of it that fit at all
};

}  // namespace rainbow
