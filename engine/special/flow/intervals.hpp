// The heaviest intervals of which at most so many overlap, as a least-cost flow along the line.
//
// The line is a path of *moments*. Each unit of flow is a machine, which at each moment is idle or within an interval.
// That takes two entries for an interval, however many moments it spans.
#pragma once

#include <span>
#include <vector>

#include "core/context.hpp"
#include "model/model.hpp"

namespace rainbow {

struct Interval {
  std::uint32_t first;  // moment
  std::uint32_t end;    // after `first`
  Weight weight;
};

struct IntervalChoice {
  ItemList chosen;   // places in the list
  ItemList binding;  // ascending: moments whose limits alone allow no more weight
};

// Its time is that of one shortest-path search for each machine. Throws Stopped at a limit.
[[nodiscard]] IntervalChoice heaviest_intervals(std::span<const Interval> intervals, std::uint32_t moments,
                                                std::uint32_t machines, const Context& context);

}  // namespace rainbow
