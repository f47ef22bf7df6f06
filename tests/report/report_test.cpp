// The report of invented runs whose growth is known, through the program and in headless Chromium.
#include <filesystem>

#include "tests/report/invented_runs.hpp"

namespace rainbow::bench::report {
namespace {

TEST(Growth, FitsRecoverTheBaseWithoutTheTimeouts) {
  const Records runs = invented_sweep();
  const std::vector<Cell> cells = pool_cells(runs);
  const Study study = make_studies(cells).at(0);
  ASSERT_EQ(study.growth.size(), 4);
  for (const Growth& growth : study.growth) {
    const bool plain = holds(growth.series, "prune=false");
    EXPECT_EQ(growth.paper, "2^b");
    EXPECT_EQ(growth.time.value_or(Fit{}).points, plain ? 3 : 4);
    EXPECT_NEAR(growth.time.value_or(Fit{}).base, plain ? 2 : 1.5, 1e-9);
    EXPECT_NEAR(growth.work.value_or(Fit{}).base, plain ? 2 : 1.5, 0.01);
  }
}

TEST(Growth, ThePapersBoundFollowsTheMethodAndTheClass) {
  RunRecord run = invented_run(4);
  run.method = "hitting-set";
  EXPECT_EQ(paper_bound(run, "k").base, 0);
  run.run_settings["class"] = "split";
  EXPECT_EQ(paper_bound(run, "k").base, 5);
  run.task = "solve";
  run.method = "branch";
  run.instance_settings = {{"family", "planted"}};
  EXPECT_EQ(paper_bound(run, "k").base, 5);
  run.instance_settings["r"] = "2";
  EXPECT_EQ(paper_bound(run, "k").base, 3);
}

TEST(Studies, TwiceTheThreadsInHalfTheTimeWinTheProfileAndDoubleTheSpeed) {
  const Records runs{invented_run(8, 1), invented_run(8, 2)};
  const std::vector<Cell> cells = pool_cells(runs);
  const Study study = make_studies(cells).at(0);
  std::map<std::string, Plot> plots;
  for (const Plot& plot : study.plots) plots[plot.name] = plot;
  EXPECT_DOUBLE_EQ(plots.at("blocks-kappa-speedup").series.at(0).points.at(1).y.median, 2);
  const std::vector<Series>& profile = plots.at("blocks-kappa-profile").series;
  EXPECT_EQ(profile.at(0).points.at(0).y.median, 0);
  EXPECT_DOUBLE_EQ(profile.at(0).points.at(1).x, 2);
  EXPECT_EQ(profile.at(1).points.at(0).y.median, 100);
}

TEST(Page, SparseResultsGiveASensiblePage) {
  EXPECT_TRUE(holds(page_of({}), "No runs"));
  EXPECT_TRUE(holds(page_of({invented_run(8)}), "25.60 ms"));
  const std::string page = page_of({invented_run(30), invented_run(31), invented_run(32)});
  for (const char* part : {"time-out: a lower bound", "too few points", "solved nothing", "7 (unproved)"})
    EXPECT_TRUE(holds(page, part)) << part;
  EXPECT_FALSE(holds(page, "nan"));
}

TEST(Page, WarnsOfMixturesAndSaysWhenItUsesSolverTime) {
  Records runs{invented_run(8), invented_run(9), invented_run(10)};
  EXPECT_FALSE(holds(page_of(runs), "Warning"));
  runs[0].phase_seconds["solver"] = 0.00125;
  runs[1].build = runs[1].cpu = "other";
  runs[2].status = "wrong";
  for (const char* part : {"2 different builds", "2 different machines", "wrong answer", "self-timed", "1.25 ms"})
    EXPECT_TRUE(holds(page_of(runs), part)) << part;
}

TEST(Page, AHundredThousandRunsStayASmallPage) {
  Records runs;
  for (int b = 1; b <= 1000; ++b)
    for (unsigned threads = 1; threads <= 100; ++threads) runs.push_back(invented_run(b, threads));
  const std::string page = page_of(runs);
  EXPECT_LT(page.size(), 2'000'000);
  EXPECT_TRUE(holds(page, "92 of 100 series are left out"));
  EXPECT_TRUE(holds(page, "99700 of 100000 rows are left out"));
}

TEST_F(Report, CsvKeepsTimeoutsAndLabelsStayText) {
  Records runs{invented_run(8), invented_run(30)};
  runs[0].instance = "=1+1";
  runs[0].value = "-2.5";
  const std::string csv = report(runs, {"--csv", "-"}).out;
  EXPECT_EQ(std::ranges::count(csv, '\n'), 3);
  for (const char* part : {"\n\"'=1+1\",kappa,rainbow,dp,1,1,optimal,-2.5,", ",timeout,", "run.prune,counter.subsets,"})
    EXPECT_TRUE(holds(csv, part)) << csv;
}

TEST_F(Report, LabelsCannotSteerATerminal) {
  RunRecord run = invented_run(30);
  run.instance = "a\x1b[2J";
  const std::string table = report({run}, {}).out;
  for (const char* part : {"a\\x1B[2J", ">60.00 s", "1 timeout"}) EXPECT_TRUE(holds(table, part)) << table;
  EXPECT_TRUE(holds(report({}, {"--json"}).out, "\"lower_bound\""));
}

TEST_F(Report, NeverOverwritesItsDatabase) {
  EXPECT_EQ(report(invented_sweep(), {"--html", scratch_.path("r.db")}).exit_code, 2);
  EXPECT_EQ(read_runs(scratch_.path("r.db")).size(), 48);
}

TEST_F(Report, ChromiumShowsEveryPlotAndAHostileLabelAsText) {
  Records runs = invented_sweep();
  RunRecord& hostile = runs.emplace_back(invented_run(5));
  hostile.sweep = hostile.instance = hostile.solver = hostile.cpu = hostile.instance_settings["group"] =
      "../\"></title></svg><mark>x</mark>\xFF";
  for (RunRecord& run : runs) run.cpu = runs.back().cpu;
  ASSERT_EQ(report(runs, {"--html", scratch_.path("r.html"), "--svg", scratch_.path("plots")}).exit_code, 0);
  const Finished browser = testing::run_process(
      {"/usr/bin/env", "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
       "--disable-component-update", "--no-first-run", "--host-resolver-rules=MAP * ~NOTFOUND",
       "--user-data-dir=" + scratch_.path("profile"), "--dump-dom", "file://" + scratch_.path("r.html")});
  ASSERT_EQ(browser.exit_code, 0) << browser.err;
  EXPECT_FALSE(holds(browser.out, "<mark"));
  for (const char* part : {"&lt;mark&gt;x&lt;/mark&gt;\\xFF</td>", "<td>2.00^b (", ">ideal</text>",
                           ">time-out: a lower bound</text>", "cactus plot</text>", "performance profile</text>"})
    EXPECT_TRUE(holds(browser.out, part)) << part;
  std::size_t plots = 0;
  for (const auto& file : std::filesystem::directory_iterator(scratch_.path("plots"))) {
    const std::string name = file.path().filename();
    EXPECT_TRUE(holds(browser.out, "download=\"" + name + '"')) << name;
    EXPECT_TRUE(holds(scratch_.read("r.html"), scratch_.read("plots/" + name))) << name;
    ++plots;
  }
  EXPECT_EQ(plots, 13);
}

}  // namespace
}  // namespace rainbow::bench::report
