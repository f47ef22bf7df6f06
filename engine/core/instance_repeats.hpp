// Merges the rows of one color that have the same endpoints, in time linear in the rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/decimal.hpp"
#include "core/instance_storage.hpp"
#include "core/instance_tasks.hpp"

namespace rainbow {

struct EdgeRow {
  std::uint32_t u;
  std::uint32_t v;
  std::uint32_t row;  // where its weight is
};

// Takes rows grouped by graph.color_start, which it updates, and fills in the edges, and returns their weights.
// An edge has the place of its first row, and the orientation and weight of the first of its heaviest rows, or
// of its lightest.
// No `weights` means that all are 1, and none are returned then. `edge_rows` may be null.
[[nodiscard]] Buffer<Decimal> merge_repeats(Buffer<EdgeRow> rows, std::span<const Decimal> weights, bool keep_least,
                                            const BuildTasks& tasks, GraphStorage& graph,
                                            std::vector<std::uint64_t>* edge_rows);

}  // namespace rainbow
