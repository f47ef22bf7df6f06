// A heaviest stable set in a bipartite graph: the complement of a lightest vertex cover, which is a minimum cut.
//
// The source supplies each left item with its weight, and each right item drains its weight to the sink. A row holds at
// most two items, so it is one arc from left to right, which no flow can fill.
#include <stdexcept>

#include "matching/branch/class_residuals.hpp"
#include "structure/bipartite_flow.hpp"

namespace rainbow {
namespace {

// By item, whether it is on the left.
std::vector<std::uint8_t> two_coloring(const Packing& packing, const RowIndex& rows, const Context& context) {
  std::vector<std::uint8_t> is_left(packing.size());
  std::vector<bool> seen(packing.size());
  ItemList stack;
  for (std::uint32_t root = 0; root < packing.size(); ++root) {
    if (!seen[root]) stack.push_back(root);
    seen[root] = true;
    while (!stack.empty()) {
      const std::uint32_t item = stack.back();
      stack.pop_back();
      context.check_at(item);
      for (const std::uint32_t row : packing.rows(item)) {
        for (const std::uint32_t other : rows[row]) {
          if (other != item && seen[other] && is_left[other] == is_left[item])
            throw std::logic_error("the residual graph has an odd cycle");
          if (seen[other]) continue;
          seen[other] = true;
          is_left[other] = 1 - is_left[item];
          stack.push_back(other);
        }
      }
    }
  }
  return is_left;
}

BipartiteNetwork network_of(const Packing& packing, const Context& context) {
  const RowIndex rows(packing, context);
  std::vector<std::uint8_t> is_left = two_coloring(packing, rows, context);
  std::vector<BipartiteNetwork::Arc> arcs;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    const auto pair = rows[row];
    if (pair.size() == 2) arcs.push_back({pair[1 - is_left[pair[0]]], pair[is_left[pair[0]]]});
  }
  return {std::move(is_left), arcs, max_total_weight};
}

class BipartiteResidual final : public ResidualSolver {
 public:
  BipartiteResidual(const ResidualPart& part, const Context& context)
      : packing_(part.packing),
        items_(part.items),
        network_(network_of(subpacking(packing_, items_, context), context)),
        context_(context) {}

  Weight solve(ResidualQuery& query, ItemList* matching) const override {
    Weight total = 0;
    query.scratch.clear();
    for (const std::uint32_t item : items_)
      total += query.scratch.emplace_back(query.allows(packing_, item) ? packing_[item].weight : 0);
    BipartiteFlow flow(network_, query.scratch, context_);
    const Weight cover = flow.maximize();
    for (std::uint32_t node = 0; matching != nullptr && node < network_.size(); ++node) {
      if (flow.reached(node) == network_.is_left(node) && query.allows(packing_, items_[node]))
        matching->push_back(items_[node]);
    }
    return total - cover;
  }

 private:
  const Packing& packing_;
  ItemList items_;
  BipartiteNetwork network_;
  const Context& context_;
};

}  // namespace

std::unique_ptr<ResidualSolver> bipartite_residual(const ResidualPart& part, const Context& context) {
  return std::make_unique<BipartiteResidual>(part, context);
}

}  // namespace rainbow
