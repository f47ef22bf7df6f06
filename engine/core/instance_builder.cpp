// Builds an instance from edges given one at a time, on the caller's thread.
#include <algorithm>
#include <limits>
#include <utility>

#include "core/instance_rows.hpp"
#include "core/instance_weights.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

struct InstanceBuilder::State {
  explicit State(bool sides) : two_sided(sides), rows(sides), collector(sides) {}

  void flush() {
    collector.append(collector.seal(rows));
    rows.clear();
  }

  void add(std::string_view u, std::string_view v, std::string_view color, Decimal weight) {
    constexpr std::size_t batch_rows = 32'768;
    if (std::max({u.size(), v.size(), color.size()}) > std::numeric_limits<std::uint32_t>::max()) {
      throw Error("a label must be shorter than 4 GiB");
    }
    if (u.empty() || v.empty() || color.empty())
      throw Error("an edge needs two endpoints and a color, and a label is empty");
    if (rows.size() == batch_rows) flush();
    rows.add(u, v, color, weight);
  }

  bool two_sided;
  WeightRules weight_rules;
  RowBuffer rows;
  RowCollector collector;
};

InstanceBuilder::InstanceBuilder(bool two_sided) : state_(std::make_unique<State>(two_sided)) {}
InstanceBuilder::InstanceBuilder(InstanceBuilder&& other) noexcept = default;
InstanceBuilder& InstanceBuilder::operator=(InstanceBuilder&& other) noexcept = default;
InstanceBuilder::~InstanceBuilder() = default;

void InstanceBuilder::add_edge(std::string_view u, std::string_view v, std::string_view color, Weight weight,
                               int decimals) {
  if (decimals == 0 && (weight < -max_total_weight || weight > max_total_weight))
    throw Error("a weight may not exceed " + std::to_string(max_total_weight) + "; scale the weights down");
  state_->add(u, v, color, make_decimal(weight, decimals, decimals != 0));
}

void InstanceBuilder::add_float_edge(std::string_view u, std::string_view v, std::string_view color, double weight) {
  state_->add(u, v, color, shortest_decimal(weight));
}

void InstanceBuilder::round_to(int decimals) {
  check_rounding(decimals);
  state_->weight_rules.round = decimals;
}

void InstanceBuilder::keep_least() { state_->weight_rules.keep_least = true; }

Instance InstanceBuilder::build() {
  const std::unique_ptr<State> state = std::exchange(state_, std::make_unique<State>(state_->two_sided));
  state->flush();
  Limits limits;
  limits.threads = 1;
  return state->collector.build(state->weight_rules, Budget(limits)).instance;
}

}  // namespace rainbow
