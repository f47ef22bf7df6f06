#include "matching/search/hub.hpp"

#include "matching/search/search.hpp"
#include "matching/width/row_graph.hpp"

namespace rainbow {
namespace {

// A hub must split off so many rows, and such a share of all. Anything smaller costs the tree search little.
constexpr std::uint32_t least_rows_split_off = 24;
constexpr std::uint32_t rows_for_one_split_off = 16;
// Failing that, it must be so many times as long as the row that an item typically lies in, which chance seldom gives.
constexpr double unusual_length = 5;

bool is_sizable(std::size_t rows, const Packing& packing) {
  return rows >= least_rows_split_off && rows * rows_for_one_split_off >= packing.row_end;
}

// The cut vertex of a connected row graph that leaves most rows outside the largest part, and how many that is.
std::pair<std::uint32_t, std::uint32_t> best_cut_row(const RowGraph& graph, const Budget& budget) {
  struct Visit {
    std::uint32_t time = none;
    std::uint32_t low = 0;  // the earliest time that its subtree has an edge to
    std::uint32_t next_neighbor = 0;
    std::uint32_t below = 1;
    std::uint32_t cut_off = 0;
    std::uint32_t largest_cut_off = 0;
  };
  std::vector<Visit> visits(graph.size());
  std::pair<std::uint32_t, std::uint32_t> best{no_row, 0};
  std::vector<std::uint32_t> path{0};
  visits[0].time = 0;
  for (std::uint32_t time = 1, steps = 0; !path.empty(); budget.check_at(steps++)) {
    const std::uint32_t node = path.back();
    Visit& visit = visits[node];
    if (visit.next_neighbor < graph.neighbors(node).size()) {
      const std::uint32_t other = graph.neighbors(node)[visit.next_neighbor++];
      if (visits[other].time == none) {
        visits[other].time = visits[other].low = time++;
        path.push_back(other);
      }
      visit.low = std::min(visit.low, visits[other].time);
      continue;
    }
    const std::uint32_t outside = std::min(visit.cut_off, graph.size() - 1 - visit.largest_cut_off);
    if (outside > best.second) best = {graph.rows[node], outside};
    path.pop_back();
    if (path.empty()) break;
    Visit& parent = visits[path.back()];
    parent.low = std::min(parent.low, visit.low);
    parent.below += visit.below;
    if (visit.low < parent.time) continue;
    parent.cut_off += visit.below;
    parent.largest_cut_off = std::max(parent.largest_cut_off, visit.below);
  }
  return best;
}

// The packing without the hub's items, in connected parts.
struct Around {
  Around(const Packing& packing, std::uint32_t hub, const Budget& budget) : part_of_row(packing.row_end, none) {
    ItemList others;
    for (std::uint32_t item = 0; item < packing.size(); ++item)
      (packing[item].in(hub) ? in_hub : others).push_back(item);
    rest = subpacking(packing, others, budget);
    parts = components_of(rest, budget);
    for (std::uint32_t part = 0; part < parts.size(); ++part) {
      to_origins(rest, parts[part]);
      for (const std::uint32_t item : parts[part]) {
        for (const std::uint32_t row : packing[item].rows) part_of_row[row] = row == no_row ? none : part;
      }
    }
    std::ranges::stable_sort(in_hub, std::greater(), [&](std::uint32_t item) { return packing[item].weight; });
  }

  // Ascending.
  [[nodiscard]] ItemList items_of_parts_touching(const Item& item) const {
    ItemList items;
    std::array touched{part_of_row[item.rows[0]], part_of_row[item.rows[1]], part_of_row[item.rows[2]]};
    std::ranges::sort(touched);
    for (const std::uint32_t part : std::span(touched.begin(), std::unique(touched.begin(), touched.end()))) {
      if (part == none) continue;
      const auto added = items.insert(items.end(), parts[part].begin(), parts[part].end());
      std::inplace_merge(items.begin(), added, items.end());
    }
    return items;
  }

