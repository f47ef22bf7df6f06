// Crosses instances with runs.
#include "bench/sweep/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace rainbow::bench {
namespace {

// Each run of this program becomes one run of each of the builds.
std::vector<SweepEntry> with_programs(const std::vector<SweepEntry>& runs, std::span<const std::string> programs) {
  std::vector<SweepEntry> all;
  for (const SweepEntry& run : runs) {
    if (!run.command.empty() || run.settings.contains("program")) {
      all.push_back(run);
      continue;
    }
    for (const std::string& program : programs) all.emplace_back(run).settings["program"] = program;
  }
  return all;
}

// Only where the instance can bring no lower limit is it known beforehand that costs make no sense.
void check_costs(const SweepSolver& solver, const SweepInstance& instance) {
  if (!solver.problem.minimize || instance.is_table || !instance.reading.fixed.empty() || !solver.budgets_path.empty())
    return;
  at_key(solver.entry, "minimize", [&] { solver.problem.check({}); });
}

std::string id_of_cell(const SweepSolver& solver, const SweepInstance& instance) {
  if (!counts_a_table(solver, instance)) return cell_id(instance.identity, solver.identity);
  Identity identity = solver.identity;
  identity.settings["size"] = setting_or(solver.entry.settings, "size", "any");
  return cell_id(instance.identity, identity);
}

}  // namespace

std::uint32_t SweepPlan::most_repetitions() const {
  return std::ranges::max_element(solvers, {}, &SweepSolver::repetitions)->repetitions;
}

SweepPlan plan_sweep(const std::string& path, const std::string& self, Shard shard,
                     std::span<const std::string> programs) {
  SweepPlan plan;
  plan.file = read_sweep_file(path);
  if (!programs.empty()) plan.file.runs = with_programs(plan.file.runs, programs);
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

  std::unordered_set<std::string>& seen = plan.all_cell_ids;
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
      if (checked.emplace(instance.entry.place.get(), solver.entry.place.get()).second) {
        static_cast<void>(command_line(solver, instance));
        static_cast<void>(variables_of(solver, instance));
      }
      check_costs(solver, instance);
      std::string id = id_of_cell(solver, instance);
      const std::size_t position = seen.size();
      // Each round of dealing starts one shard later, so that no shard gets all the cells of one solver.
      if (seen.insert(id).second && (position + position / shard.count) % shard.count == shard.index - 1)
        plan.cells.push_back({std::move(id), i, s});
    }
  }
  return plan;
}

RunRecord planned_record(const SweepPlan& plan, const PlannedRun& run) {
  const SweepInstance& instance = plan.instances[run.cell->instance];
  const SweepSolver& solver = plan.solvers[run.cell->solver];
  RunRecord record = solver.record;
  record.cell = run.cell->id;
  record.repetition = run.repetition;
  record.attempt = run.attempt;
  record.instance = instance.name;
  record.instance_settings = instance.entry.settings;
  record.instance_hash = instance.file.hash();
  record.edges = instance.edges;
  if (instance.minimizes && record.task == "solve") record.run_settings["minimize"] = "true";
  if (counts_a_table(solver, instance)) record.run_settings.emplace("size", "any");
  record.commit = solver.program->commit;
  record.commit_time = solver.program->commit_time;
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
