// Checks a rainbow matching. Each color is claimed at most once, so one pass over the edges finds them all.
#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <unordered_map>

#include "core/budget.hpp"
#include "core/number_text.hpp"
#include "rainbow/verify.hpp"
#include "verify/claimed_number.hpp"

namespace rainbow {
namespace {

std::string claimed_edge_text(const ClaimedEdge& edge) {
  return fmt::format("'{}'-'{}' of color '{}'", edge.u, edge.v, edge.color);
}

bool has_claimed_ends(const Instance& instance, const Edge& edge, const ClaimedEdge& claimed) {
  const std::string_view u = instance.label(edge.u);
  const std::string_view v = instance.label(edge.v);
  return (u == claimed.u && v == claimed.v) || (!instance.two_sided() && u == claimed.v && v == claimed.u);
}

// Another program reads the file's own weights. If ours were rounded, its figure for a sum of `unrounded` weights may
// differ by half of the last decimal for each, and by the noise of doubles.
std::strong_ordering compare_claim(const std::string& text, Weight weight, std::size_t unrounded,
                                   const Instance& instance) {
  const auto order = verify::compare_number(text, weight, instance.decimals());
  const std::optional<Rounding> rounding = instance.rounding();
  if (std::is_eq(order) || !rounding || unrounded == 0) return order;
  const auto claimed = parse_double(text);
  const auto held = parse_double(format_weight(weight, instance.decimals()));
  if (!claimed || !held) return order;
  const double each =
      std::pow(10.0, -rounding->decimals) / 2 + 2 * std::numeric_limits<double>::epsilon() * std::abs(*held);
  return std::abs(*claimed - *held) <= each * static_cast<double>(unrounded) ? std::strong_ordering::equal : order;
}

std::optional<std::string> check_claimed_totals(const MatchingClaim& claim, Weight total, std::size_t unrounded,
                                                const Instance& instance) {
  if (std::is_neq(compare_claim(claim.value, total, unrounded, instance)))
    return fmt::format("the weights add up to {}, not to the value {}", format_weight(total, instance.decimals()),
                       claim.value);
  if (!claim.bound) return std::nullopt;
  const auto order = compare_claim(*claim.bound, total, unrounded, instance);
  if (std::is_lt(order)) return fmt::format("the bound {} is below the value {}", *claim.bound, claim.value);
  if (std::is_gt(order) && claim.optimal)
    return fmt::format("the status is optimal, but the bound {} is above the value {}", *claim.bound, claim.value);
  return std::nullopt;
}

}  // namespace

std::optional<std::string> verify_matching(const Instance& instance, const MatchingClaim& claim, const Limits& limits) {
  const Budget budget(limits);
  std::unordered_map<std::string_view, std::size_t> claim_of_color(claim.edges.size());
  for (std::size_t i = 0; i < claim.edges.size(); ++i) {
    budget.check_at(i);
    if (!claim_of_color.emplace(claim.edges[i].color, i).second)
      return fmt::format("the color '{}' is used twice", claim.edges[i].color);
  }

  std::vector<std::optional<EdgeId>> found(claim.edges.size());
  for (std::uint32_t e = 0; e < instance.edge_count(); ++e) {
    budget.check_at(e);
    const Edge& edge = instance.edge(EdgeId{e});
    const auto claimed = claim_of_color.find(instance.label(edge.color));
    if (claimed != claim_of_color.end() && has_claimed_ends(instance, edge, claim.edges[claimed->second]))
      found[claimed->second] = EdgeId{e};
  }

  std::vector<bool> used(instance.vertex_count());
  Weight total = 0;
  std::size_t unrounded = 0;
  for (std::size_t i = 0; i < claim.edges.size(); ++i) {
    budget.check_at(i);
    const ClaimedEdge& claimed = claim.edges[i];
    if (!found[i]) return fmt::format("the edge {} is not in the instance", claimed_edge_text(claimed));
    const Weight weight = instance.weight(*found[i]);
    const bool exact = std::is_eq(verify::compare_number(claimed.weight, weight, instance.decimals()));
    unrounded += exact ? 0 : 1;
    if (!exact && std::is_neq(compare_claim(claimed.weight, weight, 1, instance)))
      return fmt::format("the edge {} weighs {}, not {}", claimed_edge_text(claimed),
                         format_weight(weight, instance.decimals()), claimed.weight);
    for (const VertexId end : {instance.edge(*found[i]).u, instance.edge(*found[i]).v}) {
      if (used[index(end)]) return fmt::format("the vertex '{}' is used twice", instance.label(end));
      used[index(end)] = true;
    }
    total += weight;
  }
  return check_claimed_totals(claim, total, unrounded, instance);
}

}  // namespace rainbow
