#include "tests/support/brute_force.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "rainbow/verify.hpp"

namespace rainbow::testing {
namespace {

Weight best_from_color(const Instance& instance, std::uint32_t color, std::vector<bool>& used) {
  if (color == instance.color_count()) return 0;
  Weight best = best_from_color(instance, color + 1, used);
  for (std::uint32_t id = instance.color_start()[color]; id < instance.color_start()[color + 1]; ++id) {
    const std::uint32_t u = index(instance.edges()[id].u);
    const std::uint32_t v = index(instance.edges()[id].v);
    if (used[u] || used[v]) continue;
    used[u] = used[v] = true;
    best = std::max(best, instance.weights()[id] + best_from_color(instance, color + 1, used));
    used[u] = used[v] = false;
  }
  return best;
}

}  // namespace

Weight brute_force_optimum(const Instance& instance) {
  std::vector<bool> used(instance.vertex_count());
  return best_from_color(instance, 0, used);
}

bool is_sufficient(const Instance& instance, GraphClass graph_class, std::span<const ColorId> deleted) {
  DeletionClaim claim;
  claim.graph_class = graph_class;
  claim.kappa = std::to_string(deleted.size());
  for (const ColorId color : deleted) claim.deleted.emplace_back(instance.label(color));
  Limits limits;
  limits.threads = 1;
  return !verify_deletion(instance, claim, limits);
}

std::uint32_t brute_force_kappa(const Instance& instance, GraphClass graph_class) {
  for (std::uint32_t size = 0;; ++size) {
    std::vector<bool> chosen(instance.color_count());
    std::fill_n(chosen.begin(), size, true);
    do {
      std::vector<ColorId> deleted;
      for (std::uint32_t color = 0; color < chosen.size(); ++color) {
        if (chosen[color]) deleted.push_back(ColorId{color});
      }
      if (is_sufficient(instance, graph_class, deleted)) return size;
    } while (std::prev_permutation(chosen.begin(), chosen.end()));
  }
}

std::string fault_in(const Instance& instance, const SolveResult& result, Weight optimum) {
  std::vector<bool> used(instance.vertex_count() + instance.color_count());
  Weight total = 0;
  for (const EdgeId id : result.matching) {
    const Edge& edge = instance.edge(id);
    for (const std::uint32_t slot : {index(edge.u), index(edge.v), instance.vertex_count() + index(edge.color)}) {
      if (used[slot]) return "not a rainbow matching";
      used[slot] = true;
    }
    if (instance.weight(id) <= 0) return "an edge of no weight is chosen";
    total += instance.weight(id);
  }
  if (!std::ranges::is_sorted(result.matching)) return "the matching is not in order";
  if (total != result.value || total > optimum || result.bound < optimum ||
      (result.status == Status::optimal) != (total == result.bound)) {
    return fmt::format("{}: value {}, weight {}, bound {}, optimum {}", name(result.status), result.value, total,
                       result.bound, optimum);
  }
  return "";
}

std::string fault_in(const Instance& instance, GraphClass graph_class, const KappaResult& result,
                     std::uint32_t optimum) {
  if (!is_sufficient(instance, graph_class, result.deleted)) return "the set is not sufficient";
  if (result.lower_bound > optimum ||
      (result.status == Status::optimal && result.deleted.size() != result.lower_bound)) {
    return fmt::format("{}: size {}, bound {}, optimum {}", name(result.status), result.deleted.size(),
                       result.lower_bound, optimum);
  }
  return "";
}

Instance restricted_to(const Instance& instance, std::span<const EdgeId> edges) {
  InstanceBuilder builder;
  for (const EdgeId id : edges) {
    const Edge& edge = instance.edge(id);
    builder.add_edge(instance.label(edge.u), instance.label(edge.v), instance.label(edge.color), instance.weight(id));
  }
  return builder.build();
}

}  // namespace rainbow::testing
