#include "classes/pattern.hpp"

#include <algorithm>
#include <utility>

namespace rainbow {
namespace {

class SparsePatternSearch {
 public:
  SparsePatternSearch(const Pattern& pattern, const Packing& packing, const RowIndex& rows, const Context& context)
      : pattern_(pattern), packing_(packing), rows_(rows), context_(context) {}

  ItemList run() {
    extend();
    return chosen_;
  }

 private:
  bool extend() {
    const auto vertex = static_cast<std::uint32_t>(chosen_.size());
    if (vertex == pattern_.order()) return true;
    // The next item lies in a row of each chosen neighbor, and the neighbor with the fewest to offer is read.
    std::span<const std::uint32_t> best;
    std::size_t fewest = none;
    for (std::uint32_t earlier = 0; earlier < vertex; ++earlier) {
      if (!pattern_.adjacent(earlier, vertex)) continue;
      const auto usable = packing_.rows(chosen_[earlier]);
      std::size_t count = 0;
      for (const std::uint32_t row : usable) count += is_barred(row) ? 0 : rows_[row].size();
      if (count < fewest) best = usable;
      fewest = std::min(fewest, count);
    }
    for (const std::uint32_t row : best) {
      if (!is_barred(row) && std::ranges::any_of(rows_[row], [&](std::uint32_t item) { return extend_by(item); }))
        return true;
    }
    for (std::uint32_t item = 0; fewest == none && item < packing_.size(); ++item) {
      if (extend_by(item)) return true;
    }
    return false;
  }

  // Whether the row holds an item that the next one must avoid.
  [[nodiscard]] bool is_barred(std::uint32_t row) const {
    const auto vertex = static_cast<std::uint32_t>(chosen_.size());
    for (std::uint32_t earlier = 0; earlier < vertex; ++earlier) {
      if (!pattern_.adjacent(earlier, vertex) && packing_.in(chosen_[earlier], row)) return true;
    }
    return false;
  }

  bool extend_by(std::uint32_t item) {
    context_.check_at(++steps_);
    const auto vertex = static_cast<std::uint32_t>(chosen_.size());
    for (std::uint32_t earlier = 0; earlier < vertex; ++earlier) {
      const std::uint32_t other = chosen_[earlier];
      if (item == other || (item < other && pattern_.twins(earlier, vertex))) return false;
      if (packing_.meets(item, other) != pattern_.adjacent(earlier, vertex)) return false;
    }
    chosen_.push_back(item);
    if (extend()) return true;
    chosen_.pop_back();
    return false;
  }

  const Pattern& pattern_;
  const Packing& packing_;
  const RowIndex& rows_;
  const Context& context_;
  ItemList chosen_;
  std::uint64_t steps_ = 0;
};

}  // namespace

DenseGraph<1> view_of(const SmallGraph& graph) {
  std::vector<Bits<1>> closed(graph.order);
  for (std::uint32_t a = 0; a < graph.order; ++a) {
    for (std::uint32_t b = 0; b < graph.order; ++b) {
      if (a == b || (graph.rows[a] >> b & 1U) != 0) closed[a].insert(b);
    }
  }
  return DenseGraph<1>(std::move(closed));
}

Pattern::Pattern(const DenseGraph<1>& graph, Bits<1> vertices) : order_(vertices.count()) {
  ItemList placed;
  while (!vertices.empty()) {
    const auto rank = [&](std::uint32_t vertex) {
      return std::pair((graph.closed(vertex) - vertices).count(), graph.closed(vertex).count());
    };
    std::uint32_t best = vertices.first();
    for (const std::uint32_t vertex : vertices) best = rank(vertex) > rank(best) ? vertex : best;
    placed.push_back(best);
    vertices.erase(best);
  }
  for (std::uint32_t a = 0; a < order_; ++a) {
    for (std::uint32_t b = 0; b < order_; ++b) {
      if (a != b && graph.adjacent(placed[a], placed[b])) rows_[a] |= 1U << b;
    }
  }
}

std::uint32_t Pattern::most_twins() const {
  std::uint32_t most = 1;
  for (std::uint32_t a = 0; a < order_; ++a) {
    std::uint32_t count = 0;
    for (std::uint32_t b = 0; b < order_; ++b) count += twins(a, b) ? 1 : 0;
    most = std::max(most, count);
  }
  return most;
}

ItemList Pattern::find(const Packing& packing, const RowIndex& rows, const Context& context) const {
  return SparsePatternSearch(*this, packing, rows, context).run();
}

}  // namespace rainbow
