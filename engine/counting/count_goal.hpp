// The tree's goal of counting solutions, or listing them.
//
// Here an item's weight is what it adds to the size: 1 for all, or else 0 for all, which counts every solution.
//
// A count gives each node to the tables, meets in the middle, or enumerates its exact covers, and branches on a row
// only where all fail. The LP cuts off the nodes that cannot reach the size. A list has to go to every leaf. That is
// fast while it finds solutions, but can be lost for ever where there are none. So after a long fruitless stretch the
// exact search is asked about each node, and either rules it out or shows the way to a solution.
#pragma once

#include <functional>

#include "counting/natural.hpp"
#include "model/model.hpp"

namespace rainbow {

// Switches for measuring what each method is worth. None changes a count.
struct CountTechniques {
  bool tables = true;
  bool middle = true;
  bool fixing = true;
  bool exact_cover = true;
};

// No solution may weigh more than `greatest`. After a limit it returns what it has counted, and sets `stopped`.
[[nodiscard]] Natural count_of_size(Model model, std::uint32_t size, std::int64_t greatest,
                                    const CountTechniques& techniques, const Context& context, bool& stopped);

// Calls visit() on the caller's thread, once for each solution, with its items ascending. Throws Stopped.
void list_of_size(Model model, std::uint32_t size, const std::function<void(const ItemList&)>& visit,
                  const Context& context);

}  // namespace rainbow
