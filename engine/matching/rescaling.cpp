#include "matching/rescaling.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/instance_weights.hpp"
#include "core/rounding_loss.hpp"

namespace rainbow {
namespace {

// The rest of the tolerance is for the floating point that checks it, here and in verify.
constexpr long double accuracy_of_an_optimum = 0.99 * rounding_tolerance;
// There is no time for more.
constexpr long double accuracy_after_a_limit = 1e-6;
// A better matching hardly has a loss so many times the largest weight of the one at hand. If it has, the factor grows.
constexpr long double loss_factor = 8;

bool is_rounded_to_fit(const Instance& instance) { return instance.rounding() && !exact_weights(instance).empty(); }

Weight held_weight(const Instance& instance, std::span<const EdgeId> matching) {
  Weight total = 0;
  for (const EdgeId edge : matching) total += instance.weight(edge);
  return total;
}

bool has_cut_edge(const Instance& instance, std::span<const EdgeId> matching, bool costs) {
  return std::ranges::any_of(matching, [&](EdgeId edge) { return rounding_loss(instance, edge, costs) < -1; });
}

// Whether rounding can have moved the value, and hidden a better matching, by no more than that share of the value.
bool is_accurate(const HeldResult& held, const Problem& problem, long double share) {
  long double own_loss = 0;
  for (const EdgeId edge : held.result.matching) own_loss += rounding_loss(held.instance, edge, problem.minimize);
  const long double value =
      static_cast<long double>(problem.minimize ? -held.result.value : held.result.value) + own_loss;
  return std::max(most_rounding_loss(held.instance, problem) - own_loss, std::abs(own_loss)) <= share * std::abs(value);
}

// The size to which losses are cut down next, in the file's units.
class LossLimit {
 public:
  LossLimit(const Instance& instance, const Problem& problem)
      : weights_(exact_weights(instance)), costs_(problem.minimize) {
    long double greatest = 0;
    for (std::uint32_t edge = 0; edge < weights_.size(); ++edge) {
      const long double gain = gain_of(EdgeId{edge});
      greatest = std::max(greatest, gain);
      if (gain != 0) least_magnitude_ = std::min(least_magnitude_, std::abs(gain));
    }
    most_gain_ = greatest * problem.most_edges(instance);
  }

  [[nodiscard]] long double after(std::span<const EdgeId> matching) const {
    long double value = 0;
    long double largest = 0;
    for (const EdgeId edge : matching) {
      value += gain_of(edge);
      largest = std::max(largest, std::abs(gain_of(edge)));
    }
    // A matching with a loss like this is worse than the one at hand, whatever else it has.
    const long double hopeless = 1.01L * std::max(most_gain_ - value, largest);
    return std::max(least_magnitude_, std::min(hopeless, factor_ * largest));
  }

  void loosen() { factor_ *= factor_; }

 private:
  [[nodiscard]] long double gain_of(EdgeId edge) const {
    return (costs_ ? -1 : 1) * approximate(weights_[index(edge)]);
  }