  ItemList in_hub;  // the heaviest first
  Packing rest;
  std::vector<ItemList> parts;  // of positions in the whole packing
  std::vector<std::uint32_t> part_of_row;
};

// Improves `best` by the matchings that have this item of the hub. `base` is the optimum without the hub, ascending.
Steps try_hub_item(const Packing& packing, const Around& around, const ItemList& base, std::uint32_t chosen,
                   const Techniques& techniques, const Budget& budget, Outcome& best) {
  const ItemList touched = around.items_of_parts_touching(packing[chosen]);
  ItemList fixed;
  std::ranges::set_difference(base, touched, std::back_inserter(fixed));
  const Weight touched_optimum = total_weight(packing, base) - total_weight(packing, fixed);
  fixed.push_back(chosen);
  const Weight fixed_weight = total_weight(packing, fixed);

  ItemList allowed;
  ItemList start;
  for (const std::uint32_t item : touched) {
    if (packing[item].meets(packing[chosen])) continue;
    if (std::ranges::binary_search(base, item)) start.push_back(static_cast<std::uint32_t>(allowed.size()));
    allowed.push_back(item);
  }
  Search search(subpacking(packing, allowed, budget), techniques, budget);
  search.best().offer(search.packing(), std::move(start));
  search.best().tighten(touched_optimum);
  for (Work work = std::ssize(base) + std::ssize(touched);; work = search.advance()) {
    if (fixed_weight + search.best().value > best.value) {
      ItemList matching = search.chosen_origins();
      matching.insert(matching.end(), fixed.begin(), fixed.end());
      best.offer(packing, std::move(matching));
    }
    co_yield work;
    search.best().raise_floor(best.to_beat() - fixed_weight);
    if (search.ended()) break;
  }
  assert(search.best().settled());
}

}  // namespace

std::optional<Hub> find_hub(const Packing& packing, const RowIndex& rows, const Budget& budget) {
  const auto [cut_row, split_off] = best_cut_row(row_graph_of(packing, rows, budget), budget);
  if (is_sizable(split_off, packing)) return Hub{cut_row, true};

  std::uint32_t longest = 1;
  double entries = 0;
  double squares = 0;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    if (rows[row].size() > rows[longest].size()) longest = row;
    entries += static_cast<double>(rows[row].size());
    squares += static_cast<double>(rows[row].size() * rows[row].size());
  }
  // Items of the hub may have an end in each of two parts, which no single row separates.
  const Around around(packing, longest, budget);
  std::vector<std::size_t> sizes(around.parts.size() + 2);
  for (const std::uint32_t part : around.part_of_row) sizes[part == none ? 0 : part] += part == none ? 0 : 1;
  std::ranges::partial_sort(sizes, sizes.begin() + 2, std::greater());
  if (is_sizable(sizes[1], packing)) return Hub{longest, true};
  const auto length = static_cast<double>(rows[longest].size());
  if (length * (entries - length) < unusual_length * (squares - length * length)) return std::nullopt;
  return Hub{longest, false};
}

Steps solve_around_hub(const Packing& packing, std::uint32_t hub, Techniques techniques, const Budget& budget,
                       Outcome& best) {
  const Around around(packing, hub, budget);
  const Weight heaviest = around.in_hub.empty() ? 0 : packing[around.in_hub[0]].weight;
  Search without(around.rest, techniques, budget);
  co_yield follow_relaxation(packing, without, heaviest, best);

  const Weight optimum = without.optimum();
  ItemList base = without.chosen_origins();
  std::ranges::sort(base);
  for (const std::uint32_t item : around.in_hub) {
    best.tighten(std::max(best.to_beat(), optimum + packing[item].weight));
    co_yield Work{0};
    co_yield try_hub_item(packing, around, base, item, techniques, budget, best);
  }
  best.tighten(best.to_beat());
}

}  // namespace rainbow
