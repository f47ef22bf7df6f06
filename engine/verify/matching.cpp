// Checks a matching against a Problem.
#include <fmt/format.h>

#include <array>
#include <unordered_map>

#include "core/context.hpp"
#include "rainbow/verify.hpp"
#include "verify/claimed_weights.hpp"
#include "verify/table_limits.hpp"

namespace rainbow {
namespace {

using verify::claimed_edge_text;

// By claimed edge. One that is claimed twice is found both times.
std::vector<std::optional<EdgeId>> find_claimed(const Instance& instance, const MatchingClaim& claim,
                                                const Context& context) {
  using Labels = std::array<std::string_view, 3>;
  const auto hash = [](const Labels& labels) {
    const std::hash<std::string_view> of;
    return (of(labels[0]) * 31 + of(labels[1])) * 31 + of(labels[2]);
  };
  const auto key = [&](std::string_view u, std::string_view v, std::string_view color) {
    return instance.two_sided() || u < v ? Labels{u, v, color} : Labels{v, u, color};
  };
  std::unordered_map<Labels, std::optional<EdgeId>, decltype(hash)> edges(claim.edges.size(), hash);
  for (const ClaimedEdge& edge : claim.edges) {
    context.check_at(edges.size());
    edges[key(edge.u, edge.v, edge.color)];
  }
  for (std::uint32_t e = 0; e < instance.edge_count(); ++e) {
    context.check_at(e);
    const Edge& edge = instance.edge(EdgeId{e});
    const auto claimed = edges.find(key(instance.label(edge.u), instance.label(edge.v), instance.label(edge.color)));
    if (claimed != edges.end()) claimed->second = EdgeId{e};
  }
  std::vector<std::optional<EdgeId>> found;
  found.reserve(claim.edges.size());
  for (const ClaimedEdge& edge : claim.edges) found.push_back(edges.at(key(edge.u, edge.v, edge.color)));
  return found;
}

// Counts one more use of a vertex or color.
template <class Id>
std::optional<std::string> overuse(const char* kind, Id id, std::vector<std::uint32_t>& uses, const Instance& instance,
                                   const Problem& problem) {
  if (++uses[index(id)] <= problem.budget(id)) return std::nullopt;
  const std::string start = fmt::format("the {} '{}' is used", kind, instance.label(id));
  return problem.budget(id) == 1 ? start + " twice"
                                 : fmt::format("{} more than its budget of {}", start, problem.budget(id));
}

std::optional<std::string> unmet_demand(const MatchingClaim& claim, const std::vector<std::uint32_t>& vertex_uses,
                                        const std::vector<std::uint32_t>& color_uses, const Instance& instance) {
  const Problem& problem = claim.problem;
  if (problem.size && claim.edges.size() != *problem.size)
    return fmt::format("the size is {}, not {}", claim.edges.size(), *problem.size);
  for (std::uint32_t vertex = 0; vertex < instance.total_vertex_count(); ++vertex) {
    const VertexId id{vertex};
    if (vertex_uses[vertex] < problem.range(id).min)
      return fmt::format("{}the vertex '{}' has {} of its {}", problem.perfect ? "it is not perfect: " : "",
                         instance.label(id), vertex_uses[vertex], problem.range(id).min);
  }
  for (std::uint32_t color = 0; color < instance.color_count(); ++color) {
    const ColorId id{color};
    if (color_uses[color] < problem.range(id).min)
      return fmt::format("the color '{}' has {} of its {}", instance.label(id), color_uses[color],
                         problem.range(id).min);
  }
  return std::nullopt;
}

std::optional<std::string> against_fixed_edges(const Instance& instance, const MatchingClaim& claim,
                                               const std::vector<bool>& chosen) {
  for (const auto& [id, must] : claim.problem.fixed) {
    if (chosen[index(id)] == must) continue;
    const Edge& edge = instance.edge(id);
    return (instance.is_table() ? fmt::format("row {}", instance.position(id) + claim.first_row)
                                : "the edge " + claimed_edge_text({std::string(instance.label(edge.u)),
                                                                   std::string(instance.label(edge.v)),
                                                                   std::string(instance.label(edge.color))})) +
           (must ? " must be chosen, and is not" : " must not be chosen");
  }
  return std::nullopt;
}

std::optional<std::string> fault_in_choice(const Instance& table, const MatchingClaim& claim, const Context& context) {
  if (!claim.edges.empty()) return "it lists edges, and the instance is a table";
  std::unordered_map<std::uint64_t, std::optional<EdgeId>> by_position;
  for (const std::uint64_t position : claim.chosen) {
    if (!by_position.try_emplace(position).second)
      return fmt::format("row {} is chosen twice", position + claim.first_row);
  }
  std::vector<bool> chosen(table.edge_count());
  std::vector<EdgeId> edges;
  for (std::uint32_t edge = 0; edge < table.edge_count(); ++edge) {
    context.check_at(edge);
    const auto found = by_position.find(table.position(EdgeId{edge}));
    chosen[edge] = found != by_position.end();
    if (chosen[edge]) found->second = edges.emplace_back(EdgeId{edge});
  }
  for (const std::uint64_t position : claim.chosen) {
    if (!by_position[position])
      return fmt::format("row {} is not in the table, or was dropped", position + claim.first_row);
  }
  if (claim.problem.size && edges.size() != *claim.problem.size)
    return fmt::format("the size is {}, not {}", edges.size(), *claim.problem.size);
  if (auto fault = verify::broken_limit(table, claim.problem, chosen)) return fault;
  if (auto fault = against_fixed_edges(table, claim, chosen)) return fault;
  return verify::fault_in_weights(table, claim, edges, context);
}

}  // namespace

std::optional<std::string> verify_matching(const Instance& instance, const MatchingClaim& claim, const Limits& limits) {
  const Context context(limits);
  claim.problem.check(instance);
  if (instance.is_table()) return fault_in_choice(instance, claim, context);
  if (!claim.chosen.empty()) return "it lists rows of a table, and the instance is a graph";
  const std::vector<std::optional<EdgeId>> found = find_claimed(instance, claim, context);
  std::vector<bool> chosen(instance.edge_count());
  std::vector<std::uint32_t> vertex_uses(instance.total_vertex_count());
  std::vector<std::uint32_t> color_uses(instance.color_count());
  std::vector<EdgeId> edges;
  for (std::size_t i = 0; i < claim.edges.size(); ++i) {
    context.check_at(i);
    const ClaimedEdge& claimed = claim.edges[i];
    if (!found[i]) return fmt::format("the edge {} is not in the instance", claimed_edge_text(claimed));
    const Edge& edge = instance.edge(*found[i]);
    if (auto fault = overuse("color", edge.color, color_uses, instance, claim.problem)) return fault;
    for (const VertexId end : {edge.u, edge.v}) {
      if (auto fault = overuse("vertex", end, vertex_uses, instance, claim.problem)) return fault;
    }
    if (chosen[index(*found[i])]) return fmt::format("the edge {} is chosen twice", claimed_edge_text(claimed));
    chosen[index(*found[i])] = true;
    edges.push_back(*found[i]);
  }
  if (auto fault = unmet_demand(claim, vertex_uses, color_uses, instance)) return fault;
  if (auto fault = against_fixed_edges(instance, claim, chosen)) return fault;
  return verify::fault_in_weights(instance, claim, edges, context);
}

}  // namespace rainbow
