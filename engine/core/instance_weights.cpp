#include "core/instance_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include "core/settings.hpp"

namespace rainbow {
namespace {

// Well within the 15 digits that a double gets right, and few enough that millions of weights add up within 62 bits.
constexpr int least_significant_digits = 12;
// Beyond those, digits are kept only while the largest weight times the vertices stays below this. To find the most
// edges, the blossom algorithm adds about so much to each weight.
constexpr long double room_for_sizes = 0x1p57L;

class WeightScaler {
 public:
  WeightScaler(std::span<const Decimal> weights, const BuildTasks& tasks, InstanceStorage& storage)
      : weights_(weights), tasks_(tasks), storage_(storage), graph_(*storage.graph) {}

  void scale(std::optional<int> round) {
    const int finest = std::max(0, greatest([](Decimal weight) { return weight.decimals + (weight.cut ? 1 : 0); }));
    const int wanted = std::min({finest, round.value_or(finest), max_decimals});
    if (write_at(wanted)) {
      if (wanted < finest) note_rounding(round.has_value());
      return;
    }
    const std::size_t largest = edge_of_largest();
    const bool may_round = !round && greatest([](Decimal weight) { return weight.floating ? 1 : 0; }) == 1;
    int decimals =
        std::min(wanted - 1, may_round ? decimals_with_room(weights_[largest]) : 19 - whole_digits(weights_[largest]));
    while (!write_at(decimals)) --decimals;
    if (may_round) return note_rounding(false);
    throw Error(fmt::format("the weights could overflow: their magnitudes add up to more than {}{}, and the largest is "
                            "in the {} '{}'; ",
                            format_weight(max_total_weight, wanted),
                            wanted == 0 ? "" : fmt::format(", the limit at {} decimals", wanted),
                            graph_.table && !graph_.table->has_colors ? "row" : "color",
                            graph_.color_labels[index(graph_.edges[largest].color)]) +
                setting("round", Setting::Figure{std::to_string(decimals)}) + " rounds them until they fit");
  }

 private:
  // Combines term(edge) over all edges.
  template <class Value, class Term, class Combine>
  [[nodiscard]] Value fold(Value start, const Term& term, const Combine& combine) const {
    std::vector<Value> parts(BuildTasks::range_count(weights_.size()), start);
    tasks_.for_ranges(weights_.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
      Value part = start;
      for (std::size_t edge = begin; edge < end; ++edge) part = combine(part, term(edge));
      parts[range] = part;
    });
    return std::accumulate(parts.begin(), parts.end(), start, combine);
  }

  template <class Measure>
  [[nodiscard]] int greatest(const Measure& measure) const {
    return fold(
        -2 * max_decimals, [&](std::size_t edge) { return measure(weights_[edge]); },
        [](int a, int b) { return std::max(a, b); });
  }

  template <class Test>
  [[nodiscard]] std::uint32_t count(const Test& test) const {
    return fold(
        std::uint32_t{0}, [&](std::size_t edge) { return test(edge) ? 1U : 0U; }, std::plus());
  }

  [[nodiscard]] std::size_t edge_of_largest() const {
    const auto magnitude = [&](std::size_t edge) {
      return Decimal{std::abs(weights_[edge].digits), weights_[edge].decimals, false, false};
    };
    return fold(std::size_t{0}, std::identity(),
                [&](std::size_t a, std::size_t b) { return is_lighter(magnitude(a), magnitude(b)) ? b : a; });
  }

  [[nodiscard]] int decimals_with_room(Decimal largest) const {
    const long double vertices =
        graph_.table ? graph_.table->limit_count + 1 : graph_.vertex_labels[0].size() + graph_.vertex_labels[1].size();
    const long double room = room_for_sizes / (vertices * std::abs(approximate(largest)));
    return std::max(least_significant_digits - whole_digits(largest), static_cast<int>(std::floor(std::log10(room))));
  }

