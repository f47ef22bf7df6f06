// A hereditary class of graphs (𝒳), as the solvers see it: a membership test that explains each failure.
//
// A class is one file that derives from TargetClass. It must handle bitset views of every width, which one template
// does, and it may add a sparse test for large packings.
#pragma once

#include <memory>
#include <string>

#include "rainbow/structure.hpp"
#include "structure/dense_graph.hpp"

namespace rainbow {

// How far a graph may be taken apart before it is tested. Each level implies those before it.
enum class Locality {
  whole,       // some minimal obstruction is disconnected
  components,  // κ adds up over components
  blocks,      // clique-sum local (Definition 4): no minimal obstruction has a clique cutset
};

// What the minimal graphs outside a class look like.
enum class Obstructions {
  small,  // a finite list
  holes,
  odd_cycles,
  odd_holes_and_antiholes,
};

class TargetClass {
 public:
  virtual ~TargetClass() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual Locality locality() const = 0;
  [[nodiscard]] virtual Obstructions obstructions() const { return Obstructions::small; }

  // Both return the items of a minimal induced subgraph outside the class, or no items, and may throw Stopped.
  [[nodiscard]] virtual ItemList find_in_view(const AnySubgraph& subgraph, const Context& context) const = 0;
  [[nodiscard]] ItemList find(const Packing& packing, const Context& context) const;

  // What to call an obstruction that one of them returned.
  [[nodiscard]] virtual std::string shape(const Packing& obstruction) const = 0;

  // The items that may lie in an obstruction, ascending. The default is all of them.
  [[nodiscard]] virtual ItemList relevant_items(const Packing& packing, const Context& context) const;

  // A lower bound on κ that needs no obstructions. Every item has its color's row. The default is 0.
  [[nodiscard]] virtual std::uint32_t deletion_bound(const Packing& packing, const Context& context) const;

 protected:
  // For more than max_stored_items items.
  [[nodiscard]] virtual ItemList find_in_large(const Packing& packing, const Context& context) const;
  // find_in_view() on all of a packing of any size.
  [[nodiscard]] ItemList find_in_whole_view(const Packing& packing, const Context& context) const;
};

[[nodiscard]] const TargetClass& target_class(GraphClass graph_class);

[[nodiscard]] const TargetClass& chordal_class();
[[nodiscard]] const TargetClass& perfect_class();
[[nodiscard]] const TargetClass& bipartite_class();
[[nodiscard]] const TargetClass& cluster_class();
[[nodiscard]] const TargetClass& cograph_class();
[[nodiscard]] const TargetClass& split_class();
[[nodiscard]] const TargetClass& threshold_class();
// The graphs with none of these as an induced subgraph. Throws Error if there are none or one is malformed.
[[nodiscard]] std::unique_ptr<TargetClass> forbidding_class(std::span<const SmallGraph> forbidden);

}  // namespace rainbow
