// Crosses instances with runs, and holds the plan against what a database has already.
#include "bench/sweep/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>

namespace rainbow::bench {
namespace {

// Runs with the same text are meant to be of one build.
std::string program_role(const RunRecord& record) {
  return setting_or(record.run_settings, "command", setting_or(record.run_settings, "program"));
}

}  // namespace

std::uint32_t SweepPlan::most_repetitions() const {
  return std::ranges::max_element(solvers, {}, &SweepSolver::repetitions)->repetitions;
}

SweepPlan plan_sweep(const std::string& path, const std::string& self, Shard shard) {
  SweepPlan plan;
  plan.file = read_sweep_file(path);
  plan.solvers = list_solvers(plan.file, self);
  plan.instances = list_instances(plan.file);

  std::map<std::string, std::vector<std::size_t>> groups;
  for (const SweepInstance& instance : plan.instances) groups[setting_or(instance.entry.settings, "group")];
  for (std::size_t s = 0; s < plan.solvers.size(); ++s) {
    const SweepEntry& run = plan.solvers[s].entry;
    const std::string group = setting_or(run.settings, "group");
    if (!group.empty() && !groups.contains(group))
      run.place->refuse("group", fmt::format("no instance is in the group '{}'", group));
    for (auto& [name, members] : groups)
      if (group.empty() || group == name) members.push_back(s);
  }

  std::unordered_set<std::string> seen;
  std::set<std::pair<const TablePlace*, const TablePlace*>> checked;
  std::uint64_t runs = 0;
  for (std::size_t i = 0; i < plan.instances.size(); ++i) {
    const SweepInstance& instance = plan.instances[i];
    const auto& members = groups.at(setting_or(instance.entry.settings, "group"));
    if (members.empty()) instance.entry.place->refuse("group", "every run is of another group than these instances");
    for (const std::size_t s : members) runs += plan.solvers[s].repetitions;
    if (runs > max_sweep_runs)
      instance.entry.place->refuse("", fmt::format("the sweep passes the limit of {} runs; split it", max_sweep_runs));
    for (const std::size_t s : members) {
      const SweepSolver& solver = plan.solvers[s];
      if (checked.emplace(instance.entry.place.get(), solver.entry.place.get()).second)
        static_cast<void>(command_line(solver, instance));
      std::string id = hash_of_text(instance.identity + solver.identity);
      const std::size_t position = seen.size();
      // Each round of dealing starts one shard later, so that no shard gets all the cells of one solver.
      if (seen.insert(id).second && (position + position / shard.count) % shard.count == shard.index - 1)
        plan.cells.push_back({std::move(id), i, s});
    }
  }
  return plan;
}

std::vector<PlannedRun> pending_runs(const SweepPlan& plan, std::span<const RunRecord> done) {
  std::unordered_set<std::string> held;
  for (const RunRecord& record : done) held.insert(record.cell + std::to_string(record.repetition));
  std::vector<PlannedRun> pending;
  const std::uint32_t most = plan.most_repetitions();
  for (std::uint32_t repetition = 1; repetition <= most; ++repetition) {
    for (std::size_t first = 0, end = 0; first < plan.cells.size(); first = end) {
      while (end < plan.cells.size() && plan.cells[end].instance == plan.cells[first].instance) ++end;
      // The solvers of an instance take turns to go first.
      for (std::size_t k = 0; k < end - first; ++k) {
        const SweepCell& cell = plan.cells[first + (k + repetition - 1) % (end - first)];
        if (repetition <= plan.repetitions_of(cell) && !held.contains(cell.id + std::to_string(repetition)))
          pending.push_back({&cell, repetition});
      }
    }
  }
  return pending;
}

void refuse_mixing(const SweepPlan& plan, std::span<const PlannedRun> pending, std::span<const RunRecord> done) {
  std::unordered_map<std::string, std::string> builds;
  std::unordered_map<std::string, std::string> hashes;
  for (const PlannedRun& run : pending) {
    const RunRecord& record = plan.solvers[run.cell->solver].record;
    builds.try_emplace(program_role(record), record.build);
    const SweepInstance& instance = plan.instances[run.cell->instance];
    if (!instance.file.hash().empty()) hashes.try_emplace(instance.name, instance.file.hash());
  }
  const char* advice = "use a new --db, or give --allow-mixed to keep both in this one";
  for (const RunRecord& record : done) {
    if (const auto now = builds.find(program_role(record)); now != builds.end() && now->second != record.build)
      throw Error(fmt::format("the database has results from another build of {} ({}, now {}); {}", record.solver,
                              record.build, now->second, advice));
    if (const auto now = hashes.find(record.instance); now != hashes.end() && now->second != record.instance_hash)
      throw Error(fmt::format("{} has changed since the results in the database; {}", record.instance, advice));
  }
}

RunRecord planned_record(const SweepPlan& plan, const PlannedRun& run) {
  const SweepInstance& instance = plan.instances[run.cell->instance];
  const SweepSolver& solver = plan.solvers[run.cell->solver];
  RunRecord record = solver.record;
  record.cell = run.cell->id;
  record.repetition = run.repetition;
  record.instance = instance.name;
  record.instance_settings = instance.entry.settings;
  record.instance_hash = instance.file.hash();
  record.edges = instance.edges;
  record.commit = solver.program->commit;
  record.compiler = solver.program->compiler;
  return record;
}

std::string describe_run(const RunRecord& record) {
  std::string text = record.solver + " " + record.task + (record.method.empty() ? "" : " method=" + record.method);
  for (const auto& [key, value] : record.run_settings)
    if (key != "command" && key != "forbid_hash") text += fmt::format(" {}={}", key, value);
  return fmt::format("{} threads={} on {}, repetition {}", text, record.threads, record.instance, record.repetition);
}

}  // namespace rainbow::bench
