// Carries out planned runs, several at a time if asked, and never with more threads at once than there are cores.
#pragma once

#include <deque>
#include <functional>
#include <span>

#include "bench/sweep/judge.hpp"
#include "bench/sweep/launcher.hpp"
#include "bench/sweep/plan.hpp"

namespace rainbow::bench {

class Runner {
 public:
  // Make it first of all; see Launcher. With `pin`, each run has a processor to itself for each thread.
  Runner(unsigned jobs, unsigned cores, bool pin);

  // Asks each build of rainbow for its commit and compiler.
  void identify_builds(SweepPlan& plan, const std::atomic<bool>& cancel);

  // The instances must be prepared. `keep` gets each record, one call at a time. Once `cancel` is set or `keep` throws,
  // the runs under way are killed and leave no record.
  void run(const SweepPlan& plan, std::span<const PlannedRun> runs, const WitnessReader& reader,
           const std::atomic<bool>& cancel, const std::function<void(RunRecord)>& keep);

 private:
  std::deque<Launcher> launchers_;
  unsigned cores_;
  std::vector<int> processors_;  // empty unless runs are pinned
};

}  // namespace rainbow::bench
