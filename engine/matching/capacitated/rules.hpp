// The reductions for a capacitated packing. A *leaf* is an item in only one row.
//
//  - A full row loses its items, and an exact row with just enough of them takes them all.
//  - A row that cannot bind is dropped: it holds all its items, or a tighter row has them too.
//  - An item goes if its row has enough leaves that weigh as much.
//  - A leaf is taken if it is among the heaviest that its row can hold. In a row of one item it hands its weight to the
//    total instead, and takes it off the others.
//  - An item is taken if it outweighs what it could have to drive out of its rows.
// The last three exchange items, so they spare any item that another, exact row may need.
#pragma once

#include "matching/reduction.hpp"
#include "structure/live_packing.hpp"

namespace rainbow {

struct CapacitatedDecisions {
  Weight offset = 0;
  ItemList taken;
  ItemList leaves;  // Each joins a matching if it fits, the last first.
  bool impossible = false;
};

// With no rule on, it still does the first, and removes the items of no weight that no equality needs.
[[nodiscard]] CapacitatedDecisions reduce_capacitated(LivePacking& live, ReductionRules rules, const Context& context);

}  // namespace rainbow
