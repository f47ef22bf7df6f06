// The named classes.
#include <array>

#include "classes/target_class.hpp"

namespace rainbow {
namespace {

struct CatalogEntry {
  const char* name;
  const TargetClass& (*target)();
};

// In the order of GraphClass.
constexpr std::array catalog = {CatalogEntry{"chordal", chordal_class},     CatalogEntry{"perfect", perfect_class},
                                CatalogEntry{"bipartite", bipartite_class}, CatalogEntry{"cluster", cluster_class},
                                CatalogEntry{"cograph", cograph_class},     CatalogEntry{"split", split_class},
                                CatalogEntry{"threshold", threshold_class}};

const CatalogEntry& catalog_entry(GraphClass graph_class) {
  const auto position = static_cast<std::size_t>(graph_class);
  if (position >= catalog.size()) throw Error("there is no graph class number " + std::to_string(position));
  return catalog[position];
}

}  // namespace

std::span<const GraphClass> graph_classes() {
  static constexpr auto all = [] {
    std::array<GraphClass, catalog.size()> classes{};
    for (std::size_t i = 0; i < classes.size(); ++i) classes[i] = static_cast<GraphClass>(i);
    return classes;
  }();
  return all;
}

const char* name(GraphClass graph_class) { return catalog_entry(graph_class).name; }

const TargetClass& target_class(GraphClass graph_class) { return catalog_entry(graph_class).target(); }

std::optional<GraphClass> parse_graph_class(std::string_view text) {
  for (const GraphClass graph_class : graph_classes()) {
    if (text == name(graph_class)) return graph_class;
  }
  return std::nullopt;
}

}  // namespace rainbow
