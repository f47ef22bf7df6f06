// Draws a plot as SVG. Series differ in both color and marker, so that a plot survives printing in gray.
#include "bench/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace rainbow::bench::report {
namespace {

constexpr double plot_left = 66, plot_right = 538, plot_top = 42, plot_bottom = 292;
constexpr std::array<const char*, max_series> series_colors{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                            "#e69f00", "#56b4e9", "#6a3d9a", "#222222"};
constexpr std::array<const char*, 4> marker_shapes{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "m-3-3h6v6h-6z",
                                                   "m0-4.5l4.5 4.5-4.5 4.5-4.5-4.5z",
                                                   "m-1.5-4h3v2.5h2.5v3h-2.5v2.5h-3v-2.5h-2.5v-3h2.5z"};

class Scale {
 public:
  Scale(const std::set<double>& values, bool logarithmic, double from, double to)
      : log_(logarithmic), from_(from), to_(to) {
    const auto first = log_ ? values.upper_bound(0) : values.begin();
    if (first != values.end()) {
      low_ = position(*first);
      high_ = position(*values.rbegin());
    }
    // A logarithmic axis spans a factor of 1.5 at least, so that noise does not fill the plot.
    const double lacking = log_ ? std::log10(1.5) - (high_ - low_) : 0;
    const double margin = high_ > low_ ? std::max((high_ - low_) * 0.05, lacking / 2) : 0.5;
    low_ -= margin;
    high_ += margin;
  }

  double operator()(double value) const {
    return from_ + (to_ - from_) * std::clamp((position(value) - low_) / (high_ - low_), 0.0, 1.0);
  }

  [[nodiscard]] std::vector<double> ticks(double least_step) const {
    std::vector<double> ticks;
    const double low = log_ ? std::pow(10, low_) : low_, high = log_ ? std::pow(10, high_) : high_;
    if (log_ && high_ - low_ >= 0.9) {
      const int stride = 1 + static_cast<int>((high_ - low_) / 8);
      for (int power = static_cast<int>(std::floor(low_)); power <= high_; power += stride) {
        for (const double digit : {1, 2, 5}) {
          const double tick = digit * std::pow(10, power);
          if (tick >= low && tick <= high && (digit == 1 || high_ - low_ < 2.5)) ticks.push_back(tick);
        }
      }
      return ticks;
    }
    const double rough = (high - low) / 7, unit = std::pow(10, std::floor(std::log10(rough)));
    const double step = std::max(least_step, unit * (rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10));
    const double first = std::ceil(low / step);
    for (int i = 0; i < 10 && (first + i) * step <= high; ++i) ticks.push_back((first + i) * step);
    return ticks;
  }

 private:
  [[nodiscard]] double position(double value) const { return log_ ? std::log10(std::max(value, 1e-300)) : value; }

