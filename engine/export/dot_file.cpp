// A Graphviz picture of an instance with its answers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "classes/obstruction.hpp"
#include "core/table_storage.hpp"
#include "rainbow/export.hpp"

namespace rainbow {
namespace {

std::string dot_text(std::string_view label) {
  std::string text;
  for (const char c : label) {
    if (c == '"' || c == '\\') text += '\\';
    text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    if (c == '&') text += "amp;";
  }
  return text;
}

// Each limit is an ellipse, joined to the boxes of its rows.
void draw_table(const Instance& table, const std::vector<bool>& is_chosen, const std::vector<bool>& is_deleted,
                bool weighted, const TextSink& write, const Context& context) {
  for (std::uint32_t number = 0; number < table.limit_count(); ++number) {
    context.check_at(number);
    const TableLimit limit = table.limit(LimitId{number});
    write(fmt::format("  l{} [label=\"{}: {}\"];\n", number, dot_text(limit.kind), dot_text(limit.label)));
  }
  for (std::uint32_t id = 0; id < table.edge_count(); ++id) {
    context.check();
    const std::string weight = weighted ? ": " + format_weight(table.weights()[id], table.decimals()) : "";
    write(fmt::format("  r{} [shape=box, label=\"{}{}\"{}{}];\n", id, dot_text(describe_row(table, EdgeId{id})), weight,
                      is_chosen[id] ? ", penwidth=5" : "",
                      is_deleted[index(table.edges()[id].color)] ? ", style=dashed" : ""));
    table_of(table)->for_each_limit(id, [&](std::uint32_t limit) { write(fmt::format("  r{} -- l{};\n", id, limit)); });
  }
  write("}\n");
}

}  // namespace

void write_dot(const Instance& instance, std::span<const EdgeId> matching, std::span<const ColorId> deleted,
               const TextSink& write, const Limits& limits) {
  const Context context(limits);
  const std::vector<bool> is_deleted = color_flags(instance, deleted);
  std::vector<bool> is_matched(instance.edge_count());
  for (const EdgeId id : matching) {
    if (index(id) >= instance.edge_count()) throw Error(fmt::format("there is no edge number {}", index(id)));
    is_matched[index(id)] = true;
  }
  const bool weighted =
      instance.decimals() != 0 || std::ranges::any_of(instance.weights(), [](Weight weight) { return weight != 1; });
  write(fmt::format("graph rainbow {{\n  label=\"bold: the matching{}\";\n  overlap=false;\n  edge [fontsize=10];\n",
                    deleted.empty() ? "" : "; dashed: the deleted colors"));
  if (instance.is_table()) return draw_table(instance, is_matched, is_deleted, weighted, write, context);
  for (std::uint32_t vertex = 0; vertex < instance.total_vertex_count(); ++vertex) {
    context.check_at(vertex);
    write(fmt::format("  v{} [label=\"{}\"];\n", vertex, dot_text(instance.label(VertexId{vertex}))));
  }
  for (std::uint32_t id = 0; id < instance.edge_count(); ++id) {
    context.check_at(id);
    const Edge& edge = instance.edges()[id];
    // Steps of the golden ratio keep the hues of any number of colors apart.
    const std::string shade = fmt::format("{:.3f} 0.85 0.75", std::fmod(index(edge.color) * 0.618034, 1.0));
    const std::string weight = weighted ? ": " + format_weight(instance.weights()[id], instance.decimals()) : "";
    write(fmt::format("  v{} -- v{} [label=\"{}{}\", color=\"{}\", fontcolor=\"{}\"{}{}];\n", index(edge.u),
                      index(edge.v), dot_text(instance.label(edge.color)), weight, shade, shade,
                      is_matched[id] ? ", penwidth=5" : "", is_deleted[index(edge.color)] ? ", style=dashed" : ""));
  }
  write("}\n");
}

}  // namespace rainbow
