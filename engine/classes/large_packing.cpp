#include "classes/large_packing.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace rainbow {
namespace {

ItemList wide_items_without_twins(const Packing& packing, const RowIndex& rows, std::uint32_t copies,
                                  const Context& context) {
  std::map<std::vector<std::uint32_t>, std::uint32_t> seen;  // by shared rows
  std::vector<std::uint32_t> shared;
  ItemList kept;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    shared.clear();
    std::ranges::copy_if(packing.rows(item), std::back_inserter(shared),
                         [&](std::uint32_t row) { return rows[row].size() > 1; });
    if (++seen[shared] <= copies) kept.push_back(item);
  }
  return kept;
}

}  // namespace

ItemList find_among(const Packing& packing, std::span<const std::uint32_t> items, const Context& context,
                    const ItemFinder& search) {
  context.check();
  ItemList found = search(subpacking(packing, items, context));
  for (std::uint32_t& item : found) item = items[item];
  return found;
}

std::array<std::uint32_t, 3> shared_rows(const Item& item, const RowIndex& rows) {
  auto shared = item.rows;
  for (std::uint32_t& row : shared) {
    if (rows[row].size() < 2) row = no_row;
  }
  const auto [low, high] = std::minmax({shared[0], shared[1], shared[2]});
  return {low, shared[0] ^ shared[1] ^ shared[2] ^ low ^ high, high};
}

ItemList items_without_twins(const Packing& packing, std::uint32_t copies, const Context& context) {
  const RowIndex rows(packing, context);
  if (packing.wide) return wide_items_without_twins(packing, rows, copies, context);
  std::vector<bool> dropped(packing.size());
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keyed;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    context.check_at(row);
    keyed.clear();
    for (const std::uint32_t item : rows[row]) {
      const auto shared = shared_rows(packing[item], rows);
      if (shared[2] == row) keyed.emplace_back(std::uint64_t{shared[0]} << 32 | shared[1], item);
    }
    std::ranges::sort(keyed);
    for (std::size_t i = copies; i < keyed.size(); ++i)
      dropped[keyed[i].second] = keyed[i].first == keyed[i - copies].first;
  }
  ItemList kept;
  for (std::uint32_t item = 0, isolated = 0; item < packing.size(); ++item) {
    context.check_at(item);
    if (!dropped[item] && (shared_rows(packing[item], rows)[2] != no_row || ++isolated <= copies)) kept.push_back(item);
  }
  return kept;
}

std::vector<std::uint32_t> meetings_by_listing(const Packing& packing, const RowIndex& rows,
                                               std::span<const std::uint32_t> set, const Context& context) {
  std::vector<std::uint32_t> count(packing.size());
  std::vector<std::uint32_t> last_met(packing.size(), none);
  for (const std::uint32_t item : set) {
    context.check();
    last_met[item] = item;
    ++count[item];
    for (const std::uint32_t row : packing.rows(item)) {
      for (const std::uint32_t other : rows[row]) count[other] += std::exchange(last_met[other], item) != item ? 1 : 0;
    }
  }
  return count;
}

std::vector<std::uint32_t> conflict_degrees(const Packing& packing, const Context& context) {
  const RowIndex rows(packing, context);
  if (packing.wide) {
    std::vector<std::uint32_t> meetings = meetings_by_listing(packing, rows, all_items(packing), context);
    for (std::uint32_t& count : meetings) --count;
    return meetings;
  }
  std::vector<std::uint32_t> degrees(packing.size());
  std::vector<std::uint8_t> repeated_pairs(packing.size());
  std::vector<std::uint32_t> common(packing.row_end);  // members that each row shares with the current one
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    context.check_at(row);
    const auto for_each_later_row = [&](auto visit) {
      for (const std::uint32_t item : rows[row]) {
        for (const std::uint32_t other : packing[item].rows) {
          if (other > row) visit(item, common[other]);
        }
      }
    };
    for (const std::uint32_t item : rows[row]) degrees[item] += static_cast<std::uint32_t>(rows[row].size()) - 1;
    for_each_later_row([](std::uint32_t /*item*/, std::uint32_t& count) { ++count; });
    for_each_later_row([&](std::uint32_t item, std::uint32_t count) {
      degrees[item] -= count - 1;
      if (count > 1) ++repeated_pairs[item];
    });
    for_each_later_row([](std::uint32_t /*item*/, std::uint32_t& count) { count = 0; });
  }
  std::map<std::array<std::uint32_t, 3>, ItemList> triples;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    if (repeated_pairs[item] == 3) triples[shared_rows(packing[item], rows)].push_back(item);
  }
  for (const auto& [triple, items] : triples) {
    for (const std::uint32_t item : items) degrees[item] += static_cast<std::uint32_t>(items.size()) - 1;
  }
  return degrees;
}

ItemList path_from_farthest(const Packing& packing, std::uint32_t start, const Context& context) {
  const RowIndex rows(packing, context);
  std::vector<bool> read(packing.row_end);
  ItemList previous(packing.size(), none);
  ItemList queue{start};
  previous[start] = start;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    context.check_at(next);
    for (const std::uint32_t row : packing.rows(queue[next])) {
      if (read[row]) continue;
      read[row] = true;
      for (const std::uint32_t other : rows[row]) {
        if (previous[other] != none) continue;
        previous[other] = queue[next];
        queue.push_back(other);
      }
    }
  }
  ItemList path{queue.back()};
  while (path.back() != start) path.push_back(previous[path.back()]);
  return path;
}

std::vector<ItemList> incidence_blocks(const Packing& packing, std::size_t least, const Context& context) {
  // Hopcroft and Tarjan's search. The nodes are the items, and then the rows.
  struct Visit {
    std::uint32_t node;
    std::uint32_t low;
    std::uint32_t next = 0;
  };
  const RowIndex rows(packing, context);
  const std::uint32_t size = packing.size();
  std::vector<std::uint32_t> entered(std::size_t{size} + packing.row_end);
  std::vector<Visit> path;
  ItemList open;
  ItemList block;
  std::vector<ItemList> blocks;
  std::uint32_t clock = 0;
  const auto enter = [&](std::uint32_t node) {
    context.check_at(clock);
    entered[node] = ++clock;
    path.push_back({node, clock});
    open.push_back(node);
  };
  for (std::uint32_t root = 0; root < size; ++root) {
    if (entered[root] == 0) enter(root);
    while (!path.empty()) {
      Visit& top = path.back();
      const bool is_item = top.node < size;
      const auto around = is_item ? packing.rows(top.node) : rows[top.node - size];
      if (top.next < around.size()) {
        const std::uint32_t other = around[top.next++] + (is_item ? size : 0);
        if (other == size + no_row) continue;
        if (entered[other] == 0) {
          enter(other);
        } else {
          top.low = std::min(top.low, entered[other]);
        }
        continue;
      }
      const Visit done = top;
      path.pop_back();
      if (path.empty()) break;
      path.back().low = std::min(path.back().low, done.low);
      if (done.low < entered[path.back().node]) continue;
      block.assign(1, path.back().node);
      for (; block.back() != done.node; open.pop_back()) block.push_back(open.back());
      std::erase_if(block, [&](std::uint32_t node) { return node >= size; });
      if (block.size() < least) continue;
      std::ranges::sort(block);
      blocks.push_back(block);
    }
  }
  return blocks;
}

}  // namespace rainbow
