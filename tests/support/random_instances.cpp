#include "tests/support/random_instances.hpp"

#include <fmt/format.h>

#include <string>

#include "core/random.hpp"

namespace rainbow::testing {
namespace {

void add_numbered(InstanceBuilder& builder, std::uint32_t u, std::uint32_t v, std::uint32_t color, Weight weight) {
  builder.add_edge(std::to_string(u), std::to_string(v), fmt::format("c{}", color), weight);
}

Weight mixed_weight(Random& random, std::uint32_t kind) {
  switch (kind) {
    case 0:
      return 1 + random.below(20);
    case 1:
      return Weight{random.below(8)} - 2;
    case 2:
      return (Weight{1} << 55) + random.below(4);
    default:
      return 1;
  }
}

}  // namespace

Instance instance_of(std::initializer_list<Row> rows) {
  InstanceBuilder builder;
  for (const Row& row : rows) builder.add_edge(row.u, row.v, row.color, row.weight);
  return builder.build();
}

Instance uniform_instance(std::uint64_t seed, std::uint32_t vertices, std::uint32_t edges, std::uint32_t colors,
                          Weight max_weight) {
  Random random(seed);
  InstanceBuilder builder;
  for (std::uint32_t i = 0; i < edges; ++i) {
    const std::uint32_t u = random.below(vertices);
    const std::uint32_t v = random.below(vertices);
    const std::uint32_t color = random.below(colors);
    add_numbered(builder, u, v, color, 1 + random.below(max_weight));
  }
  return builder.build();
}

Instance clustered_instance(std::uint64_t seed, std::uint32_t clusters, std::uint32_t size, Weight max_weight,
                            bool path) {
  Random random(seed);
  InstanceBuilder builder;
  const std::uint32_t vertices = size * 7 / 4;
  for (std::uint32_t cluster = 0; cluster < clusters; ++cluster) {
    const std::uint32_t last_old = cluster * (size - 1);
    const std::uint32_t shared = path ? last_old : random.below(last_old + 1);
    for (std::uint32_t i = 0; i < 3 * size; ++i) {
      const std::uint32_t u = cluster * vertices + random.below(vertices);
      const std::uint32_t v = cluster * vertices + random.below(vertices);
      add_numbered(builder, u, v, i < 3 ? shared : last_old + i / 3, 1 + random.below(max_weight));
    }
  }
  return builder.build();
}

Instance tree_with_chords(std::uint64_t seed, std::uint32_t vertices, std::uint32_t colors, std::uint32_t size,
                          Weight max_weight) {
  Random random(seed);
  InstanceBuilder builder;
  for (std::uint32_t i = 0; i < colors * size; ++i) {
    const std::uint32_t u = random.below(vertices);
    const std::uint32_t v = (u + 1 + random.below(vertices - 1)) % vertices;
    builder.add_edge(std::to_string(u), std::to_string(v), fmt::format("k{}", i / size), 1 + random.below(max_weight));
  }
  for (std::uint32_t vertex = 1; vertex < vertices; ++vertex) {
    const std::uint32_t parent = random.below(vertex);
    add_numbered(builder, parent, vertex, vertex, 1 + random.below(max_weight));
  }
  return builder.build();
}

Instance band_instance(std::uint64_t seed, std::uint32_t colors, std::uint32_t window, std::uint32_t r,
                       Weight max_weight) {
  Random random(seed);
  InstanceBuilder builder;
  for (std::uint32_t i = 0; i < colors * r; ++i) {
    const std::uint32_t u = i / r * 2 + random.below(window);
    const std::uint32_t v = i / r * 2 + random.below(window);
    add_numbered(builder, u, v, i / r, 1 + random.below(max_weight));
  }
  return builder.build();
}

Instance side_by_side(std::initializer_list<Instance> instances, std::uint32_t links, Weight max_weight) {
  InstanceBuilder builder;
  std::uint32_t vertices = 0;
  std::uint32_t colors = 1;
  for (const Instance& instance : instances) {
    for (std::uint32_t id = 0; id < instance.edge_count(); ++id) {
      const auto [u, v, color] = instance.edges()[id];
      add_numbered(builder, vertices + index(u), vertices + index(v), colors + index(color), instance.weights()[id]);
    }
    vertices += instance.vertex_count();
    colors += instance.color_count();
  }
  Random random(vertices);
  for (std::uint32_t i = 0; i < links; ++i) {
    const std::uint32_t u = random.below(vertices);
    const std::uint32_t v = random.below(vertices);
    add_numbered(builder, u, v, 0, 1 + random.below(max_weight));
  }
  return builder.build();
}

Instance reweighed(const Instance& instance, Weight factor, Weight offset) {
  InstanceBuilder builder;
  for (std::uint32_t id = 0; id < instance.edge_count(); ++id) {
    const auto [u, v, color] = instance.edges()[id];
    add_numbered(builder, index(u), index(v), index(color), factor * instance.weights()[id] + offset);
  }
  return builder.build();
}

Instance cyclic_latin_square(std::uint32_t order) {
  InstanceBuilder builder;
  for (std::uint32_t cell = 0; cell < order * order; ++cell) {
    add_numbered(builder, cell / order, order + cell % order, (cell / order + cell % order) % order, 1);
  }
  return builder.build();
}

Instance small_instance(std::uint64_t seed) {
  Random random(seed);
  InstanceBuilder builder;
  const std::uint32_t kind = random.below(5);
  const std::uint32_t parts = 1 + random.below(3);
  const std::uint32_t colors = 2 + random.below(8 / parts);
  const std::uint32_t vertices = 3 + random.below(12 / parts);
  const bool cycle = random.below(4) == 0;
  for (std::uint32_t part = 0; part < parts; ++part) {
    const std::uint32_t first_color = part * (colors - 1 + random.below(4) / 3);
    const std::uint32_t edges = cycle ? vertices + random.below(3) : 2 + random.below(20 / parts);
    for (std::uint32_t i = 0; i < edges; ++i) {
      const bool on_cycle = cycle && i < vertices;
      const std::uint32_t u = on_cycle ? i : random.below(vertices);
      const std::uint32_t v = on_cycle ? (i + 1) % vertices : random.below(vertices);
      const std::uint32_t color = first_color + random.below(colors);
      add_numbered(builder, part * vertices + u, part * vertices + v, color, mixed_weight(random, kind));
    }
  }
  return builder.build();
}

}  // namespace rainbow::testing
