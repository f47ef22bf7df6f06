// Checks a deletion set: its colors exist, the figures agree with it, and what is left is in the class.
#include <fmt/format.h>

#include <unordered_set>

#include "rainbow/verify.hpp"
#include "verify/claimed_number.hpp"
#include "verify/class_checks.hpp"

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

}  // namespace

std::optional<std::string> verify_deletion(const Instance& instance, const DeletionClaim& claim, const Limits& limits) {
  const Context context(limits);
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

  std::vector<verify::Triple> kept;
  for (const Edge& edge : instance.edges())
    if (!deleted[index(edge.color)])
      kept.push_back({index(edge.u), index(edge.v), instance.vertex_count() + index(edge.color)});
  const verify::CliqueGraph graph(std::move(kept), context);
  const bool named = claim.forbidden.empty();
  const verify::Reason reason =
      named ? why_not_in_class(graph, claim.graph_class) : verify::why_not_free_of(graph, claim.forbidden);
  if (!reason) return std::nullopt;
  if (!named) return "the conflict graph that is left is not free of the forbidden graphs: " + *reason;
  return fmt::format("the conflict graph that is left is not {}: {}", name(claim.graph_class), *reason);
}

}  // namespace rainbow
