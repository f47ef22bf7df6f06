// The arrays behind an Instance.
#pragma once

#include <cstdint>

#include "core/buffer.hpp"
#include "core/labels.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

struct InstanceStorage {
  Buffer<Edge> edges;
  Buffer<Weight> weights;
  Buffer<std::uint32_t> color_start{0};
  Buffer<std::uint32_t> vertex_start{0};
  Buffer<Incidence> incidences;
  Labels vertex_labels;       // of a two-sided instance, those of the u side, which is numbered first
  Labels second_side_labels;  // of the v side
  Labels color_labels;
  int decimals = 0;
  std::optional<Rounding> rounding;
  bool two_sided = false;
};

}  // namespace rainbow
