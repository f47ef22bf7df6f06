// The entry point for counting the matchings of a graph, or the choices from a table.
#include <array>
#include <string>
#include <vector>

#include "core/switches.hpp"
#include "counting/count_model.hpp"
#include "matching/obstacles.hpp"
#include "matching/problem_model.hpp"
#include "rainbow/solve.hpp"

namespace rainbow {
namespace {

constexpr std::array<Switch<CountTechniques>, 4> count_switches = {{
    {"tables", &CountTechniques::tables},
    {"middle", &CountTechniques::middle},
    {"fixing", &CountTechniques::fixing},
    {"exact-cover", &CountTechniques::exact_cover},
}};

void count_into(CountResult& result, const Instance& instance, const CountOptions& options, const Context& context) {
  Problem problem = options.problem;
  if (options.size) problem.size = options.size;
  problem.perfect = problem.perfect || options.perfect;
  problem.minimize = false;
  problem.check(instance);
  CountRequest request{problem.size ? problem.size : size_asked_for(instance, problem),
                       false,
                       {},
                       switched_off<CountTechniques>(count_switches, options.without)};
  if (problem.perfect && !problem.size && problem.vertex_budget == 1 && problem.vertex_budgets.empty())
    request.size = instance.total_vertex_count() / 2;
  request.greatest = !request.size && (problem.max_size || !instance.is_table());
  result.of_every_size = !request.size && !request.greatest;
  result.size = request.size.value_or(0);
  if (obstacle_by_counting(instance, problem)) {
    result.status = Status::optimal;
    return;
  }
  if (request.greatest) result.size_bound = instance.edge_count();
  std::vector<EdgeId> edges;
  if (options.on_matching) {
    request.listener = [&](const ItemList& items) {
      edges.clear();
      for (const std::uint32_t item : items) edges.push_back(EdgeId{item});
      options.on_matching(edges);
    };
  }
  const Counted counted = count_solutions(model_of(instance, problem, context), request, context);
  result.size = counted.size;
  result.size_bound = counted.size_bound;
  result.count = counted.count.text();
  if (counted.complete) result.status = Status::optimal;
}

}  // namespace

std::vector<std::string> count_techniques() { return switch_names<CountTechniques>(count_switches); }

CountResult count(const Instance& instance, const CountOptions& options) {
  const Stopwatch stopwatch;
  const Context context(options.limits);
  CountResult result;
  result.status = Status::limit;
  context.attempt([&] { count_into(result, instance, options, context); });
  context.tally().add_seconds("count", stopwatch.seconds());
  result.stats = context.stats();
  return result;
}

}  // namespace rainbow
