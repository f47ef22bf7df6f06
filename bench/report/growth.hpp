// Exponential growth in b or k: as measured, and as the paper bounds it.
#pragma once

#include <optional>
#include <string>

#include "bench/report/plot.hpp"

namespace rainbow::bench::report {

// y = c * base^x, by least squares on log y.
struct Fit {
  double base = 0;
  double r_squared = 0;
  double last_step = 0;  // the base between the last two points, where fixed costs matter least
  std::size_t points = 0;
};

// Leaves out time-outs and incomplete points, and needs three other points.
[[nodiscard]] std::optional<Fit> fit_growth(const std::vector<Point>& points);

struct PaperBound {
  std::string text;
  double base = 0;  // 0 if there is none
};

[[nodiscard]] PaperBound paper_bound(const RunRecord& run, const std::string& axis);
// "subsets", "branches" or "nodes", or empty if the run counts none of them.
[[nodiscard]] std::string work_counter(const RunRecord& run);

}  // namespace rainbow::bench::report
