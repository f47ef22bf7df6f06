// Invented runs whose growth is known, and the program's report of them.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "bench/report/page.hpp"
#include "bench/results/store.hpp"
#include "tests/support/process.hpp"

namespace rainbow::bench::report {

using testing::Finished;
using Records = std::vector<RunRecord>;

inline RunRecord invented_run(int b, unsigned threads = 1, unsigned repetition = 1, bool prune = false) {
  RunRecord run;
  run.sweep = "invented";
  run.instance = "blocks b=" + std::to_string(b);
  run.instance_settings = {{"family", "blocks"}, {"b", std::to_string(b)}};
  run.cell = run.instance + '/' + std::to_string(threads) + (prune ? "p" : "");
  run.repetition = repetition;
  run.edges = 3000;
  run.task = "kappa";
  run.solver = "rainbow";
  run.method = "dp";
  run.threads = threads;
  if (!prune) run.run_settings["prune"] = "false";
  run.time_limit = 60;
  const double work = std::pow(prune ? 1.5 : 2, std::min(b, 40));
  run.wall_seconds = std::min(60.0, work * 1e-4 * (3 + repetition) / 4 / threads);
  run.status = run.wall_seconds < 60 ? "optimal" : "timeout";
  run.value = "7";
  if (run.finished()) run.counters["subsets"] = static_cast<std::uint64_t>(work);
  return run;
}

inline Records invented_sweep() {
  Records runs;
  for (const int b : {8, 12, 16, 24})
    for (const unsigned threads : {1, 2})
      for (const unsigned repetition : {1, 2, 3})
        for (const bool prune : {false, true}) runs.push_back(invented_run(b, threads, repetition, prune));
  return runs;
}

inline std::string page_of(const Records& runs) {
  const std::vector<Cell> cells = pool_cells(runs);
  return html_page(runs, cells, make_studies(cells));
}

inline bool holds(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

class Report : public ::testing::Test {
 protected:
  Finished report(const Records& runs, std::vector<std::string> arguments) {
    Store(scratch_.path("r.db")).add(runs);
    arguments.insert(arguments.begin(), {RAINBOW_PROGRAM_PATH, "report", scratch_.path("r.db")});
    return testing::run_process(arguments);
  }

  testing::ScratchDirectory scratch_;
};

}  // namespace rainbow::bench::report
