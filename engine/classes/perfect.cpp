// Perfect graphs: no odd hole and no odd antihole. The search is exact, and exponential at worst.
//
// A large packing is cut into blocks first. Linear tests settle the bipartite ones, their line graphs and those
// that two rows cover, and samples find short obstructions, before a block is searched as a whole.
#include <algorithm>
#include <optional>
#include <utility>

#include "classes/large_packing.hpp"
#include "classes/perfect_view.hpp"
#include "classes/target_class.hpp"

namespace rainbow {
namespace {

// If no item shares more than two rows, a connected packing is the line graph of a graph on its rows. This is an odd
// cycle of that graph, or no items if it is bipartite; and no value if the packing is not of this kind.
std::optional<ItemList> odd_cycle_of_rows(const Packing& packing, const RowIndex& rows, const Context& context) {
  if (packing.wide ||
      std::ranges::any_of(packing.items, [&](const Item& item) { return shared_rows(item, rows)[0] != no_row; }))
    return std::nullopt;
  const auto across = [&](std::uint32_t item, std::uint32_t row) {
    const auto shared = shared_rows(packing[item], rows);
    return shared[1] ^ shared[2] ^ row;
  };
  std::vector<std::uint32_t> depth(packing.row_end, none);
  ItemList reached_by(packing.row_end);
  std::vector<std::uint32_t> queue{shared_rows(packing[0], rows)[2]};
  depth[queue[0]] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    context.check_at(next);
    std::uint32_t row = queue[next];
    for (const std::uint32_t item : rows[row]) {
      std::uint32_t other = across(item, row);
      if (other == no_row) continue;
      if (depth[other] == none) {
        depth[other] = depth[row] + 1;
        reached_by[other] = item;
        queue.push_back(other);
      } else if (depth[other] == depth[row]) {
        ItemList left{item};
        ItemList right;
        for (; row != other; row = across(left.back(), row), other = across(right.back(), other)) {
          left.push_back(reached_by[row]);
          right.push_back(reached_by[other]);
        }
        left.insert(left.end(), right.rbegin(), right.rend());
        return left;
      }
    }
  }
  return ItemList{};
}

// The complement of two cliques is bipartite, so they are perfect however they are joined.
bool lies_in_two_rows(const Packing& packing) {
  const auto lies_in = [&](std::uint32_t item, std::uint32_t row) { return row != no_row && packing.in(item, row); };
  const auto first_outside = [&](std::uint32_t item, std::uint32_t one, std::uint32_t other) {
    while (item < packing.size() && (lies_in(item, one) || lies_in(item, other))) ++item;
    return item;
  };
  return std::ranges::any_of(packing.rows(0), [&](std::uint32_t one) {
    const std::uint32_t outside = first_outside(0, one, no_row);
    return outside == packing.size() || std::ranges::any_of(packing.rows(outside), [&](std::uint32_t other) {
             return first_outside(outside, one, other) == packing.size();
           });
  });
}

// As many items near `seed` as a stored view holds, ascending, with a few from each row.
ItemList sample_around(const Packing& packing, const RowIndex& rows, std::uint32_t seed,
                       std::vector<std::uint32_t>& taken_for) {
  constexpr std::size_t fan_out = 16;
  ItemList sample{seed};
  taken_for[seed] = seed;
  for (std::size_t next = 0; next < sample.size(); ++next) {
    for (const std::uint32_t row : packing.rows(sample[next])) {
      for (const std::uint32_t item : rows[row].first(std::min(rows[row].size(), fan_out))) {
        if (sample.size() < max_stored_items && std::exchange(taken_for[item], seed) != seed) sample.push_back(item);
      }
    }
  }
  std::ranges::sort(sample);
  return sample;
}

class Perfect final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "perfect"; }
  [[nodiscard]] Locality locality() const override { return Locality::blocks; }
  [[nodiscard]] Obstructions obstructions() const override { return Obstructions::odd_holes_and_antiholes; }
  [[nodiscard]] std::string shape(const Packing& obstruction) const override {
    const auto degree =
        std::ranges::count_if(all_items(obstruction), [&](std::uint32_t item) { return obstruction.meets(item, 0); }) -
        1;
    return degree == 2 ? "odd hole" : "odd antihole";
  }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& context) const override {
    return std::visit([&](const auto& view) { return ImperfectionSearch(view.graph, context).run(view.items); },
                      subgraph);
  }

  [[nodiscard]] ItemList relevant_items(const Packing& packing, const Context& context) const override {
    return items_after_elimination(packing, context);
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    if (lies_in_two_rows(packing)) return {};
    const auto search_block = [&](const Packing& block) { return find_in_block(block, context); };
    const auto search_blocks = [&](const Packing& core) {
      for (const ItemList& block : incidence_blocks(core, 5, context)) {
        if (ItemList found = find_among(core, block, context, search_block); !found.empty()) return found;
      }
      return ItemList{};
    };
    return find_among(packing, items_without_twins(packing, 1, context), context, [&](const Packing& distinct) {
      return find_among(distinct, items_after_elimination(distinct, context), context, search_blocks);
    });
  }

  [[nodiscard]] ItemList find_in_block(const Packing& block, const Context& context) const {
    if (block.size() <= max_stored_items) return find_in_whole_view(block, context);
    if (lies_in_two_rows(block)) return {};
    const RowIndex rows(block, context);
    if (auto cycle = odd_cycle_of_rows(block, rows, context); cycle && cycle->size() != 3) return *cycle;
    if (ItemList cycle = bipartite_class().find(block, context); cycle.size() != 3) return cycle;
    const auto search_whole = [&](const Packing& part) { return find_in_whole_view(part, context); };
    std::vector<std::uint32_t> taken_for(block.size(), none);
    for (std::uint32_t seed = 0; seed < block.size(); seed += max_stored_items / 2) {
      ItemList found = find_among(block, sample_around(block, rows, seed, taken_for), context, search_whole);
      if (!found.empty()) return found;
    }
    if (ItemList hole = chordal_class().find(block, context); hole.empty() || hole.size() % 2 == 1) return hole;
    return search_whole(block);
  }
};

}  // namespace

const TargetClass& perfect_class() {
  static const Perfect perfect;
  return perfect;
}

}  // namespace rainbow
