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
  std::size_t places = 0;  // values of the axis that were run, of which a fit may use fewer
  std::size_t failed = 0;  // runs without a time
  Metric metric = Metric::wall;
};

// What was asked of the whole report.
struct Context {
  std::string selection;             // a sentence on the runs that were left out, or empty
  std::vector<std::string> scatter;  // two configurations, or none for the best two
};

struct Study {
  std::string group;
  std::string task;
  std::vector<const Cell*> cells = {};
  Settings shared = {};                          // the settings that all cells have alike
  std::map<std::string, Settings> implied = {};  // by a solver's name: the settings that all its cells have alike
  std::vector<Plot> plots = {};
  std::vector<Growth> growth = {};
  std::vector<std::string> omissions = {};  // a sentence for each thing left out

  // A solver's `name` stands for all that it implies.
  [[nodiscard]] std::string legend_for(Settings settings) const;
  // Whose clock the times are from, under what limit, and which runs were chosen.
  [[nodiscard]] std::vector<std::string> notes_on_time(const Context& context) const;
  // Names and titles the plot after this study. Drops it if it has no points.
  void add(Plot plot, const std::string& name, const std::string& title);
};

// Only the first `max_studies` get plots.
inline constexpr std::size_t max_studies = 24;
[[nodiscard]] std::vector<Study> make_studies(std::span<const Cell> cells, const Context& context = {});

// The cell's configuration, and the settings of its instance other than those that are pooled.
[[nodiscard]] Settings settings_of(const Cell& cell);

void plot_scaling(Study& study);
void plot_rankings(Study& study, const Context& context);

// The label if it is a plain lowercase word, and otherwise such a word and a hash.
[[nodiscard]] std::string file_word(const std::string& label);

// At most `most` points, evenly spaced and with both ends.
[[nodiscard]] std::vector<Point> thinned(const std::vector<Point>& points, std::size_t most);

}  // namespace rainbow::bench::report
