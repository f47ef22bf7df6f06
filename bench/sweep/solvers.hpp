// The runs of a sweep file, each as a program and the words to start it with.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bench/sweep/instances.hpp"
#include "bench/sweep/tasks.hpp"

namespace rainbow::bench {

struct SweepProgram {
  std::vector<WatchedFile> files;  // the executable, then the scripts that its command names
  std::string build;
  std::string commit;
  std::int64_t commit_time = 0;
  std::string compiler;
};

struct SweepSolver {
  SweepEntry entry;
  const SweepTask* task = nullptr;
  RunRecord record;  // with the fields that the run alone decides
  Identity identity;
  std::shared_ptr<SweepProgram> program;
  GraphClass graph_class = GraphClass::chordal;
  std::vector<SmallGraph> forbidden;
  std::optional<std::uint64_t> at_most;
  double gap = 0;
  bool writes_proof = false;
  Problem problem;  // without the table of budgets
  std::string budgets_path;
  std::uint32_t repetitions = 1;

  [[nodiscard]] bool is_rainbow() const { return entry.command.empty(); }
  [[nodiscard]] bool is_told_time_limit() const;
};

// Checks every table of runs. `self` is the path of this program.
[[nodiscard]] std::vector<SweepSolver> list_solvers(const SweepFile& file, const std::string& self);

// Refuses a placeholder that has no value. It may be called before the instance is prepared, as a check.
[[nodiscard]] std::vector<std::string> command_line(const SweepSolver& solver, const SweepInstance& instance);
// The run's `env`, as NAME=VALUE. The same holds of it.
[[nodiscard]] std::vector<std::string> variables_of(const SweepSolver& solver, const SweepInstance& instance);

// Without a size, every choice from a table counts. So there `size = "max"` is not the same as leaving it out.
[[nodiscard]] bool counts_a_table(const SweepSolver& solver, const SweepInstance& instance);

}  // namespace rainbow::bench
