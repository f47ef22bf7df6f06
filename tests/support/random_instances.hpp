// Seeded instances for tests and benchmark kernels.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "rainbow/instance.hpp"

namespace rainbow::testing {

struct Row {
  const char* u;
  const char* v;
  const char* color;
  Weight weight = 1;
};

[[nodiscard]] Instance instance_of(std::initializer_list<Row> rows);

// Edges drawn uniformly, with weights from 1 to max_weight.
[[nodiscard]] Instance uniform_instance(std::uint64_t seed, std::uint32_t vertices, std::uint32_t edges,
                                        std::uint32_t colors, Weight max_weight = 1);

// A tree of clusters of `size` colors, each sharing one color with an earlier cluster: the one before it on a path.
[[nodiscard]] Instance clustered_instance(std::uint64_t seed, std::uint32_t clusters, std::uint32_t size,
                                          Weight max_weight = 1, bool path = false);

// A tree of uniquely colored edges, and `colors` colors named k0, k1, ... of `size` edges each that close cycles in it.
[[nodiscard]] Instance tree_with_chords(std::uint64_t seed, std::uint32_t vertices, std::uint32_t colors,
                                        std::uint32_t size, Weight max_weight = 1);

// Each color has `r` edges among `window` vertices, and the window moves on by two from color to color.
[[nodiscard]] Instance band_instance(std::uint64_t seed, std::uint32_t colors, std::uint32_t window, std::uint32_t r,
                                     Weight max_weight = 1);

// The instances side by side, and `links` edges of one more color between any of their vertices.
[[nodiscard]] Instance side_by_side(std::initializer_list<Instance> instances, std::uint32_t links = 0,
                                    Weight max_weight = 1);

// Each weight w becomes factor * w + offset.
[[nodiscard]] Instance reweighed(const Instance& instance, Weight factor, Weight offset);

// The addition table modulo `order`, as a Latin square.
[[nodiscard]] Instance cyclic_latin_square(std::uint32_t order);

// Small enough for brute force. The seed picks the shape and the kind of weights, which may be zero, negative or huge.
[[nodiscard]] Instance small_instance(std::uint64_t seed);

}  // namespace rainbow::testing
