// Made-up runs, and databases that hold them.
#pragma once

#include "bench/results/store.hpp"
#include "tests/support/process.hpp"

namespace rainbow::testing {

inline bench::RunRecord sample_run(const std::string& cell, std::uint32_t repetition = 1, double seconds = 1) {
  bench::RunRecord run;
  run.cell = run.instance = cell;
  run.repetition = repetition;
  run.task = "solve";
  run.solver = "rainbow";
  run.method = "auto";
  run.status = "optimal";
  run.value = "4";
  run.wall_seconds = seconds;
  run.counters = {{"nodes", 1000}};
  run.build = "b1";
  return run;
}

inline std::string database_of(const ScratchDirectory& scratch, const std::string& name,
                               const std::vector<bench::RunRecord>& runs) {
  bench::Store(scratch.path(name)).add(runs);
  return scratch.path(name);
}

}  // namespace rainbow::testing
