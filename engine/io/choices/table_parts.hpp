// The last steps in making a table of choices, whatever it was read from.
#pragma once

#include "core/instance_storage.hpp"
#include "core/instance_tasks.hpp"

namespace rainbow {

// A stay whose times are not yet ranked.
struct TimedStay {
  std::uint32_t edge;
  std::uint32_t group;
  Decimal start;
  Decimal end;
};

// Fills in the timeline's moments, stays and peaks, and adds it to the table.
void add_timeline(Timeline timeline, const std::vector<TimedStay>& stays, std::uint32_t edges, TableStorage& table,
                  const Context& context);

// Gives each edge a color of its own, with its position from 1 as the label unless there are labels.
void color_each_edge(const TableStorage& table, GraphStorage& graph, const Context& context);

// `weights` are by edge, or empty if all are 1. Throws Error if they do not fit.
[[nodiscard]] Instance finished_table(TableStorage table, const std::shared_ptr<GraphStorage>& graph,
                                      Buffer<Decimal> weights, std::optional<int> round, const BuildTasks& tasks);

}  // namespace rainbow
