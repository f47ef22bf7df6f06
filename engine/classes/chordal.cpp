// Chordal graphs: no hole, that is, no induced cycle of four or more vertices.
//
// Simplicial elimination decides. If it gets stuck, take any item v that is left: a hole passes through v exactly when
// two non-adjacent neighbors of v are joined outside v's neighborhood. If none does, v can go, and elimination resumes.
#include <algorithm>
#include <numeric>

#include "classes/cactus_bound.hpp"
#include "classes/cycle_rank.hpp"
#include "classes/elimination.hpp"
#include "classes/target_class.hpp"
#include "structure/dense_paths.hpp"

namespace rainbow {
namespace {

template <std::size_t Words>
ItemList find_hole(const DenseGraph<Words>& graph, Bits<Words> items) {
  eliminate_simplicial(graph, items, items);
  for (std::uint32_t pivot = items.first(); pivot != none; pivot = items.first()) {
    items.erase(pivot);
    const Bits<Words> around = graph.closed(pivot) & items;
    const Bits<Words> outside = items - around;
    Bits<Words> ends = around;
    for (const std::uint32_t start : around) {
      ends.erase(start);
      const Bits<Words> targets = ends - graph.closed(start);
      if (targets.empty()) continue;
      if (ItemList hole = shortest_path(graph, start, outside, targets); !hole.empty()) {
        hole.push_back(pivot);
        return hole;
      }
    }
    eliminate_simplicial(graph, items, around);
  }
  return {};
}

// The same along the rows, where a search reads each row once.
class SparseHoleSearch {
 public:
  SparseHoleSearch(const LivePacking& live, const Context& context)
      : live_(live),
        context_(context),
        item_mark_(live.packing().size(), 0),
        row_mark_(live.packing().row_end, 0),
        previous_(live.packing().size()) {}

  ItemList through(std::uint32_t pivot) {
    ItemList around;
    live_.for_each_neighbor(pivot, [&](std::uint32_t item) { around.push_back(item); });
    // Two non-adjacent neighbors lie in different rows, so the longest row need not supply a start.
    const auto binding = live_.binding_rows(pivot);
    const std::uint32_t longest = binding[binding[2] != no_row ? 2 : 1];
    for (const std::uint32_t start : around) {
      if (live_.packing().in(start, longest)) continue;
      if (ItemList hole = from(pivot, start); !hole.empty()) return hole;
    }
    return {};
  }

 private:
  ItemList from(std::uint32_t pivot, std::uint32_t start) {
    context_.check();
    const Packing& packing = live_.packing();
    ++mark_;
    for (const std::uint32_t row : packing.rows(pivot)) row_mark_[row] = mark_;
    item_mark_[start] = mark_;
    queue_.assign(1, start);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      context_.check_at(next);
      const std::uint32_t item = queue_[next];
      for (const std::uint32_t row : packing.rows(item)) {
        if (std::exchange(row_mark_[row], mark_) == mark_) continue;
        for (const std::uint32_t other : live_.members(row)) {
          if (std::exchange(item_mark_[other], mark_) == mark_) continue;
          previous_[other] = item;
          if (!packing.meets(other, pivot)) {
            queue_.push_back(other);
          } else if (!packing.meets(other, start)) {
            ItemList hole{pivot, other};
            while (hole.back() != start) hole.push_back(previous_[hole.back()]);
            return hole;
          }
        }
      }
    }
    return {};
  }

  const LivePacking& live_;
  const Context& context_;
  Buffer<std::uint64_t> item_mark_;
  Buffer<std::uint64_t> row_mark_;
  Buffer<std::uint32_t> previous_;
  ItemList queue_;
  std::uint64_t mark_ = 0;
};

class Chordal final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "chordal"; }
  [[nodiscard]] Locality locality() const override { return Locality::blocks; }
  [[nodiscard]] Obstructions obstructions() const override { return Obstructions::holes; }
  [[nodiscard]] std::string shape(const Packing& /*obstruction*/) const override { return "hole"; }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& /*context*/) const override {
    return std::visit([](const auto& view) { return find_hole(view.graph, view.items); }, subgraph);
  }

  [[nodiscard]] ItemList relevant_items(const Packing& packing, const Context& context) const override {
    return items_after_elimination(packing, context);
  }

  [[nodiscard]] std::uint32_t deletion_bound(const Packing& packing, const Context& context) const override {
    if (packing.wide) return 0;  // Both bounds count the cycles of a graph.
    return std::max(cycle_rank_bound(packing, context), cactus_bound(packing, context));
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    Elimination elimination(packing, context);
    elimination.run();
    if (elimination.rest().alive_count() == 0) return {};
    SparseHoleSearch search(elimination.rest(), context);
    for (std::uint32_t pivot = 0; pivot < packing.size(); ++pivot) {
      if (!elimination.rest().alive(pivot)) continue;
      if (ItemList hole = search.through(pivot); !hole.empty()) return hole;
      elimination.discard(pivot);
      elimination.run();
    }
    return {};
  }
};

}  // namespace

const TargetClass& chordal_class() {
  static const Chordal chordal;
  return chordal;
}

}  // namespace rainbow