  bool log_;
  double from_, to_, low_ = 0, high_ = 1;
};

// Cuts out the middle, since labels tend to differ at their ends.
std::string fitted_text(const std::string& text, std::size_t room) {
  if (text.size() <= room) return markup_text(text);
  std::size_t head = room / 2, tail = text.size() - room / 2;
  while (head > 0 && (text[head] & 0xC0) == 0x80) --head;
  while (tail < text.size() && (text[tail] & 0xC0) == 0x80) ++tail;
  return markup_text(text.substr(0, head) + "…" + text.substr(tail));
}

std::string marker_at(double x, double y, const char* shape, const char* fill) {
  return fmt::format(R"(<path d="M{:.1f} {:.1f}{}" fill="{}"/>)", x, y, shape, fill);
}

std::string timeout_at(double x, double y, bool rate) {
  return marker_at(x, y, rate ? "m0 6l5.5-9h-11z" : "m0-6l5.5 9h-11z", "white");
}

std::string draw_series(const Plot& plot, const Series& series, std::size_t index, const Scale& x, const Scale& y,
                        double legend_y) {
  const char* color = series.reference ? "#777777" : series_colors[index % max_series];
  const char* shape = marker_shapes[index % marker_shapes.size()];
  const bool marked = !series.reference && (plot.scatter || series.points.size() <= (plot.steps ? 30 : 60));
  const bool joined = !plot.scatter || series.reference;
  std::string line = fmt::format("M{} {}{}", plot_left, legend_y, joined ? "h24" : ""), dotted, marks;
  if (marked) marks = marker_at(plot_left + 12, legend_y, shape, color);
  const Point* last = nullptr;
  for (const Point& point : series.points) {
    const double px = x(point.x), py = y(point.y.median);
    const bool uncertain =
        last != nullptr && (last->timed_out || point.timed_out || last->incomplete || point.incomplete);
    if (uncertain) dotted += fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", x(last->x), y(last->y.median), px, py);
    const char* form = last == nullptr || uncertain || !joined ? "M{:.1f} {:.1f}"
                       : plot.steps                            ? "H{:.1f}V{:.1f}"
                                                               : "L{:.1f} {:.1f}";
    line += fmt::format(fmt::runtime(form), px, py);
    last = &point;
    if (!marked) continue;
    if (point.y.most > point.y.least)
      marks += fmt::format(R"(<path d="M{:.1f} {:.1f}h6m-3 0V{:.1f}m-3 0h6" fill="none"/>)", px - 3, y(point.y.least),
                           y(point.y.most));
    if (point.some_timeouts && !point.timed_out)
      marks += timeout_at(px, y(plot.rate ? point.y.least : point.y.most), plot.rate);
    marks +=
        point.timed_out ? timeout_at(px, py, plot.rate) : marker_at(px, py, shape, point.incomplete ? "white" : color);
  }
  if (!dotted.empty()) marks = fmt::format(R"(<path d="{}" fill="none" stroke-dasharray="2 3"/>)", dotted) + marks;
  return fmt::format(R"(<g stroke="{}"><title>{}</title><path d="{}" fill="none" stroke-width="1.8"{}/>{}</g>)"
                     R"(<text x="{}" y="{}">{}</text>)",
                     color, markup_text(series.label), line, series.reference ? R"( stroke-dasharray="6 4")" : "",
                     marks, plot_left + 32, legend_y + 4, fitted_text(series.label, 72));
}

// A label that would run into the last one is left off.
std::string draw_marks(const Plot& plot, const Scale& x) {
  constexpr double label_width = 12;
  std::string marks;
  double labeled = -HUGE_VAL;
  for (const auto& [at, label] : plot.marks) {
    marks += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#c62828" stroke-dasharray="4 3"/>)", x(at), plot_top,
                         plot_bottom);
    if (x(at) - labeled < label_width) continue;
    labeled = x(at);
    marks += fmt::format(
        R"svg(<text transform="translate({:.1f} {}) rotate(-90)" text-anchor="end" fill="#c62828">{}</text>)svg",
        labeled - 3, plot_top + 2, fitted_text(label, 24));
  }
  return marks;
}

// Evenly many of the named places.
std::vector<double> named_ticks(const Plot& plot) {
  constexpr std::size_t most = 6;
  std::vector<double> ticks;
  std::size_t at = 0;
  for (const auto& entry : plot.x_names) {
    if (at++ % ((plot.x_names.size() + most - 1) / most) == 0) ticks.push_back(entry.first);
  }
  return ticks;
}

// Breaks the notes into lines, and moves `y` past them.
std::string draw_notes(const Plot& plot, double& y) {
  constexpr std::size_t line_length = 104;
  std::string drawn;
  for (const std::string& note : plot.notes) {
    for (std::size_t at = 0; at < note.size(); y += 13) {
      std::size_t end = note.size() - at <= line_length ? note.size() : note.rfind(' ', at + line_length);
      if (end == std::string::npos || end <= at) end = std::min(note.size(), note.find(' ', at));
      drawn += fmt::format(R"(<text x="16" y="{}" font-size="10" fill="#555">{}</text>)", y + 4,
                           fitted_text(note.substr(at, end - at), line_length));
      at = end + 1;
    }
  }
  return drawn;
}

}  // namespace

const std::string& Plot::note(const std::string& text) {
  const auto found = std::ranges::find(notes, text);
  return found != notes.end() ? *found : notes.emplace_back(text);
}

