// Checks a matching against a Problem.
#include <fmt/format.h>

#include <array>
#include <unordered_map>

#include "core/context.hpp"
#include "rainbow/verify.hpp"
#include "verify/claimed_weights.hpp"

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
                                        const Instance& instance) {
  const Problem& problem = claim.problem;
  if (problem.size && claim.edges.size() != *problem.size)
    return fmt::format("the size is {}, not {}", claim.edges.size(), *problem.size);
  for (std::uint32_t vertex = 0; problem.perfect && vertex < instance.total_vertex_count(); ++vertex) {
    const VertexId id{vertex};
    if (vertex_uses[vertex] < problem.budget(id))
      return fmt::format("it is not perfect: the vertex '{}' has {} of its {}", instance.label(id), vertex_uses[vertex],
                         problem.budget(id));
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> verify_matching(const Instance& instance, const MatchingClaim& claim, const Limits& limits) {
  const Context context(limits);
  claim.problem.check(instance);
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
  if (auto fault = unmet_demand(claim, vertex_uses, instance)) return fault;
  return verify::fault_in_weights(instance, claim, edges, context);
}

}  // namespace rainbow
