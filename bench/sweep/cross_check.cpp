#include "bench/sweep/cross_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <unordered_map>

#include "bench/sweep/files.hpp"

namespace rainbow::bench {
namespace {

std::uint64_t size_of_witness(const RunRecord& run) {
  return run.counters.contains(size_counter) ? run.counters.at(size_counter) : 0;
}

// Both have a value.
bool has_better_witness(const RunRecord& run, const RunRecord& other) {
  if (size_of_witness(run) != size_of_witness(other)) return size_of_witness(run) > size_of_witness(other);
  return improves_on(run, run.value.value_or(""), other.value.value_or(""));
}

std::optional<std::string> refutation(const RunRecord& run, const RunRecord& finder) {
  const std::string best = finder.value.value_or("");
  if (run.status == "infeasible")
    return fmt::format("it says infeasible, but {} has a verified witness", finder.solver);
  if (run.solved() && size_of_witness(run) < size_of_witness(finder))
    return fmt::format("it claims that {} edges are the most, but {} has a verified witness of {}",
                       size_of_witness(run), finder.solver, size_of_witness(finder));
  if (!run.bound || !improves_on(run, best, *run.bound)) return std::nullopt;
  // A stopped run's bound holds for the greatest size, which the finder may not have reached either.
  if (size_of_witness(finder) > 0 && !finder.solved() && !run.solved()) return std::nullopt;
  // One program may have used the rounded weights and another the file's own.
  const auto rounding = run.real_counters.find(rounding_counter);
  if (rounding != run.real_counters.end() && std::abs(figure(best) - figure(*run.bound)) <= 2 * rounding->second)
    return std::nullopt;
  return fmt::format("it claims that nothing beats {}, but {} has a verified witness of {}", *run.bound, finder.solver,
                     best);
}

// A count has no witness, so where two finished ones differ, neither is trusted.
std::optional<std::string> count_fault(const RunRecord& run, std::span<RunRecord* const> others) {
  const auto is_finished = [](const RunRecord& record) { return record.status == "optimal" && record.value; };
  const auto rival = std::ranges::find_if(
      others, [&](const RunRecord* other) { return is_finished(*other) && other->value != run.value; });
  if (!is_finished(run) || rival == others.end()) return std::nullopt;
  return fmt::format("it counts {:.40}, but {} counts {:.40}", run.value.value_or(""), (*rival)->solver,
                     (*rival)->value.value_or(""));
}

}  // namespace

long double figure(const std::string& text) { return std::strtold(text.c_str(), nullptr); }

bool improves_on(const RunRecord& run, const std::string& value, const std::string& other) {
  return maximizes(run) ? figure(value) > figure(other) : figure(value) < figure(other);
}

std::string problem_key(const RunRecord& record, const SweepTask& task) {
  Settings problem = {{"forbid", setting_or(record.run_settings, "forbid_hash")},
                      {"budgets", setting_or(record.run_settings, "budgets_hash")}};
  const auto take = [&](const Settings& settings, const std::vector<OptionKey>& keys) {
    for (const OptionKey& option : keys)
      if (option.changes_problem)
        problem[option.key] = setting_or(settings, option.key, option.usual != nullptr ? option.usual : "");
  };
  take(record.instance_settings, reading_keys());
  take(record.run_settings, task.keys);
  return settings_key(problem) + record.task + record.instance_hash;
}

std::vector<RunRecord> cross_check(std::span<RunRecord> runs) {
  std::unordered_map<std::string, std::vector<RunRecord*>> problems;
  for (RunRecord& run : runs)
    if (const SweepTask* task = find_task(run.task);
        task != nullptr && (!task->witness_key.empty() || run.task == "count"))
      problems[problem_key(run, *task)].push_back(&run);
  std::vector<RunRecord> refuted;
  for (const auto& [problem, members] : problems) {
    const bool counts = members[0]->task == "count";
    const RunRecord* finder = nullptr;
    for (const RunRecord* run : members) {
      if (run->value && !counts && (finder == nullptr || has_better_witness(*run, *finder))) finder = run;
    }
    std::vector<std::pair<RunRecord*, std::string>> faults;
    for (RunRecord* run : members) {
      const auto fault = counts              ? count_fault(*run, members)
                         : finder != nullptr ? refutation(*run, *finder)
                                             : std::nullopt;
      if (fault && run->status != "wrong") faults.emplace_back(run, *fault);
    }
    for (const auto& [run, fault] : faults) {
      run->status = "wrong";
      run->message = fault;
      refuted.push_back(*run);
    }
  }
  return refuted;
}

}  // namespace rainbow::bench
