// Every instance crossed with every run, and the order to run them in.
#pragma once

#include <span>
#include <string>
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
};

struct SweepPlan {
  SweepFile file;
  std::vector<SweepInstance> instances;
  std::vector<SweepSolver> solvers;
  std::vector<SweepCell> cells;  // of the shard, without repeats; those of one instance are together

  [[nodiscard]] std::uint32_t most_repetitions() const;
  [[nodiscard]] std::uint32_t repetitions_of(const SweepCell& cell) const { return solvers[cell.solver].repetitions; }
};

// Throws Error with the line of any mistake in the file.
[[nodiscard]] SweepPlan plan_sweep(const std::string& path, const std::string& self, Shard shard);

// The runs that are not in `done`. Each cell runs once before any runs again, so that drift hits all cells alike.
[[nodiscard]] std::vector<PlannedRun> pending_runs(const SweepPlan& plan, std::span<const RunRecord> done);

// Throws Error if `pending` would add results of another build, or on other bytes, to those in `done`.
void refuse_mixing(const SweepPlan& plan, std::span<const PlannedRun> pending, std::span<const RunRecord> done);

// The record of a run, as far as the plan decides it.
[[nodiscard]] RunRecord planned_record(const SweepPlan& plan, const PlannedRun& run);
// Such as "rainbow solve method=auto threads=1 on data/a.csv, repetition 2".
[[nodiscard]] std::string describe_run(const RunRecord& record);

}  // namespace rainbow::bench
