#include "structure/packing.hpp"

#include <algorithm>
#include <numeric>

#include "core/disjoint_sets.hpp"
#include "core/renumbering.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

template <class Number>
void copy_items(const Packing& from, std::span<const std::uint32_t> items, Packing& to, const Context& context,
                Number number) {
  to.items.resize(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    context.check_at(i);
    Item item = from[items[i]];
    item.origin = items[i];
    for (std::uint32_t& row : item.rows) {
      if (row != no_row) row = number(row);
    }
    to.items[i] = item;
  }
}

template <class EdgeOf>
Packing in_all_rows(const Instance& instance, std::size_t size, const Context& context, EdgeOf edge_of) {
  Packing packing;
  const std::uint32_t first_color = 1 + instance.vertex_count();
  packing.row_end = first_color + instance.color_count();
  packing.items.resize(size);
  for (std::uint32_t item = 0; item < size; ++item) {
    context.check_at(item);
    const std::uint32_t id = edge_of(item);
    const Edge& edge = instance.edges()[id];
    packing.items[item] = {
        {1 + index(edge.u), 1 + index(edge.v), first_color + index(edge.color)}, id, instance.weights()[id]};
  }
  return packing;
}

}  // namespace

Packing packing_of(const Instance& instance, const Context& context) {
  return in_all_rows(instance, instance.edge_count(), context, [](std::uint32_t item) { return item; });
}

Packing packing_in_all_rows(const Instance& instance, std::span<const std::uint32_t> edges, const Context& context) {
  return in_all_rows(instance, edges.size(), context, [&](std::uint32_t item) { return edges[item]; });
}

Packing packing_of(const Instance& instance, std::span<const std::uint32_t> edges) {
  Packing packing;
  Renumbering rows;
  rows.reset(3 * edges.size());
  for (const std::uint32_t id : edges) {
    const Edge& edge = instance.edges()[id];
    packing.items.push_back({{rows.number(index(edge.u)), rows.number(index(edge.v)),
                              rows.number(instance.vertex_count() + index(edge.color))},
                             id,
                             instance.weights()[id]});
  }
  packing.row_end += rows.keys().size();
  return packing;
}

Packing useful_edges(const Instance& instance, const Context& context) {
  Packing packing = packing_of(instance, context);
  std::erase_if(packing.items, [](const Item& item) { return item.weight <= 0; });
  return packing;
}

Packing subpacking(const Packing& packing, std::span<const std::uint32_t> items, const Context& context) {
  Packing part;
  if (packing.row_end <= 32 * items.size()) {
    Buffer<std::uint32_t> numbers(packing.row_end, no_row);
    copy_items(packing, items, part, context, [&](std::uint32_t row) {
      if (numbers[row] == no_row) numbers[row] = part.row_end++;
      return numbers[row];
    });
  } else {
    Renumbering numbers;
    numbers.reset(3 * items.size());
    copy_items(packing, items, part, context, [&](std::uint32_t row) { return numbers.number(row); });
    part.row_end += numbers.keys().size();
  }
  if (!packing.capacitated()) return part;
  part.capacities.resize(part.row_end);
  for (const Item& item : part.items) {
    for (std::size_t slot = 0; slot < 3; ++slot)
      part.capacities[item.rows[slot]] = packing.capacities[packing[item.origin].rows[slot]];
  }
  return part;
}

ItemList all_items(const Packing& packing) {
  ItemList items(packing.size());
  std::iota(items.begin(), items.end(), 0U);
  return items;
}

void to_origins(const Packing& packing, ItemList& items) {
  for (std::uint32_t& item : items) item = packing[item].origin;
}

Weight total_weight(const Packing& packing, std::span<const std::uint32_t> items) {
  Weight total = 0;
  for (const std::uint32_t item : items) total += packing[item].weight;
  return total;
}

Weight heaviest_weight(const Packing& packing) {
  Weight heaviest = 0;
  for (const Item& item : packing.items) heaviest = std::max(heaviest, std::abs(item.weight));
  return heaviest;
}

bool is_matching(const Packing& packing, std::span<const std::uint32_t> items) {
  RowRoom room(packing);
  return std::ranges::all_of(items, [&](std::uint32_t item) { return room.take_if_free(packing[item]); });
}

bool has_equalities(const Packing& packing) {
  return packing.exact_size || std::ranges::any_of(packing.capacities, &Capacity::exact);
}

bool meets_equalities(const Packing& packing, std::span<const std::uint32_t> matching) {
  if (!packing.capacitated()) return true;
  if (matching.size() != packing.exact_size.value_or(matching.size())) return false;
  const RowRoom room(packing, matching);
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    if (packing.capacities[row].exact && room[row] > 0) return false;
  }
  return true;
}

bool weights_fit(const Packing& packing) {
  __int128_t total = 0;
  for (const Item& item : packing.items) total += std::abs(item.weight);
  return total <= max_total_weight;
}

void drop_unit_capacities(Packing& packing) {
  const auto is_one = [](const Capacity& capacity) { return capacity.most == 1; };
  const auto is_positive = [](const Item& item) { return item.weight > 0; };
  if (!has_equalities(packing) && std::ranges::all_of(packing.capacities, is_one) &&
      std::ranges::all_of(packing.items, is_positive))
    packing.capacities.clear();
}

void number_colors(const Packing& packing, std::vector<std::uint32_t>& color_of, std::vector<std::uint32_t>& starts) {
  color_of.resize(packing.size());
  starts.clear();
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (item == 0 || packing[item].color_row() != packing[item - 1].color_row()) starts.push_back(item);
    color_of[item] = static_cast<std::uint32_t>(starts.size() - 1);
  }
  starts.push_back(packing.size());
}

std::vector<ItemList> components_of(const Packing& packing, const Context& context) {
  DisjointSets sets(packing.row_end);
  for (std::uint32_t i = 0; i < packing.size(); ++i) {
    context.check_at(i);
    const std::uint32_t last = std::ranges::max(packing[i].rows);
    for (const std::uint32_t row : packing[i].rows) {
      if (row != no_row && row != last) sets.join(row, last);
    }
  }
  std::vector<ItemList> components;
  Buffer<std::uint32_t> component_of(packing.row_end, none);
  for (std::uint32_t i = 0; i < packing.size(); ++i) {
    context.check_at(i);
    const std::uint32_t root = sets.find(std::ranges::max(packing[i].rows));
    if (root == no_row || component_of[root] == none) {
      component_of[root] = static_cast<std::uint32_t>(components.size());
      components.emplace_back();
    }
    components[component_of[root]].push_back(i);
  }
  return components;
}

RowIndex::RowIndex(const Packing& packing, const Context& context) : start_(packing.row_end + 2, 0) {
  // Counting two places ahead leaves each row's start one place ahead, where filling moves it to the row's end.
  for (std::uint32_t i = 0; i < packing.size(); ++i) {
    context.check_at(i);
    for (const std::uint32_t row : packing[i].rows) start_[row + 2] += row != no_row ? 1 : 0;
  }
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  members_.resize(start_.back());
  for (std::uint32_t i = 0; i < packing.size(); ++i) {
    context.check_at(i);
    for (const std::uint32_t row : packing[i].rows) {
      if (row != no_row) members_[start_[row + 1]++] = i;
    }
  }
}

}  // namespace rainbow
