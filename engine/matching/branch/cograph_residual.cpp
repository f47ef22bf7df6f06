// A heaviest stable set in a cograph, along its cotree: weights add up over a union, and a join takes its best part.
//
// For a graph, the cotree comes from counting neighbors by rows, never from listing them. Each level costs a few passes
// over its items, and items of three rows allow only a bounded number of levels (the skew Bollobás theorem).
#include <algorithm>
#include <stdexcept>

#include "classes/large_packing.hpp"
#include "matching/branch/class_residuals.hpp"

namespace rainbow {
namespace {

// For each item of a connected packing, how many items of `set` share a row with it, by inclusion and exclusion.
std::vector<std::uint32_t> meetings_by_rows(const Packing& packing, const RowIndex& rows, const ItemList& set,
                                            const Context& context) {
  if (packing.wide) return meetings_by_listing(packing, rows, set, context);
  std::vector<std::uint32_t> in_set(packing.size());
  std::vector<std::uint32_t> count(packing.size());
  for (const std::uint32_t item : set) {
    in_set[item] = 1;
    count[item] = packing[item].in(no_row) ? 0 : 1;  // No other item shares all three rows.
  }
  std::vector<std::uint32_t> shared(packing.row_end);  // with the current row
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    context.check_at(row);
    for (const std::uint32_t item : rows[row])
      for (const std::uint32_t other : packing[item].rows) shared[other] += in_set[item];
    for (const std::uint32_t item : rows[row]) {
      count[item] += shared[row];
      for (const std::uint32_t other : packing[item].rows)
        if (other > row) count[item] -= shared[other];
    }
    for (const std::uint32_t item : rows[row])
      for (const std::uint32_t other : packing[item].rows) shared[other] = 0;
  }
  return count;
}

// The components of the complement of a connected cograph. They are cographs too, so two steps reach all of one.
std::vector<ItemList> co_components(const Packing& packing, const Context& context) {
  const RowIndex rows(packing, context);
  const std::vector<std::uint32_t> closed_degrees = meetings_by_rows(packing, rows, all_items(packing), context);
  std::vector<bool> placed(packing.size());
  std::vector<ItemList> parts;
  for (std::uint32_t root = 0; root < packing.size(); ++root) {
    if (placed[root]) continue;
    placed[root] = true;
    ItemList& part = parts.emplace_back(1, root);
    if (closed_degrees[root] == packing.size()) continue;
    for (int step = 0; step < 2; ++step) {
      const std::size_t before = part.size();
      const std::vector<std::uint32_t> meetings = meetings_by_rows(packing, rows, part, context);
      for (std::uint32_t item = 0; item < packing.size(); ++item) {
        if (placed[item] || meetings[item] == before) continue;
        placed[item] = true;
        part.push_back(item);
      }
    }
    std::ranges::sort(part);
  }
  if (parts.size() == 1) throw std::logic_error("the residual graph is not a cograph");
  return parts;
}

class CographResidual final : public ResidualSolver {
 public:
  CographResidual(const ResidualPart& part, const Context& context) : packing_(part.packing), context_(context) {
    nodes_.push_back({0, 0, Kind::disjoint});
    std::vector<std::pair<std::uint32_t, ItemList>> pending = {{0, part.items}};
    while (!pending.empty()) {
      context.check();
      const auto [parent, items] = std::move(pending.back());
      pending.pop_back();
      const Packing local = subpacking(packing_, items, context);
      const bool joined = nodes_[parent].kind == Kind::join;
      for (ItemList& child : joined ? co_components(local, context) : components_of(local, context)) {
        to_origins(local, child);
        const Kind inner = joined ? Kind::disjoint : Kind::join;
        nodes_.push_back({parent, child[0], child.size() == 1 ? Kind::leaf : inner});
        if (child.size() > 1) pending.emplace_back(static_cast<std::uint32_t>(nodes_.size() - 1), std::move(child));
      }
    }
  }

  Weight solve(ResidualQuery& query, ItemList* matching) const override {
    std::vector<Weight>& best = query.scratch;
    best.assign(nodes_.size(), 0);
    for (std::size_t at = nodes_.size() - 1; at > 0; --at) {
      context_.check_at(at);
      const Node& node = nodes_[at];
      if (node.kind == Kind::leaf && query.allows(packing_, node.item)) best[at] = packing_[node.item].weight;
      Weight& above = best[node.parent];
      above = nodes_[node.parent].kind == Kind::join ? std::max(above, best[at]) : above + best[at];
    }
    const Weight value = best[0];
    if (matching == nullptr) return value;
    // Going down, each node takes its weight out of what its parent still has to supply, or else is dropped.
    for (std::size_t at = 1; at < nodes_.size(); ++at) {
      const Node& node = nodes_[at];
      Weight& owed = best[node.parent];
      if (owed == 0 || (nodes_[node.parent].kind == Kind::join && best[at] != owed)) best[at] = 0;
      owed -= best[at];
      if (node.kind == Kind::leaf && best[at] > 0) matching->push_back(node.item);
    }
    return value;
  }

 private:
  enum class Kind : std::uint8_t { leaf, disjoint, join };

  struct Node {
    std::uint32_t parent;  // comes earlier
    std::uint32_t item;    // of a leaf
    Kind kind;
  };

  const Packing& packing_;
  const Context& context_;
  std::vector<Node> nodes_;
};

}  // namespace

std::unique_ptr<ResidualSolver> cograph_residual(const ResidualPart& part, const Context& context) {
  return std::make_unique<CographResidual>(part, context);
}

}  // namespace rainbow
