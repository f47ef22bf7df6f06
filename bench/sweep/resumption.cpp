#include "bench/sweep/resumption.hpp"

#include <fmt/format.h>

#include <utility>

namespace rainbow::bench {
namespace {

// Runs with the same text are meant to be of one build.
std::string program_role(const RunRecord& record) {
  return setting_or(record.run_settings, "command", program_of(record));
}

void set_group(Settings& settings, const std::string& group) {
  settings.erase("group");
  if (!group.empty()) settings["group"] = group;
}

}  // namespace

Resumption::Resumption(const SweepPlan& plan, ResumeRules rules, std::span<const RunRecord> earlier)
    : plan_(plan), rules_(std::move(rules)) {
  for (const RunRecord* record : rules_.retry.empty() ? std::vector<const RunRecord*>() : standing(earlier).done) {
    if (rules_.retry.contains(record->status)) retried_[run_key(*record)] = record->attempt;
  }
}

Standing Resumption::standing(std::span<const RunRecord> records) const {
  std::unordered_map<std::string_view, std::size_t> positions;
  std::vector<std::vector<const RunRecord*>> held(plan_.cells.size());  // by cell and repetition
  for (std::size_t at = 0; at < held.size(); ++at) {
    positions[plan_.cells[at].id] = at;
    held[at].resize(plan_.repetitions_of(plan_.cells[at]));
  }
  for (const RunRecord& record : records) {
    const auto position = positions.find(record.cell);
    if (position == positions.end() || record.repetition - 1 >= held[position->second].size()) continue;
    const std::string& build = plan_.solvers[plan_.cells[position->second].solver].record.build;
    if (record.build != build && !rules_.any_build) continue;
    const auto merit = [&](const RunRecord& run) { return std::pair(run.build == build, run.attempt); };
    const RunRecord*& best = held[position->second][record.repetition - 1];
    if (best == nullptr || merit(record) > merit(*best)) best = &record;
  }

  Standing standing;
  const auto place = [&](std::size_t cell, std::uint32_t repetition) {
    const RunRecord* record = held[cell][repetition - 1];
    const auto retried = record == nullptr || retried_.empty() ? retried_.end() : retried_.find(run_key(*record));
    if (record == nullptr || (retried != retried_.end() && retried->second == record->attempt)) {
      standing.pending.push_back({&plan_.cells[cell], repetition, record == nullptr ? 1 : record->attempt + 1});
    } else {
      standing.done.push_back(record);
    }
  };
  const std::uint32_t most = plan_.most_repetitions();
  for (std::uint32_t repetition = 1; repetition <= most; ++repetition) {
    for (std::size_t first = 0, end = 0; first < held.size(); first = end) {
      while (end < held.size() && plan_.cells[end].instance == plan_.cells[first].instance) ++end;
      // The solvers of an instance take turns to go first.
      for (std::size_t k = 0; k < end - first; ++k) {
        const std::size_t cell = first + (k + repetition - 1) % (end - first);
        if (repetition <= held[cell].size()) place(cell, repetition);
      }
    }
  }
  return standing;
}

void refuse_other_builds(const SweepPlan& plan, std::span<const PlannedRun> pending,
                         std::span<const RunRecord> records) {
  std::unordered_map<std::string, std::string> builds;
  for (const PlannedRun& run : pending) {
    const RunRecord& record = plan.solvers[run.cell->solver].record;
    builds.try_emplace(program_role(record), record.build);
  }
  for (const RunRecord& record : records) {
    const auto now = builds.find(program_role(record));
    if (now == builds.end() || now->second == record.build) continue;
    throw Error(fmt::format(
        "the database has results from another build of {} ({}, now {}); use a new --db, give --track to run "
        "everything for this build too, or give --allow-mixed to count those results as done",
        record.solver, record.build, now->second));
  }
}

void refuse_changed_instances(const SweepPlan& plan, std::span<const PlannedRun> pending,
                              std::span<const RunRecord> records) {
  std::unordered_map<std::string, std::string> hashes;
  for (const PlannedRun& run : pending) {
    const SweepInstance& instance = plan.instances[run.cell->instance];
    if (!instance.file.hash().empty()) hashes.try_emplace(instance.name, instance.file.hash());
  }
  for (const RunRecord& record : records) {
    const auto now = hashes.find(record.instance);
    if (now == hashes.end() || now->second == record.instance_hash) continue;
    throw Error(record.instance +
                " has changed since the results in the database; use a new --db, or give "
                "--allow-mixed to keep both in this one");
  }
}

std::vector<std::pair<std::size_t, std::string>> regroup(const SweepPlan& plan, std::span<RunRecord> records) {
  const auto is_stray = [&](const RunRecord& record) {
    return record.sweep == plan.file.name && !plan.all_cell_ids.contains(record.cell);
  };
  // By instance: the groups of instance and run that its stray records have.
  std::unordered_map<std::string, std::set<std::pair<std::string, std::string>>> groups;
  for (const RunRecord& record : records) {
    if (is_stray(record))
      groups[record.instance].emplace(setting_or(record.instance_settings, "group"),
                                      setting_or(record.run_settings, "group"));
  }
  std::unordered_map<std::string, const SweepCell*> successors;
  for (const SweepCell& cell : plan.cells) {
    const auto found = groups.find(plan.instances[cell.instance].name);
    if (found == groups.end()) continue;
    for (const auto& [instance_group, run_group] : found->second) {
      Identity instance = plan.instances[cell.instance].identity;
      Identity solver = plan.solvers[cell.solver].identity;
      set_group(instance.settings, instance_group);
      set_group(solver.settings, run_group);
      successors.try_emplace(cell_id(instance, solver), &cell);
    }
  }
  std::vector<std::pair<std::size_t, std::string>> moved;
  if (successors.empty()) return moved;
  std::unordered_set<std::string> held;
  for (const RunRecord& record : records) held.insert(run_key(record));
  for (std::size_t at = 0; at < records.size(); ++at) {
    const auto successor = successors.find(records[at].cell);
    if (successor == successors.end() || !is_stray(records[at])) continue;
    const SweepCell& cell = *successor->second;
    RunRecord record = records[at];
    record.cell = cell.id;
    if (!held.insert(run_key(record)).second) continue;
    set_group(record.instance_settings, setting_or(plan.instances[cell.instance].entry.settings, "group"));
    set_group(record.run_settings, setting_or(plan.solvers[cell.solver].entry.settings, "group"));
    moved.emplace_back(at, std::exchange(records[at], std::move(record)).cell);
  }
  return moved;
}

}  // namespace rainbow::bench
