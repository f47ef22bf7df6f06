// The entry points for relaxations: they check the options, and turn scaled weights into the file's.
#include "rainbow/bound.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "matching/greedy.hpp"
#include "relaxation/relaxations.hpp"

namespace rainbow {
namespace {

bool is_semidefinite(RelaxationKind kind) { return kind == RelaxationKind::theta || kind == RelaxationKind::lasserre; }

Hierarchy checked_hierarchy(const BoundOptions& options) {
  const std::string kind = name(options.relaxation);
  if (is_semidefinite(options.relaxation) && options.level == 0) throw Error("the levels of " + kind + " count from 1");
  if (options.literal && options.relaxation != RelaxationKind::lasserre)
    throw Error("only lasserre has a literal form, and not " + kind);
  return {options.relaxation, options.level, options.literal};
}

// A power of ten may be beyond a double where the weights are not, so it is applied in two steps.
double in_file_units(double scaled, const Instance& instance) {
  const int first = std::clamp(instance.decimals(), -200, 200);
  return scaled / std::pow(10.0, first) / std::pow(10.0, instance.decimals() - first);
}

}  // namespace

const char* name(RelaxationKind kind) {
  constexpr std::array names = {"lp", "clique", "theta", "lasserre"};
  if (static_cast<std::size_t>(kind) >= names.size()) throw Error("there is no such relaxation");
  return names[static_cast<std::size_t>(kind)];
}

BoundResult bound(const Instance& instance, const BoundOptions& options) {
  const Stopwatch stopwatch;
  const Hierarchy hierarchy = checked_hierarchy(options);
  const Budget budget(options.limits);
  BoundResult result;
  const bool finished = budget.attempt([&] {
    // Every relaxation is closed downwards, so an edge that weighs nothing may as well be 0.
    const Packing packing = useful_edges(instance, budget);
    Fractional solution;
    if (is_semidefinite(options.relaxation)) {
      const MomentRelaxation relaxation(packing, hierarchy, budget);
      relaxation.require_fit();
      solution = relaxation.solve(options.worker);
    } else {
      solution = linear_relaxation(packing, options.relaxation == RelaxationKind::clique, budget);
    }
    result.point.resize(instance.edge_count());
    for (std::uint32_t item = 0; item < packing.size(); ++item)
      result.point[packing[item].origin] = std::clamp(solution.point[item], 0.0, 1.0);
    result.value = in_file_units(solution.value, instance);
    result.accuracy = in_file_units(solution.accuracy, instance);
  });
  if (!finished) {
    result.status = Status::limit;
    result.value = in_file_units(static_cast<double>(bound_by_colors(instance)), instance);
  }
  budget.tally().add_seconds("bound", stopwatch.seconds());
  result.stats = budget.stats();
  return result;
}

void write_sdpa(const Instance& instance, const BoundOptions& options,
                const std::function<void(std::string_view)>& write) {
  const Hierarchy hierarchy = checked_hierarchy(options);
  if (!is_semidefinite(options.relaxation)) throw Error("only theta and lasserre are semidefinite programs");
  const Budget budget(options.limits);
  const MomentRelaxation relaxation(useful_edges(instance, budget), hierarchy, budget);
  relaxation.require_fit();
  std::vector<MomentProgram> programs = relaxation.programs();
  // The format needs a variable, so no edges become "minimize y with y ≥ 0".
  if (programs.empty()) programs.push_back({{-1 / in_file_units(1, instance)}, {1}, {{0, 0, 0, 0, 1}}});

  std::vector<std::uint32_t> sizes;
  std::vector<double> costs;
  for (const MomentProgram& program : programs) {
    sizes.insert(sizes.end(), program.block_sizes.begin(), program.block_sizes.end());
    for (const double weight : program.objective) costs.push_back(0.0 - in_file_units(weight, instance));
  }
  write(fmt::format("* Rainbow matching, {} level {}. The minimum is the bound, negated.\n{}\n{}\n{}\n{}\n",
                    name(options.relaxation), options.level, costs.size(), sizes.size(), fmt::join(sizes, " "),
                    fmt::join(costs, " ")));
  std::size_t variables = 0;
  std::size_t blocks = 0;
  for (const MomentProgram& program : programs) {
    for (std::size_t i = 0; i < program.terms.size(); ++i) {
      budget.check_at(i);
      const MomentProgram::Term& term = program.terms[i];
      const bool constant = term.variable == MomentProgram::constant;
      write(fmt::format("{} {} {} {} {}\n", constant ? 0 : variables + term.variable + 1, blocks + term.block + 1,
                        term.row + 1, term.column + 1, constant ? -term.coefficient : term.coefficient));
    }
    variables += program.objective.size();
    blocks += program.block_sizes.size();
  }
}

}  // namespace rainbow
