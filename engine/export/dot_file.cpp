// A Graphviz picture of an instance with its answers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "classes/obstruction.hpp"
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
