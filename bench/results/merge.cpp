// Merges results. The first copy of a run is kept, so merging again changes nothing; but every copy is checked.
#include "bench/results/merge.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>

#include "bench/results/store.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

// A mixture that one file already holds was accepted when it was made.
std::vector<std::string> newly_mixed_builds(std::span<const MergeInput> files) {
  std::map<std::string, std::map<std::string, std::string>> origins;  // by solver, then build
  std::map<std::string, std::size_t> most_in_a_file;
  for (const MergeInput& file : files) {
    std::map<std::string, std::set<std::string>> builds;
    for (const RunRecord& run : file.runs) {
      if (builds[run.solver].insert(run.build).second) origins[run.solver].try_emplace(run.build, file.path);
    }
    for (const auto& [solver, own] : builds) most_in_a_file[solver] = std::max(most_in_a_file[solver], own.size());
  }
  std::vector<std::string> lines;
  for (const auto& [solver, builds] : origins) {
    if (builds.size() == most_in_a_file[solver]) continue;
    std::string line = "the runs of '" + solver + "' come from different builds:";
    for (const auto& [build, path] : builds) line += " " + build + " in " + path + ",";
    line.pop_back();
    lines.push_back(line);
  }
  return lines;
}

std::vector<std::string> disagreeing_cells(std::span<const MergeInput> files) {
  std::map<std::string, std::pair<std::string, const std::string*>> first;  // by cell: an answer and its file
  std::set<std::string> reported;
  std::vector<std::string> lines;
  for (const MergeInput& file : files) {
    for (const RunRecord& run : file.runs) {
      if (!run.solved()) continue;
      const std::string answer = proved_answer_text(run);
      const auto& [earlier, path] = first.try_emplace(run.cell, answer, &file.path).first->second;
      if (earlier == answer || !reported.insert(run.cell).second) continue;
      lines.push_back(run.instance + ", " + run.task + " by " + run.solver + ": the answer is " + earlier + " in " +
                      *path + " but " + answer + " in " + file.path);
    }
  }
  return lines;
}

}  // namespace

std::string proved_answer_text(const RunRecord& run) {
  if (!run.finished()) return "";
  // Whether a run with a gap happens to prove the optimum depends on its threads and its build.
  if (run.solved() && run.value && run.task == "solve" &&
      std::strtod(setting_or(run.run_settings, "gap").c_str(), nullptr) > 0)
    return "within_gap";
  if (run.status != "optimal" || !run.value) return run.status;
  std::string text = *run.value;
  if (text.find('.') != std::string::npos && text.find_first_of("eE") == std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
  }
  return text;
}

MergeResult merge_runs(const std::string& output, std::vector<MergeInput> inputs, bool mix_builds) {
  std::optional<Store> store;  // A merge that is refused creates no file.
  if (std::filesystem::exists(output)) store.emplace(output);
  inputs.insert(inputs.begin(), MergeInput{output, store ? store->runs() : std::vector<RunRecord>()});

  MergeResult result{.mixed_builds = newly_mixed_builds(inputs), .disagreements = disagreeing_cells(inputs)};
  if (!mix_builds && !result.mixed_builds.empty())
    throw Error(result.mixed_builds.front() + "; nothing was merged. Give --allow-mixed to merge them anyway");

  std::vector<RunRecord> runs;
  std::vector<RunRecord> wrong;  // A run may have been found wrong since its first copy was merged.
  for (MergeInput& input : std::span(inputs).subspan(1)) {
    for (RunRecord& run : input.runs) {
      if (run.status == "wrong") wrong.push_back(run);
      runs.push_back(std::move(run));
    }
  }
  if (!store) store.emplace(output);
  result.added = store->add(runs);
  result.skipped = runs.size() - result.added;
  if (wrong.empty()) return result;

  const auto identity = [](const RunRecord& run) {
    return run_key(run) + ' ' + run.started + ' ' + run.value.value_or("");
  };
  std::set<std::string> kept;
  for (const RunRecord& run : store->runs()) {
    if (run.status != "wrong") kept.insert(identity(run));
  }
  std::erase_if(wrong, [&](const RunRecord& run) { return !kept.contains(identity(run)); });
  store->amend(wrong);
  return result;
}

}  // namespace rainbow::bench
