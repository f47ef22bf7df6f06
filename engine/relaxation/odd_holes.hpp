// Lists the odd holes of a conflict graph, by extending induced paths. There may be exponentially many.
#pragma once

#include <functional>

#include "structure/packing.hpp"

namespace rainbow {

// Calls visit(hole) once for each. Throws Stopped at a limit.
void for_each_odd_hole(const Packing& packing, const Context& context,
                       const std::function<void(const ItemList&)>& visit);

}  // namespace rainbow
