#include "core/instance_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace rainbow {
namespace {

// Well within the 15 digits that a double gets right, and few enough that millions of weights add up within 62 bits.
constexpr int significant_digits = 12;

class WeightScaler {
 public:
  WeightScaler(std::span<const Decimal> weights, const BuildTasks& tasks, InstanceStorage& storage)
      : weights_(weights), tasks_(tasks), storage_(storage) {}

  void scale(std::optional<int> round) {
    const int finest = std::max(0, greatest([](Decimal weight) { return weight.decimals + (weight.cut ? 1 : 0); }));
    const int wanted = std::min({finest, round.value_or(finest), max_decimals});
    if (write_at(wanted)) {
      if (wanted < finest) note_rounding();
      return;
    }
    const int largest =
        greatest([](Decimal weight) { return weight.digits == 0 ? -2 * max_decimals : whole_digits(weight); });
    const bool may_round = !round && greatest([](Decimal weight) { return weight.floating ? 1 : 0; }) == 1;
    int decimals = std::min(wanted - 1, (may_round ? significant_digits : 19) - largest);
    while (!write_at(decimals)) --decimals;
    if (may_round) return note_rounding();
    throw Error(fmt::format(
        "the weights could overflow: their magnitudes add up to more than {}{}, and the largest is in the color '{}'; "
        "--round {} rounds them until they fit",
        format_weight(max_total_weight, wanted), wanted == 0 ? "" : fmt::format(", the limit at {} decimals", wanted),
        color_of_largest(), decimals));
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

  [[nodiscard]] std::string_view color_of_largest() const {
    const auto magnitude = [](Decimal weight) {
      return Decimal{std::abs(weight.digits), weight.decimals, false, false};
    };
    const auto edge = std::ranges::max_element(weights_, is_lighter, magnitude) - weights_.begin();
    return storage_.color_labels[index(storage_.edges[static_cast<std::size_t>(edge)].color)];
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

  void note_rounding() {
    const int decimals = storage_.decimals;
    Rounding rounding{.decimals = decimals};
    rounding.changed = count([&](std::size_t edge) { return !is_exact_at(weights_[edge], decimals); });
    rounding.zeroed =
        count([&](std::size_t edge) { return storage_.weights[edge] == 0 && weights_[edge].digits != 0; });
    if (rounding.changed > 0) storage_.rounding = rounding;
    drop_unused_decimals();
  }

  // 0.30000000000000004 and 50 need one decimal in the end, and not ten.
  void drop_unused_decimals() {
    const int decimals = storage_.decimals;
    if (decimals <= 0) return;
    const int needed = fold(
        0, [&](std::size_t edge) -> int { return make_decimal(storage_.weights[edge], decimals, false).decimals; },
        [](int a, int b) { return std::max(a, b); });
    if (needed == decimals) return;
    tasks_.for_ranges(weights_.size(), [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
      for (Weight& weight : std::span(storage_.weights).subspan(begin, end - begin))
        weight = static_cast<Weight>(scaled(make_decimal(weight, decimals, false), needed));
    });
    storage_.decimals = needed;
  }

  std::span<const Decimal> weights_;
  const BuildTasks& tasks_;
  InstanceStorage& storage_;
};

}  // namespace

void check_rounding(std::optional<int> round) {
  if (round && (*round < -max_decimals || *round > max_decimals))
    throw Error(fmt::format("--round takes from {} to {} decimals, and not {}", -max_decimals, max_decimals, *round));
}

void scale_weights(std::span<const Decimal> weights, std::optional<int> round, const BuildTasks& tasks,
                   InstanceStorage& storage) {
  WeightScaler(weights, tasks, storage).scale(round);
}

}  // namespace rainbow
