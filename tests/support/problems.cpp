#include "tests/support/problems.hpp"

#include <fmt/format.h>

#include "core/random.hpp"
#include "rainbow/verify.hpp"
#include "tests/support/models.hpp"

namespace rainbow::testing {
namespace {

struct EdgeSets {
  const Instance& instance;
  const Problem& problem;
  const std::function<void(std::span<const EdgeId>)>& visit;
  std::vector<std::uint32_t> at_vertex = std::vector<std::uint32_t>(instance.total_vertex_count());
  std::vector<std::uint32_t> in_color = std::vector<std::uint32_t>(instance.color_count());
  std::vector<EdgeId> chosen = {};

  void extend(std::uint32_t first) {
    bool valid = chosen.size() == problem.size.value_or(chosen.size());
    for (std::uint32_t vertex = 0; valid && problem.perfect && vertex < at_vertex.size(); ++vertex)
      valid = at_vertex[vertex] == problem.budget(VertexId{vertex});
    if (valid) visit(chosen);
    for (std::uint32_t id = first; id < instance.edge_count(); ++id) {
      const auto [u, v, color] = instance.edges()[id];
      if (at_vertex[index(u)] == problem.budget(u) || at_vertex[index(v)] == problem.budget(v) ||
          in_color[index(color)] == problem.budget(color))
        continue;
      const std::array uses = {&at_vertex[index(u)], &at_vertex[index(v)], &in_color[index(color)]};
      for (std::uint32_t* use : uses) ++*use;
      chosen.push_back(EdgeId{id});
      extend(id + 1);
      chosen.pop_back();
      for (std::uint32_t* use : uses) --*use;
    }
  }
};

}  // namespace

Problem random_problem(const Instance& instance, std::uint64_t seed) {
  Random random(seed);
  Problem problem;
  if (seed % 2 == 1) problem.color_budget = 2 + random.below(2);
  if (seed / 2 % 2 == 1) problem.vertex_budget = 2;
  for (int row = 0; seed / 4 % 2 == 1 && row < 2 && instance.edge_count() > 0; ++row) {
    problem.color_budgets[ColorId{random.below(instance.color_count())}] = random.below(5);
    problem.vertex_budgets[VertexId{random.below(instance.vertex_count())}] = random.below(4);
  }
  const std::uint64_t demand = seed / 8 % 9;
  problem.minimize = demand > 4;
  if (demand % 4 == 1) problem.size = random.below(2 + instance.vertex_count() / 2);
  problem.max_size = demand % 4 == 2;
  problem.perfect = demand % 4 == 3 || (demand > 0 && demand % 4 == 0);
  if (demand > 0 && demand % 4 == 0) problem.size = instance.vertex_count() * problem.vertex_budget / 2;
  return problem;
}

Instance signed_instance(std::uint64_t seed, std::uint32_t edges) {
  Random random(seed);
  const std::uint32_t vertices = 4 + 2 * random.below(1 + edges / 6);
  const std::uint32_t colors = 2 + random.below(edges / 2);
  const bool two_sided = random.below(4) == 0;
  const std::array<std::pair<Weight, Weight>, 6> ranges = {{{1, 1},
                                                            {-3, 9},
                                                            {0, 100},
                                                            {-1'000'000, 1'000'000},
                                                            {1'000'000'000'000, 1'000'000'000'020},
                                                            {-max_total_weight / edges, max_total_weight / edges}}};
  const auto [least, most] = ranges[random.below(ranges.size())];
  InstanceBuilder builder(two_sided);
  for (std::uint32_t edge = 0; edge < edges; ++edge) {
    const std::uint32_t side = two_sided ? vertices / 2 : vertices;
    const std::string u = std::to_string(random.below(side));
    const std::string v = std::to_string(random.below(side));
    const Weight weight = least + static_cast<Weight>(random.next() % static_cast<std::uint64_t>(most - least + 1));
    builder.add_edge(u, v, std::to_string(random.below(colors)), weight);
  }
  return builder.build();
}

void for_each_feasible(const Instance& instance, const Problem& problem,
                       const std::function<void(std::span<const EdgeId>)>& visit) {
  EdgeSets{instance, problem, visit}.extend(0);
}

std::optional<Weight> brute_force_answer(const Instance& instance, const Problem& problem) {
  const Weight sign = problem.minimize ? -1 : 1;
  std::optional<std::pair<std::size_t, Weight>> best;  // the size if it counts, and the weight to maximize
  for_each_feasible(instance, problem, [&](std::span<const EdgeId> edges) {
    std::pair merit(problem.max_size ? edges.size() : 0, Weight{0});
    for (const EdgeId edge : edges) merit.second += sign * instance.weight(edge);
    best = std::max(best.value_or(merit), merit);
  });
  return best ? std::optional(sign * best->second) : std::nullopt;
}

std::string fault_in_result(const Instance& instance, const Problem& problem, const SolveResult& result,
                            std::optional<Weight> optimum) {
  if (result.status == Status::infeasible)
    return optimum || result.found || result.reason.empty() ? "it says infeasible: " + result.reason : "";
  const Weight sign = problem.minimize ? -1 : 1;
  if (optimum && sign * result.bound < sign * *optimum)
    return fmt::format("the bound {} cuts off the optimum {}", result.bound, *optimum);
  if (!result.found) return result.status == Status::limit && result.matching.empty() ? "" : "it has no matching";
  if (result.status == Status::optimal && result.value != optimum)
    return fmt::format("the value is {}, not {}", result.value, optimum.value_or(0));
  MatchingClaim claim{
      {}, std::to_string(result.value), std::to_string(result.bound), result.status == Status::optimal, problem};
  for (const EdgeId id : result.matching) {
    const Edge& edge = instance.edge(id);
    claim.edges.push_back({std::string(instance.label(edge.u)), std::string(instance.label(edge.v)),
                           std::string(instance.label(edge.color)), std::to_string(instance.weight(id))});
  }
  return verify_matching(instance, claim).value_or("");
}

std::vector<std::uint64_t> brute_force_counts(const Instance& instance) {
  std::vector<std::uint64_t> counts;
  for_each_solution(model_of(packing_of(instance, Context())), [&](const ItemList& matching, Weight /*weight*/) {
    counts.resize(std::max(counts.size(), matching.size() + 1));
    ++counts[matching.size()];
  });
  return counts;
}

}  // namespace rainbow::testing