  // False if the weights do not fit so.
  bool write_at(int decimals) {
    constexpr WideWeight too_much = WideWeight{max_total_weight} + 1;
    const auto write = [&](std::size_t edge) {
      const Decimal weight = weights_[edge];
      // Rounding needs to know the digit after the last that it keeps.
      if (weight.cut && decimals >= weight.decimals) return too_much;
      const WideWeight value = weight.decimals == decimals ? weight.digits : scaled(weight, decimals);
      storage_.weights[edge] = static_cast<Weight>(value);
      return std::min(value < 0 ? -value : value, too_much);
    };
    storage_.decimals = decimals;
    return fold(WideWeight{0}, write, std::plus()) < too_much;
  }

  void note_rounding(bool asked_for) {
    const int decimals = storage_.decimals;
    Rounding rounding{.decimals = decimals};
    rounding.changed = count([&](std::size_t edge) { return !is_exact_at(weights_[edge], decimals); });
    rounding.zeroed =
        count([&](std::size_t edge) { return storage_.weights[edge] == 0 && weights_[edge].digits != 0; });
    if (rounding.changed > 0) storage_.rounding = rounding;
    if (decimals > 0 || !asked_for) drop_unused_decimals();
  }

  // 0.30000000000000004 and 50 need one decimal in the end, and not fourteen.
  void drop_unused_decimals() {
    Weight unit = fold(
        Weight{1'000'000'000'000'000'000}, [&](std::size_t edge) { return storage_.weights[edge]; },
        [](Weight power, Weight weight) {
          while (weight % power != 0) power /= 10;
          return power;
        });
    // Whole numbers stay as they are, unless they did not fit.
    const int fewest = storage_.decimals >= 0 ? 0 : -max_decimals;
    Weight divisor = 1;
    for (; unit > 1 && storage_.decimals > fewest; unit /= 10, --storage_.decimals) divisor *= 10;
    if (divisor == 1) return;
    tasks_.for_ranges(weights_.size(), [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
      for (Weight& weight : std::span(storage_.weights).subspan(begin, end - begin)) weight /= divisor;
    });
  }

  std::span<const Decimal> weights_;
  const BuildTasks& tasks_;
  InstanceStorage& storage_;
  const GraphStorage& graph_;
};

}  // namespace

void check_rounding(std::optional<int> round) {
  if (round && (*round < -max_decimals || *round > max_decimals))
    throw Error(setting("round") +
                fmt::format(" takes from {} to {} decimals, and not {}", -max_decimals, max_decimals, *round));
}

InstanceStorage scale_weights(std::shared_ptr<const GraphStorage> graph, std::span<const Decimal> weights,
                              std::optional<int> round, const BuildTasks& tasks) {
  InstanceStorage storage{std::move(graph), {}, 0, {}};
  storage.weights.resize(storage.graph->edges.size());
  if (weights.empty()) {
    std::ranges::fill(storage.weights, 1);
  } else {
    WeightScaler(weights, tasks, storage).scale(round);
  }
  return storage;
}

Instance with_losses_cut(const Instance& instance, bool costs, long double most_loss, const Context& context) {
  // Rounded up to three digits, so that it needs no decimals of its own.
  const int decimals = std::clamp(2 - static_cast<int>(std::floor(std::log10(most_loss))), -306, max_decimals);
  const auto digits = static_cast<Weight>(std::min(999.0L, std::ceil(most_loss * ten_to_the(decimals))));
  const Decimal worst = make_decimal(costs ? digits : -digits, decimals, true);
  Buffer<Decimal> weights(instance.storage()->graph->exact_weights);
  for (std::size_t edge = 0; edge < weights.size(); ++edge) {
    context.check_at(edge);
    if (costs ? is_lighter(worst, weights[edge]) : is_lighter(weights[edge], worst)) weights[edge] = worst;
    weights[edge].floating = true;
  }
  return Instance(std::make_shared<InstanceStorage>(
      scale_weights(instance.storage()->graph, weights, std::nullopt, BuildTasks(context, weights.size()))));
}

Instance scaled_for_gains(const Instance& instance) {
  const std::span<const Decimal> weights = exact_weights(instance);
  if (weights.empty()) return instance;
  const auto [least, greatest] = std::ranges::minmax(weights, is_lighter);
  if (greatest.digits <= 0 || approximate(least) >= -approximate(greatest)) return instance;
  Limits limits;
  limits.threads = 1;
  return with_losses_cut(instance, false, approximate(greatest), Context(limits));
}

}  // namespace rainbow
