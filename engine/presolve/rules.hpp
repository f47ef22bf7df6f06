// The rules of presolve, each with its precondition. They see only open items, and only the rows that bind those.
//
// Two items *conflict* if they share a row with room for one. An item is *needed* if one of its rows is short of its
// lower limit. A *leaf* is an item in one binding row. Exchanging two items leaves the load of a row that holds all
// items as it is, so the rules that exchange overlook such a row.
//
//  - Propagation, and fixing by sign: see Domain.
//  - Implied row. An upper limit is forgotten if another row has all its items, and no more room.
//  - Simplicial item. If its crowded rows have room for one, its neighbors all conflict, and none of them is needed, it
//    hands its weight to the total and takes it off them. On a chordal graph this alone is Frank's algorithm.
//  - Domination. An item is dropped if one that conflicts with it weighs as much, conflicts with no more, and is in
//  each
//    row that needs it. It is also dropped if its row has enough heavier leaves to fill it, and no other row needs it.
//  - Heavy leaf. A leaf is taken if it is among the heaviest that its row can hold, or must.
//  - Heavy item. An item is taken if it outweighs what it could have to drive out of its rows, and none of that is
//    needed. That rids the LP of outliers.
//
// What is left of a unit model is an induced subgraph of its conflict graph, so it stays in any hereditary class.
#pragma once

#include "presolve/presolve.hpp"

namespace rainbow {

// Goes on until the rules find little more.
void apply_rules(Presolved& state, PresolveRules rules, const Context& context);

}  // namespace rainbow
