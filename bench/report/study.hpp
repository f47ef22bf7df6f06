// The plots and fits of one task on one family or group of instances.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "bench/report/growth.hpp"

namespace rainbow::bench::report {

struct Growth {
  std::string axis;
  std::string series;
  std::string paper;
  std::string counter;
  std::optional<Fit> time;
  std::optional<Fit> work;
};

struct Study {
  std::string group;
  std::string task;
  std::vector<const Cell*> cells = {};
  Settings shared = {};  // the settings that all cells have alike
  std::vector<Plot> plots = {};
  std::vector<Growth> growth = {};
  std::vector<std::string> omissions = {};  // a sentence for each thing left out

  // Names and titles the plot after this study. Drops it if it has no points.
  void add(Plot plot, const std::string& name, const std::string& title);
};

// Only the first `max_studies` get plots.
inline constexpr std::size_t max_studies = 24;
[[nodiscard]] std::vector<Study> make_studies(std::span<const Cell> cells);

// The cell's configuration, and the settings of its instance other than those that are pooled.
[[nodiscard]] Settings settings_of(const Cell& cell);

void plot_scaling(Study& study);
void plot_rankings(Study& study);

// At most `most` points, evenly spaced and with both ends.
[[nodiscard]] std::vector<Point> thinned(const std::vector<Point>& points, std::size_t most);

}  // namespace rainbow::bench::report
