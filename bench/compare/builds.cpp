#include "bench/compare/builds.hpp"

#include <algorithm>
#include <set>

#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

std::string listed_builds(const std::vector<RunRecord>& runs) {
  constexpr std::size_t most_listed = 12;
  std::set<std::string> seen;
  std::string list;
  for (const RunRecord& run : runs) {
    if (seen.insert(describe_build(run)).second && seen.size() <= most_listed) list += "\n  " + describe_build(run);
  }
  return seen.size() <= most_listed ? list : list + "\n  and " + std::to_string(seen.size() - most_listed) + " more";
}

}  // namespace

std::string describe_build(const RunRecord& run) {
  std::string text = "build " + run.build;
  if (!run.commit.empty() && run.commit != "unknown") text += ", commit " + run.commit.substr(0, 12);
  return program_of(run).empty() ? text : text + ", program " + program_of(run);
}

std::vector<RunRecord> runs_of_build(std::vector<RunRecord> runs, const std::string& name, const std::string& side) {
  const bool is_program = std::ranges::any_of(runs, [&](const RunRecord& run) { return program_of(run) == name; });
  const auto is_named = [&](const RunRecord& run) {
    if (is_program) return program_of(run) == name;
    return run.build.starts_with(name) || (run.commit != "unknown" && run.commit.starts_with(name));
  };
  if (std::ranges::none_of(runs, is_named))
    throw Error(side + " has no build '" + name + "'; it has:" + listed_builds(runs));
  std::erase_if(runs, [&](const RunRecord& run) { return !is_named(run); });
  const auto is_another = [&](const RunRecord& run) { return describe_build(run) != describe_build(runs[0]); };
  if (std::ranges::any_of(runs, is_another))
    throw Error("'" + name + "' names several builds in " + side + ":" + listed_builds(runs));
  return runs;
}

void refuse_unnamed_builds(const std::vector<RunRecord>& runs, bool also_programs, const std::string& side) {
  std::set<std::pair<std::string_view, std::uint32_t>> seen;
  std::map<std::string_view, std::string> program_of_solver;
  for (const RunRecord& run : runs) {
    const bool repeated = !seen.emplace(run.cell, run.repetition).second;
    if (repeated || (also_programs &&
                     program_of_solver.try_emplace(run.solver, program_of(run)).first->second != program_of(run))) {
      throw Error(side + " holds several builds of '" + run.solver +
                  "'; say which with --base-build and --new-build:" + listed_builds(runs));
    }
  }
}

}  // namespace rainbow::bench
