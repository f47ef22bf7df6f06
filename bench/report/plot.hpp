// A line plot, and its drawing as SVG that needs no style sheet, script or font file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bench/report/cells.hpp"

namespace rainbow::bench::report {

inline constexpr std::size_t max_series = 8;

struct Point {
  double x = 0;
  Spread y;
  bool timed_out = false;      // the median is only a bound
  bool some_timeouts = false;  // the end of the spread is only a bound
  bool incomplete = false;     // Some instance that its series has elsewhere failed here, or was not run.
};

struct Series {
  std::string label;
  std::vector<Point> points;  // by x
  bool reference = false;     // theory, drawn dashed
};

struct Plot {
  std::string name = {};  // safe as a file name
  std::string title = {};
  std::string x_label = {};
  std::string y_label = {};
  bool log_x = false;
  bool log_y = true;
  bool steps = false;
  bool rate = false;     // time divides y, so a time-out bounds it from above
  bool scatter = false;  // marks without lines, on equal axes
  bool timed = true;     // It shows times, so it has to say whose clock they are from.
  std::vector<Series> series = {};
  std::map<double, std::string> x_names = {};  // in place of numbers
  std::map<double, std::string> marks = {};    // vertical lines, with their labels
  std::vector<std::string> notes = {};         // what it measures and what it leaves out; drawn with it

  // Adds it unless it is there, and returns it.
  const std::string& note(const std::string& text);
};

[[nodiscard]] std::string draw_svg(const Plot& plot);

// Escapes UTF-8 for the text and the attributes of HTML and XML.
[[nodiscard]] std::string markup_text(std::string_view text);
[[nodiscard]] std::size_t character_count(std::string_view text);
// Such as "0.25", "1200" or "3.4M".
[[nodiscard]] std::string short_number(double value);

}  // namespace rainbow::bench::report
