// Clique cuts: of items that conflict in pairs, a solution has at most one.
//
// A clique is grown greedily among the fractional items, from each in turn, and if it is violated, through the others.
#pragma once

#include "cuts/separation.hpp"

namespace rainbow {

void separate_cliques(Separation& separation);

}  // namespace rainbow
