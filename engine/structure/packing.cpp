#include "structure/packing.hpp"

#include <algorithm>
#include <numeric>

#include "core/renumbering.hpp"
#include "core/table_storage.hpp"

namespace rainbow {
namespace {

template <class Number>
void copy_items(const Packing& from, std::span<const std::uint32_t> items, Packing& to, const Context& context,
                Number number) {
  to.wide = from.wide;
  if (from.wide) {
    to.items.reserve(items.size());
    for (const std::uint32_t item : items) {
      context.check_at(to.size());
      to.add_wide(from, item, number);
    }
    return;
  }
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

// Without a column of colors, the rows of the colors come after those of the limits.
Packing empty_packing_for(const TableStorage& table, std::uint32_t edges) {
  constexpr std::uint64_t most_entries = std::uint64_t{2} * max_edges;
  if (const std::uint64_t entries = table.entry_count(); entries > most_entries) {
    throw Error("the intervals overlap too much for this: at the busiest moments they add up to " +
                std::to_string(entries) + ", and the limit is " + std::to_string(most_entries));
  }
  return {1 + table.limit_count + (table.has_colors ? 0 : edges), {}, true};
}

void add_table_row(const Instance& instance, std::uint32_t edge, Packing& packing) {
  const TableStorage& table = *table_of(instance);
  const std::size_t first = packing.entries.size();
  table.for_each_limit(edge, [&](std::uint32_t limit) { packing.entries.push_back(1 + limit); });
  if (!table.has_colors) packing.entries.push_back(1 + table.limit_count + edge);
  packing.items.push_back(packing.wide_item(first, packing.entries.back(), edge, instance.weights()[edge]));
}

Packing packing_of_table(const Instance& instance, const Context& context) {
  Packing packing = empty_packing_for(*table_of(instance), instance.edge_count());
  const std::uint64_t entries = table_of(instance)->entry_count() + instance.edge_count();
  context.make_room(sizeof(std::uint32_t) * entries);
  packing.entries.reserve(entries);
  packing.items.reserve(instance.edge_count());
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    table_of(instance)->runs.empty() ? context.check_at(edge) : context.check();
    add_table_row(instance, edge, packing);
  }
  return packing;
}

}  // namespace

bool have_a_common_row(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b) {
  for (std::size_t i = 0, j = 0; i < a.size() && j < b.size(); ++(a[i] < b[j] ? i : j)) {
    if (a[i] == b[j]) return true;
  }
  return false;
}

Item Packing::wide_item(std::size_t first, std::uint32_t color_row, std::uint32_t origin, Weight weight) {
  std::ranges::sort(std::span(entries).subspan(first));
  return {{static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(entries.size()), color_row}, origin, weight};
}

std::size_t entry_count(const Packing& packing, std::span<const std::uint32_t> items) {
  if (!packing.wide) return 3 * items.size();
  std::size_t count = 0;
  for (const std::uint32_t item : items) count += packing.rows(item).size();
  return count;
}

Packing packing_of(const Instance& instance, const Context& context) {
  if (instance.is_table()) return packing_of_table(instance, context);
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
  if (const TableStorage* const table = table_of(instance)) {
    Packing listed = empty_packing_for(*table, instance.edge_count());
    for (const std::uint32_t edge : edges) add_table_row(instance, edge, listed);
    return listed;
  }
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
    numbers.reset(entry_count(packing, items));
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
  Bits<0> used(packing.row_end);
  for (const std::uint32_t item : items) {
    for (const std::uint32_t row : packing.rows(item)) {
      if (row != no_row && used.contains(row)) return false;
      used.insert(row);
    }
  }
  return true;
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
