#include "special/width/row_graph.hpp"

namespace rainbow {

RowGraph row_graph_of(const Model& model, const RowIndex& rows, const Context& context) {
  struct Seen {
    std::uint32_t node = none;
    std::uint32_t last_neighbor = none;
  };
  RowGraph graph;
  graph.rows.reserve(model.row_end);
  graph.start.reserve(model.row_end);
  graph.ends.reserve(2 * model.entry_count());
  std::vector<Seen> seen(model.row_end);
  const auto number = [&](std::uint32_t row) {
    if (seen[row].node == none) {
      seen[row].node = graph.size();
      graph.rows.push_back(row);
      __builtin_prefetch(rows[row].data());
    }
    return seen[row].node;
  };
  std::uint32_t node = 0;
  for (std::uint32_t root = 1; root < model.row_end; ++root) {
    if (!rows[root].empty()) number(root);
    for (; node < graph.size(); ++node) {
      context.check_at(node);
      const std::uint32_t row = graph.rows[node];
      if (node + 1 < graph.size()) {
        for (const std::uint32_t item : rows[graph.rows[node + 1]]) model.prefetch(item);
      }
      for (const std::uint32_t item : rows[row]) {
        for (const std::uint32_t other : model.rows(item)) {
          if (other != row && std::exchange(seen[other].last_neighbor, node) != node)
            graph.ends.push_back(number(other));
        }
      }
      graph.start.push_back(graph.ends.size());
    }
  }
  return graph;
}

}  // namespace rainbow
