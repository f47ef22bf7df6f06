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

  explicit State(RowRules rules) : rows(rules), collector(rules) {}

  static void check_label(std::string_view label) {
    if (label.size() > std::numeric_limits<std::uint32_t>::max()) throw Error("a label must be shorter than 4 GiB");
    if (label.empty()) throw Error("an edge needs two endpoints and a color, and a label is empty");
  }

  void add(std::string_view u, std::string_view v, std::string_view color, Decimal weight) {
    for (const std::string_view label : {u, v, color}) check_label(label);
    if (rows.size() == batch_rows) collector.take(rows);
    const std::size_t before = rows.size();
    rows.add(u, v, color, weight);
    rows.size() == before ? kept_before_dropped.push_back(kept) : void(++kept);
  }

  // Starts afresh, with the same sides.
  static std::unique_ptr<State> finish(std::unique_ptr<State>& state) {
    state->collector.take(state->rows);
    return std::exchange(state, std::make_unique<State>(RowRules{state->collector.rules().two_sided}));
  }

  std::optional<int> round;
  RowBuffer rows;
  RowCollector collector;
  std::uint64_t kept = 0;  // rows that were not dropped, which alone the collector counts
  std::vector<std::uint64_t> kept_before_dropped;
};

InstanceBuilder::InstanceBuilder(bool two_sided) : state_(std::make_unique<State>(RowRules{two_sided})) {}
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

void InstanceBuilder::add_vertex(std::string_view label, bool second_side) {
  if (label.empty()) throw Error("the label of a vertex is empty");
  State::check_label(label);
  state_->rows.add_vertex(label, second_side);
}

void InstanceBuilder::add_in_parallel(std::size_t count, const RangeAdder& add_range, const Limits& limits) {
  struct Part {
    RowBatch batch;
    std::uint64_t kept = 0;
    std::vector<std::uint64_t> kept_before_dropped;
  };
  // Each part is one batch, and small enough that its buffers come from memory that the last one freed.
  constexpr std::size_t part_rows = State::batch_rows / 4;
  std::vector<Part> parts((count + part_rows - 1) / part_rows);
  const Context context(limits);
  context.for_each(parts.size(), [&](std::size_t number) {
    context.check();
    InstanceBuilder builder(state_->collector.rules().two_sided);
    if (state_->collector.rules().costs) builder.keep_least();
    const std::size_t begin = number * part_rows;
    const std::size_t end = std::min(count, begin + part_rows);
    add_range(builder, begin, end);
    State& own = *builder.state_;
    if (own.rows.size() + own.kept_before_dropped.size() != end - begin)
      throw Error("a range must add exactly its own rows");
    parts[number] = {state_->collector.seal(own.rows), own.kept, std::move(own.kept_before_dropped)};
  });
  state_->collector.take(state_->rows);
  for (const Part& part : parts) {
    state_->collector.append(part.batch);
    for (const std::uint64_t kept : part.kept_before_dropped)
      state_->kept_before_dropped.push_back(state_->kept + kept);
    state_->kept += part.kept;
  }
}

void InstanceBuilder::round_to(int decimals) {
  check_rounding(decimals);
  state_->round = decimals;
}

void InstanceBuilder::keep_least() {
  state_->rows.take_as_costs();
  state_->collector.take_as_costs();
}

Instance InstanceBuilder::build() {
  const std::unique_ptr<State> state = State::finish(state_);
  Limits limits;
  limits.threads = 1;
  return state->collector.build(state->round, Context(limits)).instance;
}

TracedInstance InstanceBuilder::build_traced(const Limits& limits) {
  const std::unique_ptr<State> state = State::finish(state_);
  TracedInstance traced;
  const BuiltInstance built = state->collector.build(state->round, Context(limits), &traced.rows);
  const std::vector<std::uint64_t>& dropped = state->kept_before_dropped;
  if (!dropped.empty()) {
    for (std::uint64_t& row : traced.rows) row += std::ranges::upper_bound(dropped, row) - dropped.begin();
  }
  traced.instance = built.instance;
  traced.loops = built.dropped.loops;
  traced.forbidden = built.dropped.forbidden;
  traced.repeats = built.repeats;
  return traced;
}

}  // namespace rainbow
