// The arrays behind an Instance.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "core/buffer.hpp"
#include "core/decimal.hpp"
#include "core/labels.hpp"
#include "core/table_storage.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

struct GraphStorage {
  Buffer<Edge> edges;
  Buffer<std::uint32_t> color_start{0};
  Buffer<std::uint32_t> vertex_start{0};
  Buffer<Incidence> incidences;
  // By side. Without two sides all vertices are of the first. They are numbered in the order of these four lists.
  std::array<Labels, 2> vertex_labels;
  std::array<Labels, 2> isolated_labels;
  Labels color_labels;
  Buffer<Decimal> exact_weights;  // by edge, as they were given; only if they did not fit with all decimals
  bool two_sided = false;
  std::unique_ptr<const TableStorage> table;  // null for a graph
};

// One graph may have its weights at several scales.
struct InstanceStorage {
  std::shared_ptr<const GraphStorage> graph = std::make_shared<const GraphStorage>();
  Buffer<Weight> weights;
  int decimals = 0;
  std::optional<Rounding> rounding;
};

// Empty unless the weights were rounded without that being asked for.
[[nodiscard]] inline std::span<const Decimal> exact_weights(const Instance& instance) {
  return instance.storage()->graph->exact_weights;
}

}  // namespace rainbow
