// Every instance crossed with every run.
#pragma once

#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "bench/sweep/solvers.hpp"

namespace rainbow::bench {

struct Shard {
  std::uint32_t index = 1;  // from 1
  std::uint32_t count = 1;
};

struct SweepCell {
  std::string id;
  std::size_t instance;
  std::size_t solver;
};

struct PlannedRun {
  const SweepCell* cell;
  std::uint32_t repetition;
  std::uint32_t attempt = 1;
};

struct SweepPlan {
  SweepFile file;
  std::vector<SweepInstance> instances;
  std::vector<SweepSolver> solvers;
  std::vector<SweepCell> cells;                  // of the shard, without repeats; those of one instance are together
  std::unordered_set<std::string> all_cell_ids;  // of every shard

  [[nodiscard]] std::uint32_t most_repetitions() const;
  [[nodiscard]] std::uint32_t repetitions_of(const SweepCell& cell) const { return solvers[cell.solver].repetitions; }
};

// Throws Error with the line of any mistake in the file. `programs`, if any, are builds to run in place of `self`.
[[nodiscard]] SweepPlan plan_sweep(const std::string& path, const std::string& self, Shard shard,
                                   std::span<const std::string> programs);

// The record of a run, as far as the plan decides it.
[[nodiscard]] RunRecord planned_record(const SweepPlan& plan, const PlannedRun& run);
// Such as "rainbow solve method=auto threads=1 on data/a.csv, repetition 2".
[[nodiscard]] std::string describe_run(const RunRecord& record);

}  // namespace rainbow::bench
