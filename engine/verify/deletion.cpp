// Checks a deletion set: its colors exist, the figures agree with it, and what is left is in the class.
#include <fmt/format.h>

#include <unordered_set>

#include "core/table_storage.hpp"
#include "rainbow/verify.hpp"
#include "verify/claimed_number.hpp"
#include "verify/class_checks.hpp"
#include "verify/table_limits.hpp"

namespace rainbow {
namespace {

std::optional<std::string> check_claimed_counts(const DeletionClaim& claim) {
  const std::int64_t size = std::ssize(claim.deleted);
  if (std::is_neq(verify::compare_number(claim.kappa, size)))
    return fmt::format("kappa is {}, but the deleted colors number {}", claim.kappa, size);
  if (!claim.lower_bound) return std::nullopt;
  const auto order = verify::compare_number(*claim.lower_bound, size);
  if (std::is_gt(order)) return fmt::format("the lower bound {} is above kappa {}", *claim.lower_bound, size);
  if (std::is_lt(order) && claim.optimal)
    return fmt::format("the status is optimal, but the lower bound {} is below kappa {}", *claim.lower_bound, size);
  return std::nullopt;
}

verify::Reason why_not_in_class(const verify::CliqueGraph& graph, GraphClass graph_class) {
  switch (graph_class) {
    case GraphClass::chordal:
      return verify::why_not_chordal(graph);
    case GraphClass::perfect:
      return verify::why_not_perfect(graph);
    case GraphClass::bipartite:
      return verify::why_not_bipartite(graph);
    case GraphClass::cluster:
      return verify::why_not_cluster(graph);
    case GraphClass::cograph:
      return verify::why_not_cograph(graph);
    case GraphClass::split:
      return verify::why_not_split(graph);
    case GraphClass::threshold:
      return verify::why_not_threshold(graph);
  }
  throw Error("unknown graph class");
}

verify::CliqueGraph rest_of_graph(const Instance& graph, const std::vector<bool>& deleted, const Context& context) {
  std::vector<verify::Id> cliques;
  std::vector<std::size_t> first{0};
  for (const Edge& edge : graph.edges()) {
    if (deleted[index(edge.color)]) continue;
    cliques.insert(cliques.end(), {index(edge.u), index(edge.v), graph.vertex_count() + index(edge.color)});
    first.push_back(cliques.size());
  }
  return {std::move(cliques), std::move(first), true, context};
}

// A row gets a clique of its own too, since it may be under no limit.
verify::CliqueGraph rest_of_table(const Instance& table, const std::vector<bool>& deleted, const Context& context) {
  std::vector<std::vector<verify::Id>> limits_of(table.edge_count());
  verify::Id limit = 0;
  for (const std::vector<std::uint32_t>& rows : verify::edges_by_limit(table)) {
    context.check();
    for (const std::uint32_t row : rows) limits_of[row].push_back(limit);
    ++limit;
  }
  std::vector<verify::Id> cliques;
  std::vector<std::size_t> first{0};
  for (std::uint32_t row = 0; row < table.edge_count(); ++row) {
    if (deleted[index(table.edges()[row].color)]) continue;
    cliques.insert(cliques.end(), limits_of[row].begin(), limits_of[row].end());
    cliques.push_back(limit + row);
    first.push_back(cliques.size());
  }
  return {std::move(cliques), std::move(first), false, context};
}

}  // namespace

std::optional<std::string> verify_deletion(const Instance& instance, const DeletionClaim& claim, const Limits& limits) {
  const Context context(limits);
  require_limits_of_one(instance, Diagnostic("a deletion set"));
  std::unordered_set<std::string_view> unseen;
  for (const std::string& label : claim.deleted)
    if (!unseen.insert(label).second) return fmt::format("the color '{}' is deleted twice", label);
  std::vector<bool> deleted(instance.color_count());
  for (std::uint32_t c = 0; c < instance.color_count(); ++c) {
    context.check_at(c);
    deleted[c] = unseen.erase(instance.label(ColorId{c})) != 0;
  }
  for (const std::string& label : claim.deleted)
    if (unseen.contains(label)) return fmt::format("the color '{}' is not in the instance", label);
  if (auto fault = check_claimed_counts(claim)) return fault;

  const verify::CliqueGraph graph =
      instance.is_table() ? rest_of_table(instance, deleted, context) : rest_of_graph(instance, deleted, context);
  const bool named = claim.forbidden.empty();
  const verify::Reason reason =
      named ? why_not_in_class(graph, claim.graph_class) : verify::why_not_free_of(graph, claim.forbidden);
  if (!reason) return std::nullopt;
  if (!named) return "the conflict graph that is left is not free of the forbidden graphs: " + *reason;
  return fmt::format("the conflict graph that is left is not {}: {}", name(claim.graph_class), *reason);
}

}  // namespace rainbow
