// Renumbers a model so that items that share a row lie close in memory.
//
// Files come in any order. Once a model outgrows the cache, each step from an item to a neighbor would otherwise be a
// miss, and the time would grow far faster than the size.
#pragma once

#include "model/model.hpp"

namespace rainbow {

// The items breadth first. Consecutive ones with the same last row stay together. Origins are positions in `model`.
[[nodiscard]] Model in_breadth_first_order(const Model& model, const Context& context);

}  // namespace rainbow
