// Settles first what needs no statistics (missing cases, changed answers, new failures), and measures the rest.
#include "bench/compare/compare.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "bench/compare/builds.hpp"
#include "bench/compare/cases.hpp"
#include "bench/results/merge.hpp"
#include "bench/sweep/cross_check.hpp"
#include "rainbow/solve.hpp"

namespace rainbow::bench {
namespace {

std::string joined_with_and(const std::set<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "" : " and ") + item;
  return text;
}

struct CaseOutcomes {
  std::set<std::string> answers;
  std::set<std::string> failures;
  std::size_t failed = 0;
  std::size_t total = 0;

  explicit CaseOutcomes(const CaseRuns& runs) : total(runs.size()) {
    for (const RunRecord* run : runs) {
      run->finished() ? answers.insert(proved_answer_text(*run)) : failures.insert(run->status);
      failed += run->finished() ? 0 : 1;
    }
  }

  [[nodiscard]] std::string describe_failures() const {
    return joined_with_and(failures) + " in " + std::to_string(failed) + " of " + std::to_string(total) + " runs";
  }
};

// Two builds may round the weights differently, and both be right.
bool differ_by_rounding(const MatchedCase& matched) {
  long double least = HUGE_VALL;
  long double greatest = -HUGE_VALL;
  double error = 0;
  for (const CaseRuns* side : {&matched.base, &matched.next}) {
    for (const RunRecord* run : *side) {
      if (!run->finished()) continue;
      if (run->status != "optimal" || !run->value || !run->real_counters.contains(rounding_counter)) return false;
      least = std::min(least, figure(*run->value));
      greatest = std::max(greatest, figure(*run->value));
      error = std::max(error, run->real_counters.at(rounding_counter));
    }
  }
  return greatest - least <= 2 * std::min<long double>(error, rounding_tolerance * std::abs(greatest));
}

bool has_two_clocks(const MatchedCase& matched) {
  const auto is_self_timed = [](const RunRecord* run) { return metric_of(*run) == Metric::solver; };
  return !matched.base.empty() && !matched.next.empty() &&
         std::ranges::any_of(matched.base, is_self_timed) != std::ranges::any_of(matched.next, is_self_timed);
}

// Returns false if the case is left to be measured.
bool settle_by_outcomes(MatchedCase& matched) {
  const CaseOutcomes base(matched.base);
  const CaseOutcomes next(matched.next);
  const auto settle = [&](Change change, std::string detail) {
    matched.result.change = change;
    matched.result.detail = std::move(detail);
    return true;
  };
  if (next.total == 0) return settle(Change::missing, "only in BASE");
  if (next.failures.contains("wrong")) return settle(Change::answer_changed, next.describe_failures());
  if (base.total == 0) return settle(Change::added, "only in NEW");
  if (!base.answers.empty() && !next.answers.empty() && base.answers != next.answers && !differ_by_rounding(matched))
    return settle(Change::answer_changed,
                  "was " + joined_with_and(base.answers) + ", is " + joined_with_and(next.answers));
  // A case that was already near its limit may pass it a little more often by chance.
  if (!std::ranges::includes(base.failures, next.failures) || (next.answers.empty() && !base.answers.empty()))
    return settle(Change::failed, next.describe_failures());
  if (next.answers.empty()) return settle(Change::inconclusive, "neither side finished");
  if (base.answers.empty()) return settle(Change::faster, "BASE had " + base.describe_failures());
  if (next.failed > 0) matched.result.detail = next.describe_failures() + "; BASE had " + base.describe_failures();
  return false;
}

struct SideConditions {
  std::set<std::string> machines;
  std::set<std::string> compilers;
  std::map<std::string, std::set<std::string>> builds;  // by solver
  bool busy = false;

