// Bitset views of the conflict graph, for blocks and remainders.
//
// DenseGraph<Words> stores a row for each of up to 64 * Words items. DenseGraph<0> has any size and still takes linear
// memory: it keeps a mask only for the longest cliques, and puts a neighborhood together when asked.
#pragma once

#include <utility>
#include <variant>
#include <vector>

#include "core/bits.hpp"
#include "structure/packing.hpp"

namespace rainbow {

inline constexpr std::uint32_t max_stored_items = 512;

template <std::size_t Words>
class DenseGraph {
 public:
  using Set = Bits<Words>;

  DenseGraph() = default;
  explicit DenseGraph(const Packing& packing) { assign(packing); }
  // Any graph, by its closed neighborhoods. It has no rows for clique().
  explicit DenseGraph(std::vector<Set> closed) : closed_(std::move(closed)) {}

  // Reuses this graph's memory.
  void assign(const Packing& packing) {
    cliques_.assign(packing.row_end, Set());
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      packing.for_each_row(item, [&](std::uint32_t row) { cliques_[row].insert(item); });
    }
    cliques_[no_row] = Set();
    closed_.resize(packing.size());
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      Set around;
      packing.for_each_row(item, [&](std::uint32_t row) { around |= cliques_[row]; });
      closed_[item] = around;
      closed_[item].insert(item);
    }
  }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(closed_.size()); }
  [[nodiscard]] Set all() const { return Set::full(size()); }
  // The item and its neighbors.
  [[nodiscard]] const Set& closed(std::uint32_t item) const { return closed_[item]; }
  [[nodiscard]] bool adjacent(std::uint32_t a, std::uint32_t b) const { return closed_[a].contains(b); }
  // The items of a row of the packing. Deleting a color is one AND-NOT with it.
  [[nodiscard]] const Set& clique(std::uint32_t row) const { return cliques_[row]; }

  [[nodiscard]] bool is_clique(const Set& set) const {
    if constexpr (Words >= 4) {
      return closed_.empty() || kernel_(closed_[0].words(), set.words());
    } else {
      for (const std::uint32_t item : set) {
        if (!set.within(closed_[item])) return false;
      }
      return true;
    }
  }

  // The best that the processor has is the default.
  void use(InstructionSet instructions) { kernel_ = clique_kernel(Words, instructions); }

 private:
  std::vector<Set> cliques_;
  std::vector<Set> closed_;
  CliqueKernel kernel_ = Words >= 4 ? clique_kernel(Words, best_instruction_set()) : nullptr;
};

template <>
class DenseGraph<0> {
 public:
  using Set = Bits<0>;

  // Keeps both references. closed() polls the context, so no algorithm on this graph outlasts a limit.
  DenseGraph(const Packing& packing, const Context& context);

  [[nodiscard]] std::uint32_t size() const { return packing_->size(); }
  [[nodiscard]] Set all() const { return Set::full(size()); }
  [[nodiscard]] Set closed(std::uint32_t item) const;
  [[nodiscard]] bool adjacent(std::uint32_t a, std::uint32_t b) const { return a == b || packing_->meets(a, b); }
  [[nodiscard]] bool is_clique(const Set& set) const;

 private:
  const Packing* packing_;
  const Context* context_;
  RowIndex rows_;
  std::vector<std::uint32_t> mask_of_;  // by row; `none` for a short one
  std::vector<Set> masks_;
};

// The subgraph that some items induce.
template <std::size_t Words>
struct Subgraph {
  const DenseGraph<Words>& graph;
  Bits<Words> items;
};

template <std::size_t Words>
Subgraph(const DenseGraph<Words>&, Bits<Words>) -> Subgraph<Words>;

using AnySubgraph = std::variant<Subgraph<1>, Subgraph<2>, Subgraph<4>, Subgraph<8>, Subgraph<0>>;

// Calls use(graph) with the narrowest view that holds the packing.
template <class Use>
auto with_dense_graph(const Packing& packing, const Context& context, Use use) {
  if (packing.size() <= 64) return use(DenseGraph<1>(packing));
  if (packing.size() <= 128) return use(DenseGraph<2>(packing));
  if (packing.size() <= 256) return use(DenseGraph<4>(packing));
  if (packing.size() <= max_stored_items) return use(DenseGraph<8>(packing));
  return use(DenseGraph<0>(packing, context));
}

}  // namespace rainbow
