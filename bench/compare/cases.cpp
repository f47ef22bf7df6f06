// Two runs belong to one case if they share a cell or, when solvers or programs are named, all settings but those.
#include "bench/compare/cases.hpp"

#include <algorithm>
#include <set>

#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

bool names_the_solver(const std::string& key) { return key == "name" || key == "program" || key == "command"; }

CaseRuns runs_of_solver(const std::vector<RunRecord>& runs, const std::string& solver, const CompareOptions& options,
                        const std::string& side) {
  CaseRuns chosen;
  std::set<std::string> solvers;
  for (const RunRecord& run : runs) {
    solvers.insert(run.solver);
    if ((solver.empty() || run.solver == solver) && (!options.counters || run.threads == 1)) chosen.push_back(&run);
  }
  if (runs.empty()) throw Error("nothing to compare: " + side + " holds no runs");
  if (solver.empty() || solvers.contains(solver)) return chosen;
  std::string listed;
  for (const std::string& other : solvers) listed += (listed.empty() ? "" : ", ") + other;
  throw Error(side + " has no solver named '" + solver + "'; it has: " + listed);
}

std::string case_label(const RunRecord& run, bool with_solver, bool with_method, bool with_program = false) {
  if (run.task.empty()) return run.instance;
  std::string label = run.instance + ": " + run.task;
  if (with_solver && run.solver != "rainbow") label += " by " + run.solver;
  if (with_method && !run.method.empty() && run.method != "auto") label += " method=" + run.method;
  for (const auto& [key, value] : run.run_settings) {
    if (!names_the_solver(key) || (with_program && key == "program")) label += " " + key + "=" + value;
  }
  return label + " threads=" + std::to_string(run.threads);
}

std::string key_without_program(const RunRecord& run, bool with_solver, bool with_method) {
  std::string key =
      case_label(run, with_solver, with_method) + '\0' + run.instance_hash + '\0' + std::to_string(run.time_limit);
  for (const auto& [setting, value] : run.instance_settings) key += '\0' + setting + '\0' + value;
  return key;
}

}  // namespace

std::vector<MatchedCase> match_cases(const std::vector<RunRecord>& base, const std::vector<RunRecord>& next,
                                     const CompareOptions& options) {
  const CaseRuns base_runs = runs_of_solver(base, options.base_name, options, "BASE");
  const CaseRuns next_runs = runs_of_solver(next, options.new_name, options, "NEW");
  const auto one_program = [](const CaseRuns& runs) { return runs.empty() ? "" : program_of(*runs[0]); };
  const bool builds_named = !options.base_build.empty() || !options.new_build.empty();
  const bool by_cell =
      options.base_name == options.new_name && (!builds_named || one_program(base_runs) == one_program(next_runs));
  // Two programs may each have run under several names, which then tell their cases apart.
  const auto several_names = [](const CaseRuns& runs) {
    return std::ranges::any_of(runs, [&](const RunRecord* run) { return run->solver != runs[0]->solver; });
  };
  const bool with_solver = by_cell || (several_names(base_runs) && several_names(next_runs));
  const auto has_method = [](const RunRecord* run) { return !run->method.empty(); };  // Another program has none.
  const bool with_method =
      by_cell || (std::ranges::any_of(base_runs, has_method) && std::ranges::any_of(next_runs, has_method));

  std::vector<MatchedCase> cases;
  std::map<std::string, std::size_t> positions;
  const auto place = [&](const RunRecord* run, CaseRuns MatchedCase::*side) {
    const auto [found, is_new] =
        positions.try_emplace(by_cell ? run->cell : key_without_program(*run, with_solver, with_method), cases.size());
    if (is_new)
      cases.emplace_back().result.label = case_label(*run, with_solver, with_method, by_cell && !builds_named);
    MatchedCase& matched = cases[found->second];
    CaseRuns& runs = matched.*side;
    if (!runs.empty() && runs.front()->cell != run->cell) {
      throw Error("'" + run->solver + "' ran '" + matched.result.label +
                  "' in more than one way; give each way its own name in the sweep file");
    }
    runs.push_back(run);
  };
  for (const RunRecord* run : base_runs) place(run, &MatchedCase::base);
  for (const RunRecord* run : next_runs) place(run, &MatchedCase::next);
  return cases;
}

bool MatchedCase::all_finished() const {
  return std::ranges::all_of(base, &RunRecord::finished) && std::ranges::all_of(next, &RunRecord::finished);
}

}  // namespace rainbow::bench
