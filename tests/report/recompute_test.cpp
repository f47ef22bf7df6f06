// On seeded random results, every plotted point and every fit follows from the CSV by the rules of docs/reports.md.
#include <nlohmann/json.hpp>
#include <random>
#include <set>
#include <sstream>

#include "tests/report/invented_runs.hpp"

namespace rainbow::bench::report {
namespace {

using nlohmann::json;
using Numbers = std::vector<double>;

struct CsvRow : std::map<std::string, std::string> {
  [[nodiscard]] double number(const std::string& column) const {
    return at(column).empty() ? 0 : std::stod(at(column));
  }
  [[nodiscard]] bool timed_out() const { return at("status") == "timeout"; }
  [[nodiscard]] bool has_time() const { return at("status") != "crash"; }
  [[nodiscard]] double seconds() const {
    const double taken = number(at("phase.solver").empty() ? "wall_seconds" : "phase.solver");
    return timed_out() ? std::min(taken, number("time_limit")) : taken;
  }
};
using CsvRows = std::vector<CsvRow>;

// The invented labels need no quotes.
CsvRows parse_csv(const std::string& text) {
  std::istringstream lines(text);
  std::string head;
  std::getline(lines, head);
  CsvRows rows;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream names(head), fields(line);
    rows.emplace_back();
    for (std::string name; std::getline(names, name, ',');) std::getline(fields, rows.back()[name], ',');
  }
  return rows;
}

Records random_results(std::mt19937& random) {
  std::uniform_real_distribution<double> unit;
  Records runs;
  const unsigned repetitions = 1 + random() % 3;
  const double mishaps = unit(random) * 0.15;
  for (const std::string solver : {"exact", "peer", "greedy"}) {
    for (const unsigned threads : {1, 2}) {
      for (int problem = 0; problem < 12; ++problem) {
        if (unit(random) < mishaps / 4) continue;
        for (unsigned repetition = 1; repetition <= repetitions; ++repetition) {
          const int b = 4 + problem / 2;
          RunRecord& run = runs.emplace_back(invented_run(b, threads, repetition, true));
          run.solver = solver;
          run.method = "";
          run.instance_settings["seed"] = std::to_string(problem % 2);
          run.instance += " seed=" + std::to_string(problem % 2);
          run.cell = run.instance + solver + std::to_string(threads);
          run.edges = 100 * b;
          run.wall_seconds = std::pow(2, b) * (0.02 + 0.15 * unit(random));
          if (solver == "peer") run.phase_seconds["solver"] = run.wall_seconds * 0.9;
          run.status = unit(random) < mishaps  ? "crash"
                       : run.wall_seconds > 60 ? "timeout"
                       : solver == "greedy"    ? "feasible"
                                               : "optimal";
          run.value = std::to_string(20 + (run.solved() ? 0 : random() % 4));
          run.counters = {{"nodes", 1 + random() % (1 << b)}};
          if (run.finished() || (run.status == "timeout" && random() % 2 == 0)) continue;
          run.counters.clear();
          run.value.reset();
        }
      }
    }
  }
  return runs;
}

double middle(Numbers values) {
  std::ranges::sort(values);
  return values.empty() ? 0 : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

Numbers times_in(const CsvRows& rows) {
  Numbers times;
  for (const CsvRow& row : rows)
    if (row.has_time()) times.push_back(row.seconds());
  return times;
}

// The rows that a legend, such as "peer b=4 [self-timed]", speaks of, by their value in one column.
std::map<std::string, CsvRows> rows_named(const CsvRows& all, const std::string& legend, const std::string& column) {
  std::map<std::string, CsvRows> groups;
  for (const CsvRow& row : all) {
    bool named = legend.starts_with(row.at("solver"));
    if (holds(legend, "threads=")) named = named && holds(legend, "threads=" + row.at("threads"));
    if (holds(legend, " b=")) named = named && holds(legend, " b=" + row.at("instance.b"));
    if (named) groups[row.at(column)].push_back(row);
  }
  return groups;
}

struct Expected {
  double x;
  Numbers values;
  bool fitted = true;
};

// `measure` is "seconds", "edges a second", "work counter" or "work a second".
std::vector<Expected> curve_from(const CsvRows& all, const std::string& legend, const std::string& axis,
                                 const std::string& measure) {
  const auto groups = rows_named(all, legend, axis == "b" ? "instance.b" : axis);
  std::set<std::string> seeds;
  for (const auto& group : groups)
    for (const CsvRow& row : group.second) seeds.insert(row.at("instance.seed"));
  std::vector<Expected> points;
  for (const auto& [x, rows] : groups) {
    Expected point{std::stod(x), {}};
    std::set<std::string> timed_seeds;
    for (const CsvRow& row : rows) {
      if (!row.has_time()) continue;
      timed_seeds.insert(row.at("instance.seed"));
      const double amount = row.number(measure.starts_with("work") ? "counter.nodes" : "edges");
      if (amount > 0)
        point.values.push_back(measure == "seconds"        ? row.seconds()
                               : measure == "work counter" ? amount
                                                           : amount / row.seconds());
    }
    const std::size_t timed = times_in(rows).size();
    const auto timeouts = static_cast<std::size_t>(std::ranges::count_if(rows, &CsvRow::timed_out));
    point.fitted = timed_seeds == seeds && 2 * timeouts < timed && point.values.size() == timed;
    if (!point.values.empty()) points.push_back(point);
  }
  return points;
}

void expect_close(const json& shown, double expected) {
  EXPECT_NEAR(shown.get<double>(), expected, 1e-5 * expected + 1e-9);
}

void check_curve(const CsvRows& all, const json& plot, const json& series) {
  const bool speedup = plot["y"] == "speed-up over one thread";
  auto expected = curve_from(all, series["label"], plot["x"], speedup ? "seconds" : plot["y"]);
  ASSERT_EQ(series["points"].size(), expected.size());
  const double on_one_thread = expected.empty() ? 0 : middle(expected[0].values);
  for (std::size_t at = 0; at < expected.size(); ++at) {
    const json& point = series["points"][at];
    const auto shown = [&](double value) { return speedup ? on_one_thread / value : value; };
    expect_close(point["x"], expected[at].x);
    expect_close(point["y"], shown(middle(expected[at].values)));
    expect_close(point[speedup ? "most" : "least"], shown(std::ranges::min(expected[at].values)));
    expect_close(point[speedup ? "least" : "most"], shown(std::ranges::max(expected[at].values)));
    if (plot["y"] == "work a second") continue;
    EXPECT_EQ(point["timed_out"] == false && point["incomplete"] == false, expected[at].fitted);
  }
}

void check_fit(const json& fit, std::vector<Expected> points) {
  std::erase_if(points, [](const Expected& point) { return !point.fitted; });
  ASSERT_EQ(fit.is_null(), points.size() < 3);
  if (fit.is_null()) return;
  double xx = 0, xy = 0,
         yy = 0;  // over pairs of points, which gives the same line as over their distances from the mean
  for (const Expected& p : points) {
    for (const Expected& q : points) {
      const double rise = std::log(middle(p.values) / middle(q.values));
      xx += (p.x - q.x) * (p.x - q.x);
      xy += (p.x - q.x) * rise;
      yy += rise * rise;
    }
  }
  EXPECT_EQ(fit["points"], points.size());
  expect_close(fit["base"], std::exp(xy / xx));
  expect_close(fit["r_squared"], yy == 0 ? 1 : xy * xy / xx / yy);
  const Expected &last = points.back(), &before = points[points.size() - 2];
  expect_close(fit["last_step"], std::pow(middle(last.values) / middle(before.values), 1 / (last.x - before.x)));
}

double time_to_solve(const CsvRows& rows) {
  const auto proofs = std::ranges::count_if(rows, [](const CsvRow& row) { return row.at("status") == "optimal"; });
  return 2 * proofs > std::ssize(rows) ? middle(times_in(rows)) : HUGE_VAL;
}

// What a staircase counts: a time, a factor or a shortfall for each problem.
Numbers counted_by(const CsvRows& all, const json& plot, const std::string& legend) {
  const std::string name = plot["name"];
  Numbers values;
  for (const auto& [problem, rows] : rows_named(all, legend, "instance")) {
    double fastest = HUGE_VAL, best = HUGE_VAL;
    bool common = true;
    for (const json& series : plot["series"]) {
      const CsvRows others = rows_named(all, series["label"], "instance")[problem];
      common = common && !others.empty();
      fastest = std::min(fastest, time_to_solve(others));
      for (const CsvRow& row : others) best = row.at("value").empty() ? best : std::min(best, row.number("value"));
    }
    Numbers shortfalls;
    for (const CsvRow& row : rows)
      shortfalls.push_back(row.at("value").empty() ? HUGE_VAL : 100 * (1 - best / row.number("value")));
    if (name.ends_with("cactus")) values.push_back(time_to_solve(rows));
    if (name.ends_with("profile") && common) values.push_back(time_to_solve(rows) / fastest);
    if (name.ends_with("quality") && common) values.push_back(middle(shortfalls));
  }
  return values;
}

void check_staircase(const CsvRows& all, const json& plot, const json& series) {
  const Numbers values = counted_by(all, plot, series["label"]);
  const double unit = plot["y"] == "problems solved" ? 1 : 100.0 / values.size();
  const auto up_to = [&](double x) {
    return unit * std::ranges::count_if(values, [&](double value) { return value <= x * (1 + 1e-8) + 1e-12; });
  };
  for (const json& point : series["points"]) expect_close(point["y"], up_to(point["x"]));
  expect_close(series["points"].empty() ? json(0) : series["points"].back()["y"], up_to(1e100));
}

void check_scatter(const CsvRows& all, const json& plot, const json& series) {
  const auto side = [&](const char* axis) {
    return rows_named(all, plot[axis].get<std::string>().substr(9), "instance");
  };
  auto up = side("y");
  std::vector<std::pair<double, double>> expected;
  for (const auto& [problem, across] : side("x")) {
    const bool solved = std::isfinite(time_to_solve(across) + time_to_solve(up[problem]));
    if (!times_in(across).empty() && !times_in(up[problem]).empty() && solved == (series == plot["series"][0]))
      expected.emplace_back(middle(times_in(across)), middle(times_in(up[problem])));
  }
  ASSERT_EQ(series["points"].size(), expected.size());
  for (std::size_t at = 0; at < expected.size(); ++at) {
    expect_close(series["points"][at]["x"], expected[at].first);
    expect_close(series["points"][at]["y"], expected[at].second);
  }
}

TEST(Recomputing, EveryPointAndFitFollowsFromTheCsv) {
  std::set<std::string> kinds;
  std::size_t fits = 0;
  for (unsigned seed = 1; seed <= 12; ++seed) {
    std::mt19937 random(seed);
    const testing::ScratchDirectory scratch;
    Store(scratch.path("r.db")).add(random_results(random));
    const json shown = json::parse(testing::run_process({RAINBOW_PROGRAM_PATH, "report", scratch.path("r.db"), "--json",
                                                         "--csv", scratch.path("r.csv")})
                                       .out);
    const CsvRows rows = parse_csv(scratch.read("r.csv"));
    for (const json& plot : shown["plots"]) {
      const std::string name = plot["name"];
      kinds.insert(name);
      for (const json& series : plot["series"]) {
        SCOPED_TRACE(std::to_string(seed) + ' ' + name + ' ' + series["label"].dump());
        const bool is_curve = plot["x"] == "b" || plot["x"] == "threads";
        if (series["guide"] == false)
          (is_curve ? check_curve : name.ends_with("scatter") ? check_scatter : check_staircase)(rows, plot, series);
      }
    }
    for (const json& growth : shown["growth"]) {
      SCOPED_TRACE(std::to_string(seed) + ' ' + growth.dump());
      check_fit(growth["time"], curve_from(rows, growth["series"], "b", "seconds"));
      check_fit(growth["work"], curve_from(rows, growth["series"], "b", "work counter"));
      fits += growth["time"].is_null() ? 0 : 1;
    }
  }
  EXPECT_EQ(kinds.size(), 12U);
  EXPECT_GT(fits, 30U);
}

}  // namespace
}  // namespace rainbow::bench::report
