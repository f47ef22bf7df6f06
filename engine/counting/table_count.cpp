#include "counting/table_count.hpp"

#include "special/width/load_tables.hpp"

namespace rainbow {
namespace {

class CircuitCounter {
 public:
  CircuitCounter(const Circuit& circuit, Weight size_of_an_item, const Context& context)
      : circuit_(circuit),
        size_of_an_item_(size_of_an_item),
        context_(context),
        gates_(circuit.end() - circuit.first_gate()) {}

  SizeCounts count(Circuit::Node root, SizeRange wanted) {
    for (Circuit::Node node = circuit_.first_gate(); node < circuit_.end(); ++node) {
      const auto [left, right, is_sum] = circuit_.gate(node);
      state(node).top = is_sum ? std::max(top(left), top(right)) : top(left) + top(right);
    }
    want(root, wanted.least);
    for (Circuit::Node node = circuit_.end(); node-- > circuit_.first_gate();) {
      if (state(node).uses == 0) continue;
      const auto [left, right, is_sum] = circuit_.gate(node);
      want(left, state(node).least - (is_sum ? 0 : top(right)));
      want(right, state(node).least - (is_sum ? 0 : top(left)));
    }
    for (Circuit::Node node = circuit_.first_gate(); node < circuit_.end(); ++node) {
      if (state(node).uses > 0) compute(node, {state(node).least, wanted.most});
    }
    SizeCounts counts = use(root, wanted.least);
    counts.keep_only(wanted);
    return counts;
  }

 private:
  struct GateState {
    std::int64_t top = 0;            // the size of its largest matching
    std::int64_t least = max_edges;  // that is of any use
    std::uint32_t uses = 0;
    SizeCounts counts;
  };

  [[nodiscard]] bool is_gate(Circuit::Node node) const { return node >= circuit_.first_gate(); }
  [[nodiscard]] GateState& state(Circuit::Node node) { return gates_[node - circuit_.first_gate()]; }
  [[nodiscard]] std::int64_t top(Circuit::Node node) {
    return is_gate(node) ? state(node).top : node == Circuit::empty ? 0 : size_of_an_item_;
  }

  void want(Circuit::Node node, std::int64_t least) {
    if (!is_gate(node) || least > top(node)) return;
    state(node).least = std::min(state(node).least, least);
    ++state(node).uses;
  }

  // Once for each want(). The last gets the numbers themselves, and the others a copy.
  SizeCounts use(Circuit::Node node, std::int64_t least) {
    if (least > top(node)) return {};
    if (!is_gate(node)) return {top(node), Natural(1)};
    return --state(node).uses == 0 ? std::move(state(node).counts) : state(node).counts;
  }

  void compute(Circuit::Node node, SizeRange range) {
    constexpr std::size_t limbs_a_poll = 4096;
    const auto [left, right, is_sum] = circuit_.gate(node);
    SizeCounts counts = use(left, range.least - (is_sum ? 0 : top(right)));
    if (is_sum) {
      counts.add(use(right, range.least));
    } else if (is_gate(right)) {
      counts = counts.times(use(right, range.least - top(left)), range, context_);
    } else if (size_of_an_item_ == 1) {
      counts.grow();
    }
    counts.keep_only(range);
    limbs_ += 1 + counts.limb_count();
    if (limbs_ >= limbs_a_poll) {
      limbs_ = 0;
      context_.check();
    }
    state(node).counts = std::move(counts);
  }

  const Circuit& circuit_;
  Weight size_of_an_item_;
  const Context& context_;
  std::vector<GateState> gates_;
  std::size_t limbs_ = 0;  // since the last poll
};

TabledSolutions tabled(const Model& model, const Decomposition& tree, Weight margin, const Context& context) {
  TabledSolutions result{Circuit(model.size())};
  for (Steps steps = fill_load_tables(model, tree, margin, context, result); !steps.ended();) steps.advance(context);
  if (!result.complete) context.check();
  return result;
}

}  // namespace

std::optional<SizeCounts> count_by_tables(const Model& model, SizeRange wanted, std::int64_t greatest,
                                          const Context& context) {
  // The other way is to branch, which narrows a small model soon and a long one never. So the longer it is, the more
  // its tables may cost.
  constexpr Work work_a_pair_of_rows = 128;
  constexpr Work most_table_work = 60'000 * millisecond;
  const Work rows = std::min<Work>(model.row_end, most_table_work / millisecond);
  // Splitting for a small size takes a pass over the items for each choice of all but two.
  double splitting = model.weight(0) == 0 ? most_table_work : model.size();
  for (std::int64_t chosen = 1; chosen + 2 <= wanted.most && splitting < most_table_work; ++chosen)
    splitting *= std::max(1.0, static_cast<double>(model.size()) / static_cast<double>(chosen));
  const Work allowed =
      std::min(static_cast<Work>(std::min<double>(splitting, most_table_work)), work_a_pair_of_rows * rows * rows);
  Work spent = 0;
  const std::optional<Decomposition> tree =
      find_decomposition(model, RowIndex(model, context), allowed, allowed, context, spent);
  if (!tree) return std::nullopt;
  // A narrower margin saves far more than a pass without any costs.
  if (greatest > wanted.least) {
    const TabledSolutions largest = tabled(model, *tree, one_solution, context);
    if (!largest.complete) return std::nullopt;
    greatest = largest.best;
  }
  if (greatest < wanted.least) return SizeCounts();
  const TabledSolutions all = tabled(model, *tree, greatest - wanted.least, context);
  if (!all.complete) return std::nullopt;
  assert(all.best <= greatest);
  if (all.best < wanted.least) return SizeCounts();
  return CircuitCounter(all.circuit, model.weight(0), context).count(all.root, wanted);
}

}  // namespace rainbow
