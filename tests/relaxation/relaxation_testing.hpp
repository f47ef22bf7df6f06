#pragma once

#include <string>

#include "rainbow/bound.hpp"

namespace rainbow::testing {

// The program itself is solved: nothing is inferred from the optimum or from another level.
inline double bound_of(const Instance& instance, RelaxationKind kind, unsigned level = 1, unsigned threads = 1) {
  BoundOptions options{kind, level, false, {}};
  options.limits.threads = threads;
  options.without = {"squeeze"};
  return bound(instance, options).value;
}

// A cycle, or with `complete` a complete graph, whose edges all differ in color.
inline Instance rainbow_graph(int order, bool complete = false) {
  InstanceBuilder builder;
  for (int u = 0; u < order; ++u) {
    for (int v = u + 1; v < (complete ? order : u + 2); ++v)
      builder.add_edge(std::to_string(u), std::to_string(v % order), std::to_string(u * order + v));
  }
  return builder.build();
}

}  // namespace rainbow::testing