  SideConditions(const std::vector<MatchedCase>& cases, CaseRuns MatchedCase::*side) {
    for (const MatchedCase& matched : cases) {
      for (const RunRecord* run : matched.*side) {
        machines.insert(run->cpu + " (" + std::to_string(run->cores) + " cores)");
        if (!run->compiler.empty()) compilers.insert(run->compiler);
        builds[run->solver].insert(run->build);
        busy = busy || (run->cores > 0 && run->load > run->cores + 0.5);
      }
    }
  }
};

std::vector<std::string> condition_warnings(const std::vector<MatchedCase>& cases, bool timed) {
  const SideConditions base(cases, &MatchedCase::base);
  const SideConditions next(cases, &MatchedCase::next);
  std::vector<std::string> warnings;
  const auto contrast = [&](const std::string& what, const auto& before, const auto& after) {
    warnings.push_back("the " + what + " differ: BASE has " + joined_with_and(before) + "; NEW has " +
                       joined_with_and(after));
  };
  if (timed && (base.machines != next.machines || base.machines.size() > 1))
    contrast("machines", base.machines, next.machines);
  if (base.compilers != next.compilers && !base.compilers.empty() && !next.compilers.empty())
    contrast("compilers", base.compilers, next.compilers);
  if (timed && (base.busy || next.busy))
    warnings.emplace_back("the machine's load exceeded its cores during some runs");
  for (const SideConditions* side : {&base, &next}) {
    for (const auto& [solver, builds] : side->builds) {
      if (builds.size() > 1) warnings.push_back((side == &base ? "BASE" : "NEW") + (" mixes builds of " + solver));
    }
  }
  return warnings;
}

void keep_named_builds(std::vector<RunRecord>& base, std::vector<RunRecord>& next, const CompareOptions& options) {
  if (!options.base_build.empty()) base = runs_of_build(std::move(base), options.base_build, "BASE");
  if (!options.new_build.empty()) next = runs_of_build(std::move(next), options.new_build, "NEW");
  const bool one_named = options.base_build.empty() != options.new_build.empty();
  if (one_named && options.same_file) {
    // The other side is then what is left, if that is one build.
    const std::string named = describe_build(options.base_build.empty() ? next[0] : base[0]);
    std::erase_if(options.base_build.empty() ? base : next,
                  [&](const RunRecord& run) { return describe_build(run) == named; });
  }
  const auto refuse = [&](std::vector<RunRecord> runs, const std::string& solver, const char* side) {
    std::erase_if(runs, [&](const RunRecord& run) { return !solver.empty() && run.solver != solver; });
    refuse_unnamed_builds(runs, options.same_file || one_named, side);
  };
  refuse(base, options.base_name, "BASE");
  refuse(next, options.new_name, "NEW");
}

std::vector<std::string> strict_failures(const std::vector<MatchedCase>& cases) {
  const auto broke = [](const RunRecord* run) { return run->status == "crash" || run->status == "error"; };
  std::vector<std::string> failures;
  const auto count = [&](const char* what, const auto& applies) {
    if (const auto found = std::ranges::count_if(cases, applies); found > 0)
      failures.push_back(std::string(what) + " in " + std::to_string(found) + " of " + std::to_string(cases.size()) +
                         " cases");
  };
  count("a crash or an error", [&](const MatchedCase& one) {
    return std::ranges::any_of(one.base, broke) || std::ranges::any_of(one.next, broke);
  });
  count("something missing", [](const MatchedCase& one) { return one.result.change == Change::missing; });
  count("too few repetitions", [](const MatchedCase& one) { return one.result.too_few; });
  return failures;
}

}  // namespace

const char* name(Change change) {
  constexpr std::array names = {"answer changed", "failed", "slower",    "more memory", "missing",
                                "inconclusive",   "faster", "unchanged", "added"};
  return names[static_cast<std::size_t>(change)];
}

Comparison compare_runs(std::vector<RunRecord> base, std::vector<RunRecord> next, const CompareOptions& options) {
  keep_named_builds(base, next, options);
  choose_metric(base, options.metric);
  choose_metric(next, options.metric);
  std::vector<MatchedCase> cases = match_cases(base, next, options);
  if (std::ranges::all_of(cases, [](const MatchedCase& one) { return one.base.empty() || one.next.empty(); })) {
    throw Error(std::string("nothing to compare: BASE and NEW have no ") + (options.counters ? "one-thread " : "") +
                "case in common. Cases match if their instance, settings and limits do; to compare two solvers, give "
                "--base-name and --new-name, and for two programs --base-build and --new-build");
  }
  Comparison comparison;
  comparison.warnings = condition_warnings(cases, !options.counters);
  if (!options.counters && std::ranges::any_of(cases, has_two_clocks)) {
    comparison.warnings.emplace_back(
        "one side's time is the solve time that it reports, and the other's is wall time; --metric wall evens that");
  }
  std::vector<MatchedCase*> measured;
  for (MatchedCase& matched : cases) {
    if (!settle_by_outcomes(matched)) measured.push_back(&matched);
  }
  if (options.counters) {
    RatioPool pool;
    std::erase_if(measured, [&](MatchedCase* matched) { return !judge_counters(*matched, options, pool); });
    comparison.overall = pool.overall(options.alpha);
  } else {
    judge_times(measured, options, comparison);
    judge_memory(measured, options);
  }
  const auto is_one_cell = [](const MatchedCase* one) { return run_key(*one->base[0]) == run_key(*one->next[0]); };
  if (options.same_file && !measured.empty() && std::ranges::all_of(measured, is_one_cell))
    comparison.warnings.emplace_back("BASE and NEW are the same runs");
  if (options.strict) comparison.strict_failures = strict_failures(cases);
  comparison.passed = comparison.strict_failures.empty();

  std::size_t missing = 0;
  bool improved = false;
  for (MatchedCase& matched : cases) {
    const Change change = matched.result.change;
    missing += change == Change::missing ? 1 : 0;
    improved = improved || change == Change::faster;
    if (change <= Change::more_memory || (change == Change::missing && options.counters)) comparison.passed = false;
    comparison.cases.push_back(std::move(matched.result));
  }
  if (missing > 0) comparison.warnings.push_back("NEW lacks " + std::to_string(missing) + " of the cases of BASE");
  if (measured.empty() && comparison.passed && !improved) {
    throw Error(std::string("nothing to compare: no case finished on both sides") +
                (options.counters ? " with such counters" : ""));
  }
  for (const std::string& counter : options.counter_names) {
    if (std::ranges::none_of(base, [&](const RunRecord& run) { return run.all_counters().contains(counter); }))
      throw Error("BASE has no counter named '" + counter + "'");
  }
  return comparison;
}

}  // namespace rainbow::bench
