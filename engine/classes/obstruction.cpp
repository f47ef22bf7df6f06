#include "classes/obstruction.hpp"

#include <fmt/format.h>

#include "core/table_storage.hpp"

namespace rainbow {
namespace {

// The first `size` edges that a breadth-first search meets. Where obstructions are plentiful one lies among them, and
// a huge instance need not be copied to find it.
ItemList edges_nearby(const Instance& instance, const std::vector<bool>& deleted, std::size_t size) {
  ItemList edges;
  std::vector<bool> seen(instance.edge_count());
  const auto reach = [&](std::uint32_t edge) {
    if (seen[edge] || deleted[index(instance.edges()[edge].color)]) return;
    seen[edge] = true;
    edges.push_back(edge);
  };
  constexpr std::uint32_t fan_out = 8;
  for (std::uint32_t start = 0, next = 0; start < instance.edge_count() && edges.size() < size; ++start) {
    for (reach(start); next < edges.size() && edges.size() < size; ++next) {
      const Edge& edge = instance.edges()[edges[next]];
      for (const VertexId end : {edge.u, edge.v}) {
        const auto around = instance.incidences(end);
        for (const Incidence& at : around.first(std::min<std::size_t>(around.size(), fan_out))) reach(index(at.edge));
      }
      const std::uint32_t first = instance.color_start()[index(edge.color)];
      const std::uint32_t last = std::min(instance.color_start()[index(edge.color) + 1], first + fan_out);
      for (std::uint32_t other = first; other < last; ++other) reach(other);
    }
  }
  std::ranges::sort(edges);
  return edges;
}

std::optional<Obstruction> obstruction_in(const Packing& packing, const TargetClass& target, const Context& context) {
  const ItemList items = target.find(packing, context);
  if (items.empty()) return std::nullopt;
  Obstruction obstruction{target.shape(subpacking(packing, items, context)), {}};
  for (const std::uint32_t item : items) obstruction.edges.push_back(EdgeId{packing[item].origin});
  return obstruction;
}

}  // namespace

std::vector<bool> color_flags(const Instance& instance, std::span<const ColorId> colors) {
  std::vector<bool> flags(instance.color_count());
  for (const ColorId color : colors) {
    if (index(color) >= instance.color_count()) {
      throw Error(
          fmt::format("there is no color number {}: the instance has {}", index(color), instance.color_count()));
    }
    flags[index(color)] = true;
  }
  return flags;
}

std::optional<Obstruction> find_obstruction(const Instance& instance, const TargetClass& target,
                                            std::span<const ColorId> deleted, const Context& context) {
  const std::vector<bool> flags = color_flags(instance, deleted);
  constexpr std::size_t sample_size = max_stored_items - 32;
  if (!instance.is_table()) {
    const Packing sample = packing_of(instance, edges_nearby(instance, flags, sample_size));
    if (auto obstruction = obstruction_in(sample, target, context); obstruction || sample.size() < sample_size)
      return obstruction;
  }
  // The packing, and as much twice again for the test's own view of it.
  context.make_room(3 * sizeof(Item) * instance.edge_count());
  Packing packing = packing_of(instance, context);
  std::erase_if(packing.items, [&](const Item& item) { return flags[index(instance.edges()[item.origin].color)]; });
  return obstruction_in(packing, target, context);
}

std::optional<Obstruction> find_obstruction(const Instance& instance, GraphClass graph_class,
                                            std::span<const ColorId> deleted, const Limits& limits) {
  require_limits_of_one(instance, Diagnostic("a class of graphs"));
  return find_obstruction(instance, target_class(graph_class), deleted, Context(limits));
}

std::string describe_row(const Instance& table, EdgeId row) {
  const std::string text = fmt::format("row {}", table.position(row) + std::uint64_t{1});
  return table_of(table)->has_colors ? fmt::format("{} ({})", text, table.label(table.edge(row).color)) : text;
}

bool has_conflict_graph(const Instance& instance) {
  return !instance.is_table() || first_limit_other_than_one(instance).empty();
}

std::string describe(const Instance& instance, const Obstruction& obstruction) {
  constexpr std::size_t most_shown = 24;
  std::string text = obstruction.shape + ":";
  for (std::size_t i = 0; i < std::min(obstruction.edges.size(), most_shown); ++i) {
    if (index(obstruction.edges[i]) >= instance.edge_count())
      throw Error("the obstruction belongs to another instance");
    const Edge& edge = instance.edge(obstruction.edges[i]);
    if (instance.is_table()) {
      text += (i == 0 ? " " : ", ") + describe_row(instance, obstruction.edges[i]);
      continue;
    }
    text += fmt::format("{} {} - {} ({})", i == 0 ? "" : ",", instance.label(edge.u), instance.label(edge.v),
                        instance.label(edge.color));
  }
  if (obstruction.edges.size() > most_shown)
    text += fmt::format(", and {} more", obstruction.edges.size() - most_shown);
  return text;
}

}  // namespace rainbow
