#include "io/fixed_edges.hpp"

#include <algorithm>

#include "io/input_fault.hpp"

namespace rainbow {

std::map<EdgeId, bool> find_fixed_edges(const Instance& instance, const std::vector<FixedEdge>& rows, bool uncolored,
                                        const Context& context) {
  using EdgeLabels = std::array<std::string_view, 3>;
  const auto key = [&](std::string_view u, std::string_view v, std::string_view color) {
    return instance.two_sided() || u < v ? EdgeLabels{u, v, color} : EdgeLabels{v, u, color};
  };
  std::map<EdgeId, bool> fixed;
  std::map<EdgeLabels, const FixedEdge*> by_labels;
  for (const FixedEdge& row : rows) {
    if (uncolored) {
      fixed.emplace(static_cast<EdgeId>(row.row), row.is_chosen);
    } else if (const FixedEdge* first =
                   by_labels.emplace(key(row.labels[0], row.labels[1], row.labels[2]), &row).first->second;
               first->is_chosen != row.is_chosen) {
      throw InputFault(row.line,
                       "line " + std::to_string(first->line) + " has the same edge, and fixes it the other way");
    }
  }
  for (std::uint32_t id = 0; id < instance.edge_count() && !by_labels.empty(); ++id) {
    context.check_at(id);
    const Edge& edge = instance.edges()[id];
    const auto found = by_labels.find(key(instance.label(edge.u), instance.label(edge.v), instance.label(edge.color)));
    if (found != by_labels.end()) fixed.emplace(EdgeId{id}, found->second->is_chosen);
  }
  return fixed;
}

}  // namespace rainbow
