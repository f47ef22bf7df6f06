// Decides what became of a run. A record of a task with witnesses gets a value only if its witness is verified.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <unordered_map>
#include <variant>

#include "bench/sweep/cross_check.hpp"
#include "bench/sweep/launcher.hpp"
#include "bench/sweep/printed_result.hpp"
#include "bench/sweep/solvers.hpp"
#include "rainbow/verify.hpp"

namespace rainbow::bench {

using Witness = std::variant<MatchingClaim, DeletionClaim>;
// Reads a task's JSON, and throws Error if it is malformed.
using WitnessReader = std::function<Witness(const std::string& json, const Instance& instance)>;

// May be used from several threads.
class Judge {
 public:
  Judge(WitnessReader reader, const std::atomic<bool>& cancel) : reader_(std::move(reader)), cancel_(cancel) {}

  // Fills in the status, the answer and the measurements. `proof` is the path of the run's certificate, or empty.
  // Throws Stopped once `cancel` is set.
  void judge(const Launched& launched, const SweepSolver& solver, const SweepInstance& instance,
             const std::string& proof, RunRecord& record);

 private:
  void judge_ending(const Launched& launched, const SweepSolver& solver, const SweepInstance& instance,
                    RunRecord& record);
  void judge_output(const std::string& out, const SweepSolver& solver, const SweepInstance& instance,
                    RunRecord& record);
  std::optional<std::string> witness_fault(const std::string& out, const std::string& key, const SweepSolver& solver,
                                           const SweepInstance& instance);
  void judge_proof(const std::string& out, const std::string& proof, const SweepSolver& solver,
                   const SweepInstance& instance, RunRecord& record);
  [[nodiscard]] Limits limits() const;
  std::shared_ptr<const ReadResult> load(const SweepSolver& solver, const SweepInstance& instance);
  bool allows_choosing_nothing(const SweepSolver& solver, const SweepInstance& instance);

  WitnessReader reader_;
  const std::atomic<bool>& cancel_;
  std::mutex mutex_;
  std::unordered_map<std::string, std::optional<std::string>> verdicts_;
  std::pair<const SweepInstance*, bool> loaded_for_;  // and whether for costs
  std::shared_ptr<const ReadResult> loaded_;
};

}  // namespace rainbow::bench
