// Eliminating items by least degree gives a tree of bags. A bag joins its parent unless their overlap allows a cut.
#include "relaxation/semidefinite/pieces.hpp"

#include <algorithm>
#include <set>

#include "relaxation/semidefinite/costs.hpp"

namespace rainbow {
namespace {

// Items with more neighbors than this stay together in the last piece.
constexpr std::size_t most_neighbors = 100;

struct Bags {
  ItemList order;
  std::vector<ItemList> later;  // by item: its neighbors when it went
};

ItemList union_of(const ItemList& a, std::span<const std::uint32_t> b) {
  ItemList both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

Bags eliminate_by_degree(const Packing& packing, const Context& context) {
  const RowIndex rows(packing, context);
  Bags result{{}, std::vector<ItemList>(packing.size())};
  std::vector<ItemList>& neighbors = result.later;
  std::vector<bool> stays(packing.size());  // Its neighbors are too many to list.
  std::set<std::pair<std::size_t, std::uint32_t>> queue;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    const auto is_long = [&](std::uint32_t row) { return rows[row].size() > most_neighbors; };
    stays[item] = std::ranges::any_of(packing.rows(item), is_long);
    if (stays[item]) continue;
    for (const std::uint32_t row : packing.rows(item)) neighbors[item] = union_of(neighbors[item], rows[row]);
    std::erase(neighbors[item], item);
    queue.emplace(neighbors[item].size(), item);
  }
  while (!queue.empty() && queue.begin()->first <= most_neighbors) {
    context.check();
    const std::uint32_t item = queue.extract(queue.begin()).value().second;
    result.order.push_back(item);
    for (const std::uint32_t other : neighbors[item]) {
      if (stays[other]) continue;
      queue.erase({neighbors[other].size(), other});
      neighbors[other] = union_of(neighbors[other], neighbors[item]);
      std::erase_if(neighbors[other], [&](std::uint32_t third) { return third == item || third == other; });
      queue.emplace(neighbors[other].size(), other);
    }
  }
  return result;
}

bool lie_in_one_row(const Packing& packing, const ItemList& items) {
  return std::ranges::any_of(packing.rows(items[0]), [&](std::uint32_t row) {
    return row != no_row && std::ranges::all_of(items, [&](std::uint32_t item) { return packing.in(item, row); });
  });
}

}  // namespace

std::vector<ItemList> pieces_of(const Packing& packing, bool any_overlap, const Context& context) {
  const Bags bags = eliminate_by_degree(packing, context);
  std::vector<std::uint32_t> piece_of(packing.size(), 0);
  std::vector<std::uint32_t> position(packing.size(), none);
  for (std::uint32_t i = 0; i < bags.order.size(); ++i) position[bags.order[i]] = i;
  std::vector<ItemList> pieces(1);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (position[item] == none) pieces[0].push_back(item);
  }
  // Backwards, each item meets a set that already lies within one piece: that of the first of them to have gone.
  for (std::size_t i = bags.order.size(); i-- > 0;) {
    const std::uint32_t item = bags.order[i];
    const ItemList& overlap = bags.later[item];
    if (!overlap.empty()) {
      const std::uint32_t parent =
          piece_of[std::ranges::min(overlap, {}, [&](std::uint32_t other) { return position[other]; })];
      const std::size_t size = pieces[parent].size();
      // Each overlap slows the method down a little, so a cut must save more than it costs.
      constexpr double least_saving = 2;
      const bool cheaper = least_saving * projection_seconds(overlap.size() + 2) <
                           projection_seconds(size + 2) - projection_seconds(size + 1);
      if (overlap.size() == size || !(lie_in_one_row(packing, overlap) || (any_overlap && cheaper))) {
        pieces[piece_of[item] = parent].push_back(item);
        continue;
      }
    }
    piece_of[item] = static_cast<std::uint32_t>(pieces.size());
    pieces.push_back(overlap);
    pieces.back().push_back(item);
  }
  std::erase(pieces, ItemList());
  for (ItemList& piece : pieces) std::ranges::sort(piece);
  return pieces;
}

}  // namespace rainbow
