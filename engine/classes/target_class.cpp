#include "classes/target_class.hpp"

namespace rainbow {

ItemList TargetClass::find(const Packing& packing, const Context& context) const {
  return packing.size() <= max_stored_items ? find_in_whole_view(packing, context) : find_in_large(packing, context);
}

ItemList TargetClass::relevant_items(const Packing& packing, const Context& /*context*/) const {
  return all_items(packing);
}

std::uint32_t TargetClass::deletion_bound(const Packing& /*packing*/, const Context& /*context*/) const { return 0; }

ItemList TargetClass::find_in_large(const Packing& packing, const Context& context) const {
  return find_in_whole_view(packing, context);
}

ItemList TargetClass::find_in_whole_view(const Packing& packing, const Context& context) const {
  return with_dense_graph(packing, context, [&]<std::size_t Words>(const DenseGraph<Words>& graph) {
    return find_in_view(Subgraph<Words>{graph, graph.all()}, context);
  });
}

}  // namespace rainbow