  std::span<const Decimal> weights_;
  bool costs_;
  long double most_gain_ = 0;  // of any matching
  long double least_magnitude_ = HUGE_VALL;
  long double factor_ = loss_factor;
};

bool is_finer(const Instance& instance, const Instance& other) {
  const std::optional<Rounding> rounding = instance.rounding();
  const std::optional<Rounding> others = other.rounding();
  return others && (!rounding || rounding->decimals > others->decimals);
}

// For a pass on `pass`, which has the time that is left, and reports its progress in the units of `instance`.
SolveOptions options_for_pass(const SolveOptions& options, const Instance& instance, const Instance& pass,
                              const Stopwatch& stopwatch) {
  SolveOptions changed = options;
  if (options.limits.seconds) changed.limits.seconds = std::max(0.0, *options.limits.seconds - stopwatch.seconds());
  if (!options.limits.on_progress) return changed;
  changed.limits.on_progress = [&options,
                                unit = ten_to_the(instance.decimals() - pass.decimals())](const Progress& now) {
    const auto convert = [&](Weight weight) {
      return std::llround(std::clamp<long double>(weight * unit, -max_total_weight, max_total_weight));
    };
    options.limits.on_progress({convert(now.value), convert(now.bound)});
  };
  return changed;
}

// A pass that was stopped, by a limit or at the gap, may not have got as far as the one before.
void keep_better_matching(HeldResult& stopped, const SolveResult& earlier, const Problem& problem) {
  SolveResult& result = stopped.result;
  const Weight earlier_value = held_weight(stopped.instance, earlier.matching);
  const bool is_better = result.found && !has_cut_edge(stopped.instance, result.matching, problem.minimize) &&
                         (!problem.max_size || result.matching.size() >= earlier.matching.size()) &&
                         (problem.minimize ? result.value < earlier_value : result.value > earlier_value);
  if (!is_better) {
    result.found = true;
    result.matching = earlier.matching;
    result.value = earlier_value;
  }
  result.size_bound = earlier.size_bound;
  result.bound = problem.minimize ? std::min(result.bound, result.value) : std::max(result.bound, result.value);
}

void refine(HeldResult& held, const Instance& instance, const SolveOptions& options, const HeldSolver& solver,
            const Stopwatch& stopwatch) {
  const Problem& problem = options.problem;
  const auto needs_decimals = [&] {
    return !is_accurate(held, problem,
                        held.result.status == Status::limit ? accuracy_after_a_limit : accuracy_of_an_optimum);
  };
  if (!needs_decimals()) return;
  LossLimit limit(instance, problem);
  Limits unlimited;
  unlimited.threads = options.limits.threads;
  for (long double last_cut = 0; needs_decimals();) {
    const long double cut = limit.after(held.result.matching);
    if (cut == std::exchange(last_cut, cut)) return;
    HeldResult finer{with_losses_cut(instance, problem.minimize, cut, Context(unlimited)), {}};
    if (!is_finer(finer.instance, held.instance) ||
        has_cut_edge(finer.instance, held.result.matching, problem.minimize))
      return;
    finer.result = solver(finer.instance, options_for_pass(options, instance, finer.instance, stopwatch));
    assert(finer.result.status != Status::infeasible);
    add_stats(held.result.stats, finer.result.stats);
    finer.result.stats = held.result.stats;
    if (finer.result.status == Status::limit) {
      held.result.status = Status::limit;
      if (!needs_decimals()) return;
      keep_better_matching(finer, held.result, problem);
    } else if (has_cut_edge(finer.instance, finer.result.matching, problem.minimize)) {
      const Weight lead = finer.result.value - held_weight(finer.instance, held.result.matching);
      if (problem.minimize ? lead < 0 : lead > 0) {
        limit.loosen();
        continue;
      }
      keep_better_matching(finer, held.result, problem);
    }
    held = std::move(finer);
  }
}

}  // namespace

HeldResult solve_with_enough_decimals(const Instance& instance, const SolveOptions& options, const HeldSolver& solver) {
  const Stopwatch stopwatch;
  HeldResult held{instance, solver(instance, options)};
  if (!is_rounded_to_fit(instance) || !held.result.found) return held;
  try {
    refine(held, instance, options, solver, stopwatch);
  } catch (const std::bad_alloc&) {
    held.result.stats.out_of_memory = true;
  } catch (const Stopped&) {
    held.result.stats.out_of_memory = true;  // which is the one limit that cutting has
  }
  return held;
}

SolveResult for_exact_weights(const Instance& instance, const Problem& problem, HeldResult held) {
  SolveResult& result = held.result;
  if (!is_rounded_to_fit(instance) || result.status == Status::infeasible) return std::move(result);
  const Weight sign = problem.minimize ? -1 : 1;
  if (result.status == Status::optimal && !is_accurate(held, problem, accuracy_of_an_optimum))
    result.status = Status::within_gap;
  if (result.status != Status::optimal)
    result.bound += sign * (1 + static_cast<Weight>(most_rounding_loss(held.instance, problem)));
  if (held.instance.storage() == instance.storage()) return std::move(result);

  result.rescaled = Rescaled{held.instance, result.value, result.bound};
  const long double bound =
      static_cast<long double>(sign * result.bound) * ten_to_the(instance.decimals() - held.instance.decimals());
  result.value = result.bound = held_weight(instance, result.matching);
  if (result.status != Status::optimal)
    result.bound = sign * static_cast<Weight>(
                              std::clamp<long double>(std::floor(bound) + 1, sign * result.value, max_total_weight));
  return std::move(result);
}

}  // namespace rainbow
