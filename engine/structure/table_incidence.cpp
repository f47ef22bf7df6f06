#include "structure/table_incidence.hpp"

#include <numeric>
#include <utility>

#include "core/instance_storage.hpp"

namespace rainbow {

Instance loops_at_limits(const Instance& table, const Packing& packing, const Context& context) {
  auto graph = std::make_shared<GraphStorage>();
  graph->vertex_start.assign(packing.row_end + 1, 0);
  Buffer<std::uint32_t> last_color(packing.row_end, none);
  for (std::uint32_t color = 0; color < table.color_count(); ++color) {
    for (std::uint32_t item = table.color_start()[color]; item < table.color_start()[color + 1]; ++item) {
      context.check_at(item);
      for (const std::uint32_t row : packing.rows(item)) {
        if (std::exchange(last_color[row], color) == color) continue;
        graph->edges.push_back({VertexId{row}, VertexId{row}, ColorId{color}});
        ++graph->vertex_start[row + 1];
      }
    }
    graph->color_start.push_back(static_cast<std::uint32_t>(graph->edges.size()));
  }
  std::partial_sum(graph->vertex_start.begin(), graph->vertex_start.end(), graph->vertex_start.begin());
  Buffer<std::uint32_t> next = graph->vertex_start;
  graph->incidences.resize(graph->edges.size());
  for (std::uint32_t loop = 0; loop < graph->edges.size(); ++loop) {
    context.check_at(loop);
    graph->incidences[next[index(graph->edges[loop].u)]++] = {EdgeId{loop}, graph->edges[loop].color};
  }
  auto storage = std::make_shared<InstanceStorage>();
  storage->graph = std::move(graph);
  return Instance(std::move(storage));
}

}  // namespace rainbow
