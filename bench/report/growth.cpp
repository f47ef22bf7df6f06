// Fits an exponential to medians, and knows which of the paper's bounds speaks of a run.
#include "bench/report/growth.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace rainbow::bench::report {

std::optional<Fit> fit_growth(const std::vector<Point>& points) {
  std::vector<double> xs, ys;
  for (const Point& point : points) {
    if (point.timed_out || point.incomplete || point.y.median <= 0) continue;
    xs.push_back(point.x);
    ys.push_back(std::log(point.y.median));
  }
  const std::size_t n = xs.size();
  if (n < 3) return std::nullopt;
  double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
  for (std::size_t i = 0; i < n; ++i) {
    mean_x += xs[i] / n;
    mean_y += ys[i] / n;
  }
  for (std::size_t i = 0; i < n; ++i) {
    xx += (xs[i] - mean_x) * (xs[i] - mean_x);
    xy += (xs[i] - mean_x) * (ys[i] - mean_y);
    yy += (ys[i] - mean_y) * (ys[i] - mean_y);
  }
  return Fit{std::exp(xy / xx), yy > 1e-18 ? xy * xy / (xx * yy) : 1,
             std::exp((ys[n - 1] - ys[n - 2]) / (xs[n - 1] - xs[n - 2])), n};
}

PaperBound paper_bound(const RunRecord& run, const std::string& axis) {
  if (axis == "b" && run.task == "kappa" && run.method == "dp") return {"2^b", 2};
  if (axis == "k" && run.task == "solve" && run.method == "branch") {
    const std::string family = setting_or(run.instance_settings, "family", "");
    const char* const usual = family == "planted" ? "4" : family == "intervals" || family == "set-packing" ? "3" : "0";
    const long r = std::strtol(setting_or(run.instance_settings, "r", usual).c_str(), nullptr, 10);
    if (r <= 0 || r > 1'000'000'000) return {"(r+1)^k"};
    return {"(r+1)^k = " + std::to_string(r + 1) + "^k", static_cast<double>(r + 1)};
  }
  if (axis == "k" && run.task == "kappa" && run.method == "hitting-set") {
    if (run.run_settings.contains("forbid")) return {"d^k"};
    const std::string target = setting_or(run.run_settings, "class", "chordal");
    if (target == "cluster") return {"d^k = 3^k", 3};
    if (target == "cograph" || target == "threshold") return {"d^k = 4^k", 4};
    if (target == "split") return {"d^k = 5^k", 5};
    return {"d^k, d unbounded"};
  }
  return {};
}

std::string work_counter(const RunRecord& run) {
  if (run.method == "dp" && run.counters.contains("subsets")) return "subsets";
  if (run.method == "branch" && run.counters.contains("branches")) return "branches";
  // Steps of a search if there are any, and else the work of the methods that need none.
  using Names = std::vector<std::string>;
  for (const Names& names : {Names{"subsets", "branches", "nodes", "bitset_nodes"},
                             Names{"table_entries", "matching_arcs", "sweeps", "lp_iterations", "sdp_iterations"},
                             Names{"blocks", "reduced_edges"}}) {
    const auto count_of = [&](const std::string& name) {
      return run.counters.contains(name) ? run.counters.at(name) : 0;
    };
    if (const std::string& largest = *std::ranges::max_element(names, {}, count_of); count_of(largest) > 0)
      return largest;
  }
  return "";
}

}  // namespace rainbow::bench::report
