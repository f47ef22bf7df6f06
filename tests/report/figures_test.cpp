// Every figure says what it measures and what it leaves out.
#include <set>

#include "tests/report/invented_runs.hpp"

namespace rainbow::bench::report {
namespace {

// By the end of their names, such as "time-b".
std::map<std::string, Plot> plots_of(const Records& runs, const Context& context = {}) {
  const std::vector<Cell> cells = pool_cells(runs);
  const std::vector<Study> studies = make_studies(cells, context);
  std::map<std::string, Plot> plots;
  for (const Plot& plot : studies.at(0).plots) plots[plot.name.substr(std::string("blocks-kappa-").size())] = plot;
  return plots;
}

RunRecord named_run(const std::string& name, int b, double seconds) {
  RunRecord run = invented_run(b, 1, 1, true);
  run.solver = name;
  run.method = "";
  run.run_settings["command"] = "./long-command " + name;
  run.cell += name;
  run.wall_seconds = seconds;
  return run;
}

TEST(Figures, RunsUnderAnotherLimitAreAnotherSeries) {
  Records runs;
  for (const int b : {8, 9, 10}) {
    runs.push_back(invented_run(b));
    RunRecord& early = runs.emplace_back(invented_run(b));
    early.cell += "early";
    early.status = "timeout";
    early.time_limit = early.wall_seconds = 0.01;
  }
  int series_seen = 0;
  for (const auto plots = plots_of(runs); const Series& series : plots.at("time-b").series) {
    if (series.reference) continue;
    ++series_seen;
    for (const Point& point : series.points) EXPECT_EQ(point.some_timeouts, holds(series.label, "time_limit=0.01s"));
  }
  EXPECT_EQ(series_seen, 2);
}

TEST(Figures, SurvivorsAreMarkedAndNotFitted) {
  Records runs;
  for (int b = 1; b <= 5; ++b) {
    for (const int seed : {1, 2, 3}) {
      RunRecord& run = runs.emplace_back(invented_run(b));
      run.instance_settings["seed"] = std::to_string(seed);
      run.cell = run.instance += " seed=" + std::to_string(seed);
      run.wall_seconds *= seed == 1 ? 1 : 1000;
      if (b > 3 && seed > 1) run.status = "crash";
    }
  }
  const std::vector<Cell> cells = pool_cells(runs);
  const Fit fit = make_studies(cells).at(0).growth.at(0).time.value_or(Fit{});
  EXPECT_EQ(fit.points, 3);
  EXPECT_NEAR(fit.base, 2, 1e-9);
  const std::string svg = draw_svg(plots_of(runs).at("time-b"));
  for (const char* part : {"Left out: 4 runs", "hollow"}) EXPECT_TRUE(holds(svg, part)) << part;
}

TEST(Figures, OfTooManySolversTheBestAreShownByName) {
  Records runs;
  for (const char name : std::string("abcdefgh")) runs.push_back(named_run({name}, 8, name));
  runs.push_back(named_run("z", 8, 1));
  const auto plots = plots_of(runs);
  EXPECT_EQ(plots.at("cactus").series.back().label, "z (1 of 1)");
  EXPECT_EQ(plots.at("profile").series.back().label, "z");
  for (const char* name : {"cactus", "profile"}) EXPECT_TRUE(holds(draw_svg(plots.at(name)), "(h)")) << name;
  EXPECT_EQ(plots.at("scatter").x_label, "seconds, z");
  Context context;
  context.scatter = {"b", "z"};
  const Point point = plots_of(runs, context).at("scatter").series.at(0).points.at(0);
  EXPECT_EQ(std::pair(point.x, point.y.median), std::pair(double{'b'}, 1.0));
}

TEST(Figures, ThePapersSlopeHangsOnlyOnAPlainEnumeration) {
  Records runs = invented_sweep();
  const auto guides = [&] {
    std::vector<Series> series = plots_of(runs).at("work-b").series;
    std::erase_if(series, [](const Series& one) { return !one.reference; });
    return series;
  };
  ASSERT_EQ(guides().size(), 1U);
  EXPECT_TRUE(holds(guides()[0].label, "prune=false"));
  EXPECT_EQ(guides()[0].points.back().y.median, 1 << 16);
  std::erase_if(runs, [](const RunRecord& run) { return run.run_settings.contains("prune"); });
  EXPECT_TRUE(guides().empty());
}

TEST(Figures, AHeuristicSolvesNothingButHasAQuality) {
  Records runs = {named_run("exact", 8, 2), named_run("greedy", 8, 1)};
  runs[1].status = "feasible";
  runs[1].value = "10";
  const auto plots = plots_of(runs);
  EXPECT_EQ(plots.at("cactus").series.at(1).label, "greedy (0 of 1)");
  const Point step = plots.at("quality").series.at(1).points.at(1);
  EXPECT_EQ(std::pair(step.x, step.y.median), std::pair(30.0, 100.0));
}

TEST_F(Report, ASolversOwnClockIsMarkedEverywhereAndCanBeRefused) {
  Records runs = {named_run("peer", 8, 2), named_run("peer", 9, 3)};
  for (RunRecord& run : runs) run.phase_seconds["solver"] = 0.125;
  for (const auto& options : std::vector<std::vector<std::string>>{{}, {"--json"}, {"--html", "-"}, {"--latex", "-"}})
    EXPECT_TRUE(holds(report(runs, options).out, "self-timed"));
  for (const auto& [name, plot] : plots_of(runs)) EXPECT_EQ(holds(draw_svg(plot), "self-timed"), plot.timed) << name;
  const std::string table = report(runs, {"--wall"}).out;
  EXPECT_TRUE(holds(table, "2.00 s") && !holds(table, "self-timed")) << table;
}

TEST_F(Report, AFilterTakesAnySettingAndIsNamed) {
  const auto rows = [&](std::vector<std::string> options) {
    options.insert(options.end(), {"--csv", "-"});
    return std::ranges::count(report(invented_sweep(), options).out, '\n') - 1;
  };
  EXPECT_EQ(rows({"--where", "b=8,12"}), 24);
  EXPECT_EQ(rows({"--where", "b>8", "--where", "threads=1", "--where", "prune!=false"}), 9);
  for (const char* bad : {"colour=red", "b=7", "b", "b<many"})
    EXPECT_EQ(report({}, {"--where", bad}).exit_code, 2) << bad;
  EXPECT_EQ(report({}, {"--where", "b<=12", "--svg", scratch_.path("plots")}).exit_code, 0);
  EXPECT_TRUE(holds(scratch_.read("plots/blocks-kappa-cactus.svg"), "24 of 48 runs"));
}

TEST_F(Report, LatexEscapesNamesAndMarksBounds) {
  Records runs = {named_run("a_b&c", 8, 0.012345), named_run("slow", 8, 60)};
  runs[1].status = "timeout";
  const std::string tex = report(runs, {"--latex", "-"}).out;
  for (const char* part : {R"(Instance & a\_b\&c & slow \\)", R"(blocks b=8 & \textbf{0.0123} & $>$60.0 \\)"})
    EXPECT_TRUE(holds(tex, part)) << tex;
}

TEST(Figures, ShowOurUsualRunByNameAndWithItsWorkBesideAPeer) {
  Records runs;
  for (const int b : {8, 9, 10}) {
    runs.push_back(named_run("peer", b, 1));
    RunRecord& own = runs.emplace_back(invented_run(b, 1, 1, true));
    own.method = "auto";
    own.counters = {{"bitset_nodes", 10 * b}, {"blocks", 5}};
  }
  std::set<std::string> labels;
  const std::map<std::string, Plot> plots = plots_of(runs);
  for (const char* plot : {"time-b", "work-b"}) {
    for (const Series& series : plots.at(plot).series) {
      if (!series.points.empty()) labels.insert(series.label);
    }
  }
  EXPECT_EQ(labels, (std::set<std::string>{"peer", "peer (subsets)", "rainbow", "rainbow (bitset_nodes)"}));
}

TEST_F(Report, TakesCpuTimeWhenAsked) {
  RunRecord run = invented_run(8);
  run.cpu_seconds = 7.5;
  run.phase_seconds["solver"] = 0.25;
  EXPECT_TRUE(holds(report({run}, {"--metric", "cpu"}).out, "7.5"));
  EXPECT_TRUE(holds(report({}, {"--metric", "cpu", "--json"}).out, R"("clock": "cpu")"));
}

}  // namespace
}  // namespace rainbow::bench::report
