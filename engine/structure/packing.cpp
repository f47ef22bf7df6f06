#include "structure/packing.hpp"

#include <algorithm>
#include <numeric>

#include "core/renumbering.hpp"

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

}  // namespace

Packing packing_of(const Instance& instance, const Context& context) {
  Packing packing;
  const std::uint32_t first_color = 1 + instance.vertex_count();
  packing.row_end = first_color + instance.color_count();
  packing.items.resize(instance.edge_count());
  for (std::uint32_t id = 0; id < packing.size(); ++id) {
    context.check_at(id);
    const Edge& edge = instance.edges()[id];
    packing.items[id] = {
        {1 + index(edge.u), 1 + index(edge.v), first_color + index(edge.color)}, id, instance.weights()[id]};
  }
  return packing;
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
  UsedRows used(packing);
  return std::ranges::all_of(items, [&](std::uint32_t item) { return used.take_if_free(packing[item]); });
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

}  // namespace rainbow
