#include "classes/cycle_rank.hpp"

#include <algorithm>

#include "core/disjoint_sets.hpp"
#include "structure/live_packing.hpp"

namespace rainbow {
namespace {

// Around an item with more neighbors, counting would be slow and the short cycles would be too many.
constexpr std::uint32_t most_neighbors = 64;

// Pairs of parallel edges, and triangles that lie in no one row. Gives up at `enough`.
std::int64_t count_short_cycles(const Packing& packing, std::int64_t enough, const Context& context) {
  const LivePacking live(packing, context);
  std::int64_t count = 0;
  ItemList later;
  for (std::uint32_t item = 0; item < packing.size() && count < enough; ++item) {
    context.check_at(item);
    const Item& first = packing[item];
    later.clear();
    live.for_each_neighbor(item, [&](std::uint32_t other) { later.push_back(other); });
    if (later.size() > most_neighbors) return enough;
    std::erase_if(later, [&](std::uint32_t other) { return other < item; });
    // Those that share only the color come last, and two of them make no such triangle.
    const auto at_vertices = static_cast<std::size_t>(std::ranges::count_if(later, [&](std::uint32_t other) {
      return packing[other].meets({{first.rows[0], first.rows[1], no_row}, 0, 0});
    }));
    for (std::size_t i = 0; i < later.size(); ++i) {
      const Item& second = packing[later[i]];
      const auto shared = [&](std::uint32_t row) { return row != no_row && second.in(row); };
      if (shared(first.rows[0]) && shared(first.rows[1])) ++count;
      for (std::size_t j = 0; j < std::min(i, at_vertices); ++j) {
        const Item& third = packing[later[j]];
        if (second.meets(third) &&
            std::ranges::none_of(first.rows, [&](std::uint32_t row) { return shared(row) && third.in(row); }))
          ++count;
      }
    }
  }
  return count;
}

}  // namespace

std::uint32_t cycle_rank_bound(const Packing& packing, const Context& context) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> incidences;  // (vertex, color)
  std::vector<std::uint32_t> last_color(packing.row_end, no_row);
  std::vector<std::uint32_t> colors_at(packing.row_end);
  DisjointSets components(packing.row_end);
  std::int64_t rank = 0;
  for (const Item& item : packing.items) {
    for (const std::uint32_t vertex : {item.rows[0], item.rows[1]}) {
      if (vertex == no_row || std::exchange(last_color[vertex], item.color_row()) == item.color_row()) continue;
      context.check_at(incidences.size());
      incidences.emplace_back(vertex, item.color_row());
      ++colors_at[vertex];
      if (components.find(vertex) == components.find(item.color_row())) ++rank;
      components.join(vertex, item.color_row());
    }
  }
  rank -= count_short_cycles(packing, rank, context);
  if (rank <= 0) return 0;
  std::vector<std::int64_t> shared(packing.row_end);
  for (const auto& [vertex, color] : incidences) shared[color] += colors_at[vertex] > 1 ? 1 : 0;
  std::ranges::sort(shared, std::greater());
  std::uint32_t deleted = 0;
  while (rank > 0) rank -= shared[deleted++] - 1;
  return deleted;
}

}  // namespace rainbow
