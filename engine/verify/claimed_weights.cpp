#include "verify/claimed_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/context.hpp"
#include "core/instance_storage.hpp"
#include "rainbow/text.hpp"
#include "verify/claimed_number.hpp"

namespace rainbow::verify {
namespace {

using Fault = std::optional<std::string>;

std::string wrong_weight(const ClaimedEdge& edge, const std::string& weight) {
  return fmt::format("the edge {} weighs {}, not {}", claimed_edge_text(edge), weight, edge.weight);
}

std::string wrong_value(const MatchingClaim& claim, const std::string& total) {
  return fmt::format("the weights add up to {}, not to the value {}", total, claim.value);
}

// `order` is that of the bound to the value.
Fault fault_in_bound(const MatchingClaim& claim, std::partial_ordering order) {
  if (std::is_eq(order)) return std::nullopt;
  const std::string gap = fmt::format("the bound {} is {} the value {}", claim.bound.value_or(""),
                                      std::is_lt(order) ? "below" : "above", claim.value);
  if (std::is_lt(order) != claim.problem.minimize) return gap;
  return claim.optimal ? std::optional("the status is optimal, but " + gap) : std::nullopt;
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

// The weights are exact, or rounded as the user asked.
Fault fault_in_held_weights(const Instance& instance, const MatchingClaim& claim, std::span<const EdgeId> edges,
                            const Context& context) {
  Weight total = 0;
  std::size_t unrounded = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    context.check_at(i);
    const Weight weight = instance.weight(edges[i]);
    total += weight;
    // A table's result gives no weights, so any of them may have been taken unrounded.
    unrounded += instance.is_table() ? 1 : 0;
    if (instance.is_table()) continue;
    const ClaimedEdge& claimed = claim.edges[i];
    if (std::is_eq(compare_number(claimed.weight, weight, instance.decimals()))) continue;
    ++unrounded;
    if (std::is_neq(compare_claim(claimed.weight, weight, 1, instance)))
      return wrong_weight(claimed, format_weight(weight, instance.decimals()));
  }
  if (std::is_neq(compare_claim(claim.value, total, unrounded, instance)))
    return wrong_value(claim, format_weight(total, instance.decimals()));
  return claim.bound ? fault_in_bound(claim, compare_claim(*claim.bound, total, unrounded, instance)) : std::nullopt;
}

// Rounding to fit keeps at least 12 digits of the largest weight, unless even those are too many.
long double coarsest_last_digit(const Instance& instance) {
  constexpr int digits = 12;
  int decimals = instance.rounding().value_or(Rounding{instance.decimals()}).decimals;
  for (const Decimal weight : exact_weights(instance)) {
    if (weight.digits != 0) decimals = std::min(decimals, digits - whole_digits(weight));
  }
  return ten_to_the(-decimals);
}

// The weights did not fit, so a solver may have rounded them, or added them up as doubles. An optimal value must be
// close to the exact one all the same.
Fault fault_in_rounded_weights(const Instance& instance, const MatchingClaim& claim, std::span<const EdgeId> edges,
                               const Context& context) {
  constexpr long double noise = 2 * std::numeric_limits<double>::epsilon();
  const long double coarsest = coarsest_last_digit(instance);
  long double exact_total = 0;
  long double claimed_total = 0;
  long double magnitudes = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    context.check_at(i);
    const long double exact = approximate(exact_weights(instance)[index(edges[i])]);
    const ApproximateNumber claimed =
        instance.is_table() ? ApproximateNumber{exact, 0} : approximate_number(claim.edges[i].weight);
    if (!(std::abs(claimed.value - exact) <= std::min(claimed.last_digit, coarsest) / 2 + noise * std::abs(exact)))
      return wrong_weight(claim.edges[i], fmt::format("{:.17g}", exact));
    exact_total += exact;
    claimed_total += claimed.value;
    magnitudes += std::abs(exact);
  }
  const long double noise_of_sum = noise * magnitudes * static_cast<long double>(edges.size());
  const long double value = approximate_number(claim.value).value;
  const bool adds_up = std::min(std::abs(value - claimed_total), std::abs(value - exact_total)) <=
                       noise_of_sum + (instance.is_table() ? coarsest * static_cast<long double>(edges.size()) / 2 : 0);
  const bool is_close = std::abs(value - exact_total) <= claim_tolerance * std::abs(exact_total) + noise_of_sum;
  if (!adds_up || (claim.optimal && !is_close))
    return wrong_value(claim, fmt::format("{:.17g}", adds_up ? exact_total : claimed_total));
  if (!claim.bound) return std::nullopt;
  const long double bound = approximate_number(*claim.bound).value;
  return std::abs(bound - value) <= noise_of_sum ? std::nullopt : fault_in_bound(claim, bound <=> value);
}

}  // namespace

std::string claimed_edge_text(const ClaimedEdge& edge) {
  return fmt::format("'{}'-'{}' of color '{}'", edge.u, edge.v, edge.color);
}

std::optional<std::string> fault_in_weights(const Instance& instance, const MatchingClaim& claim,
                                            std::span<const EdgeId> edges, const Context& context) {
  return (exact_weights(instance).empty() ? fault_in_held_weights : fault_in_rounded_weights)(instance, claim, edges,
                                                                                              context);
}

}  // namespace rainbow::verify
