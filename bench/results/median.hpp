// The figure that stands for several repetitions, in reports, comparisons and histories alike.
#pragma once

#include <algorithm>
#include <vector>

namespace rainbow::bench {

// Needs a value at least.
[[nodiscard]] inline double sample_median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace rainbow::bench
