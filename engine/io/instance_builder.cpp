// Builds an instance from edges given one at a time.
#include <algorithm>
#include <limits>
#include <utility>

#include "core/instance_rows.hpp"
#include "core/instance_weights.hpp"
#include "io/weight_text.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

struct InstanceBuilder::State {
  static constexpr std::size_t batch_rows = 32'768;

  explicit State(bool sides) : two_sided(sides), rows(sides), collector(sides) {}

  void flush() {
    collector.append(collector.seal(rows));
    rows.clear();
  }

  void add(std::string_view u, std::string_view v, std::string_view color, Decimal weight) {
    if (std::max({u.size(), v.size(), color.size()}) > std::numeric_limits<std::uint32_t>::max()) {
      throw Error("a label must be shorter than 4 GiB");
    }
    if (u.empty() || v.empty() || color.empty())
      throw Error("an edge needs two endpoints and a color, and a label is empty");
    if (rows.size() == batch_rows) flush();
    const std::size_t before = rows.size();
    rows.add(u, v, color, weight);
    rows.size() == before ? kept_before_loop.push_back(kept) : void(++kept);
  }

  bool two_sided;
  WeightRules weight_rules;
  RowBuffer rows;
  RowCollector collector;
  std::uint64_t kept = 0;  // rows that are no loops, which alone the collector counts
  std::vector<std::uint64_t> kept_before_loop;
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

void InstanceBuilder::add_text_edge(std::string_view u, std::string_view v, std::string_view color,
                                    std::string_view weight) {
  state_->add(u, v, color, parse_weight(weight));
}

void InstanceBuilder::add_in_parallel(std::size_t count, const RangeAdder& add_range, const Limits& limits) {
  struct Part {
    RowBatch batch;
    std::uint64_t kept = 0;
    std::vector<std::uint64_t> kept_before_loop;
  };
  // Each part is one batch, and small enough that its buffers come from memory that the last one freed.
  constexpr std::size_t part_rows = State::batch_rows / 4;
  std::vector<Part> parts((count + part_rows - 1) / part_rows);
  const Budget budget(limits);
  budget.for_each(parts.size(), [&](std::size_t number) {
    budget.check();
    InstanceBuilder builder(state_->two_sided);
    const std::size_t begin = number * part_rows;
    const std::size_t end = std::min(count, begin + part_rows);
    add_range(builder, begin, end);
    State& own = *builder.state_;
    if (own.rows.size() + own.kept_before_loop.size() != end - begin)
      throw Error("a range must add exactly its own rows");
    parts[number] = {state_->collector.seal(own.rows), own.kept, std::move(own.kept_before_loop)};
  });
  state_->flush();
  for (const Part& part : parts) {
    state_->collector.append(part.batch);
    for (const std::uint64_t kept : part.kept_before_loop) state_->kept_before_loop.push_back(state_->kept + kept);
    state_->kept += part.kept;
  }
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

TracedInstance InstanceBuilder::build_traced(const Limits& limits) {
  const std::unique_ptr<State> state = std::exchange(state_, std::make_unique<State>(state_->two_sided));
  state->flush();
  TracedInstance traced;
  const BuiltInstance built = state->collector.build(state->weight_rules, Budget(limits), &traced.rows);
  const std::vector<std::uint64_t>& loops = state->kept_before_loop;
  if (!loops.empty()) {
    for (std::uint64_t& row : traced.rows) row += std::ranges::upper_bound(loops, row) - loops.begin();
  }
  traced.instance = built.instance;
  traced.loops = built.loops;
  traced.repeats = built.repeats;
  return traced;
}

}  // namespace rainbow
