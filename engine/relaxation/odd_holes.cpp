#include "relaxation/odd_holes.hpp"

#include "classes/elimination.hpp"

namespace rainbow {

void for_each_odd_hole(const Packing& packing, const Context& context,
                       const std::function<void(const ItemList&)>& visit) {
  // Each item in turn starts the holes through it and then goes, along with all that this leaves on no hole.
  Elimination elimination(packing, context);
  const LivePacking& rest = elimination.rest();
  std::vector<std::uint32_t> inner_uses(packing.row_end);  // by the path without its two ends
  const auto count_uses = [&](std::uint32_t item, int change) {
    for (const std::uint32_t row : packing.rows(item)) inner_uses[row] += row != no_row ? change : 0;
  };
  std::vector<std::pair<std::size_t, std::uint32_t>> stack;  // the length of a path, and the item to extend it by
  std::uint64_t steps = 0;
  for (std::uint32_t start = 0; start < packing.size(); ++start) {
    elimination.run();
    if (!rest.alive(start)) continue;
    ItemList path{start};
    const auto shorten_to = [&](std::size_t length) {
      for (; path.size() > length; path.pop_back()) count_uses(path.back(), -1);
    };
    rest.for_each_neighbor(start, [&](std::uint32_t second) { stack.emplace_back(1, second); });
    while (!stack.empty()) {
      const auto [length, last] = stack.back();
      stack.pop_back();
      shorten_to(length);
      path.push_back(last);
      rest.for_each_neighbor(last, [&](std::uint32_t next) {
        context.check_at(++steps);
        if (next == start ||
            std::ranges::any_of(packing.rows(next), [&](std::uint32_t row) { return inner_uses[row] > 0; }))
          return;
        if (!packing.meets(next, start)) {
          stack.emplace_back(path.size(), next);
        } else if (path.size() >= 4 && path.size() % 2 == 0 && path[1] < next) {
          path.push_back(next);
          visit(path);
          path.pop_back();
        }
      });
      count_uses(last, 1);
    }
    shorten_to(1);
    elimination.discard(start);
  }
}

}  // namespace rainbow