std::string draw_svg(const Plot& plot) {
  std::set<double> xs, ys;
  bool timeouts = false;
  if (!plot.log_y) ys.insert(0);
  for (const Series& series : plot.series) {
    for (const Point& point : series.points) {
      if (!series.reference || plot.scatter) xs.insert(point.x);
      if (!series.reference || !plot.log_y || plot.scatter) ys.insert({point.y.least, point.y.most});
      timeouts = timeouts || point.some_timeouts;
    }
  }
  for (const auto& entry : plot.marks) xs.insert(entry.first);
  const Scale x(xs, plot.log_x, plot_left, plot_right), y(ys, plot.log_y, plot_bottom, plot_top);
  const bool whole = std::all_of(xs.begin(), xs.end(), [](double value) { return value == std::floor(value); });
  std::vector<double> x_ticks = x.ticks(whole ? 1 : 0);
  const auto crowded = [&](double a, double b) { return x(b) - x(a) < 36; };
  if (!plot.steps && !plot.scatter && std::adjacent_find(xs.begin(), xs.end(), crowded) == xs.end())
    x_ticks.assign(xs.begin(), xs.end());
  if (!plot.x_names.empty()) x_ticks = named_ticks(plot);

  std::string body;
  for (const double tick : x_ticks)
    body += fmt::format(R"(<path d="M{0:.1f} {1}V{2}" stroke="#ececec"/>)"
                        R"(<text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
                        x(tick), plot_top, plot_bottom, plot_bottom + 17,
                        plot.x_names.empty() ? short_number(tick) : fitted_text(plot.x_names.at(tick), 12));
  for (const double tick : y.ticks(0))
    body +=
        fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#ececec"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
                    plot_left, y(tick), plot_right, plot_left - 6, y(tick) + 4, short_number(tick));
  body += fmt::format(R"(<path d="M{0} {1}V{2}H{3}" fill="none" stroke="#444"/>)"
                      R"(<text x="{0}" y="25" font-size="14" font-weight="bold">{4}</text>)"
                      R"(<text x="302" y="328" text-anchor="middle">{5}</text>)"
                      R"svg(<text transform="translate(16 167) rotate(-90)" text-anchor="middle">{6}</text>)svg",
                      plot_left, plot_top, plot_bottom, plot_right, fitted_text(plot.title, 56),
                      fitted_text(plot.x_label, 70), fitted_text(plot.y_label, 44));
  body += draw_marks(plot, x);
  double legend_y = 348;
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    if (plot.series[i].points.empty()) continue;  // it keeps its color, so that colors agree between plots
    body += draw_series(plot, plot.series[i], i, x, y, legend_y);
    legend_y += 17;
  }
  if (timeouts) {
    body += fmt::format(R"(<g stroke="#444">{}</g><text x="{}" y="{}">time-out: {} bound</text>)",
                        timeout_at(plot_left + 12, legend_y, plot.rate), plot_left + 32, legend_y + 4,
                        plot.rate ? "an upper" : "a lower");
    legend_y += 17;
  }
  body += draw_notes(plot, legend_y);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="560" height="{0}" viewBox="0 0 560 {0}" role="img" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222"><title>{1}</title>)"
      R"(<rect width="560" height="{0}" fill="white"/>{2}</svg>)"
      "\n",
      legend_y, markup_text(plot.title), body);
}

std::string markup_text(std::string_view text) {
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '<' || byte == '>' || byte == '&' || byte == '"' || byte == '\'') {
      escaped += fmt::format("&#{};", byte);
    } else if (byte < 0x20 || text.substr(i, 3) == "\xEF\xBF\xBE" || text.substr(i, 3) == "\xEF\xBF\xBF") {
      escaped += "\uFFFD";  // XML has no way to write these
      if (byte >= 0x20) i += 2;
    } else {
      escaped += text[i];
    }
  }
  return escaped;
}

std::size_t character_count(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::string short_number(double value) {
  if (value < 1e4 || value >= 1e15) return fmt::format("{:.4g}", value);
  std::size_t unit = 0;
  for (value /= 1000; value >= 1000; value /= 1000) ++unit;
  return fmt::format("{:.4g}{}", value, "kMGT"[unit]);
}

}  // namespace rainbow::bench::report
