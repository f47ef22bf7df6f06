// Holds a plan against the runs that a database has already.
#pragma once

#include <set>
#include <unordered_map>

#include "bench/sweep/plan.hpp"

namespace rainbow::bench {

struct ResumeRules {
  bool any_build = false;       // A run of another build counts as done.
  std::set<std::string> retry;  // Runs of these statuses are to be made once more.
};

struct Standing {
  // Each cell runs once before any runs again, so that drift hits all cells alike.
  std::vector<PlannedRun> pending;
  std::vector<const RunRecord*> done;  // one for each other planned run
};

class Resumption {
 public:
  // `earlier` are the runs from before this sweep, the only ones that it retries. Keeps the reference to the plan.
  Resumption(const SweepPlan& plan, ResumeRules rules, std::span<const RunRecord> earlier);

  [[nodiscard]] Standing standing(std::span<const RunRecord> records) const;

 private:
  const SweepPlan& plan_;
  ResumeRules rules_;
  std::unordered_map<std::string, std::uint32_t> retried_;  // by run_key(): the attempt that is to be replaced
};

// Both throw Error. The first does so if `records` has another build of a program that has runs pending; the second,
// if it has other bytes of such an instance.
void refuse_other_builds(const SweepPlan& plan, std::span<const PlannedRun> pending,
                         std::span<const RunRecord> records);
void refuse_changed_instances(const SweepPlan& plan, std::span<const PlannedRun> pending,
                              std::span<const RunRecord> records);

// A group is only a label. This moves the records of the same sweep that differ from a planned cell just in their
// groups to that cell, and returns which they are, with the cells that they had.
[[nodiscard]] std::vector<std::pair<std::size_t, std::string>> regroup(const SweepPlan& plan,
                                                                       std::span<RunRecord> records);

}  // namespace rainbow::bench
