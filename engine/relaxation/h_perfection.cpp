#include "relaxation/h_perfection.hpp"

#include "classes/elimination.hpp"
#include "classes/target_class.hpp"
#include "relaxation/odd_holes.hpp"

namespace rainbow {
namespace {

// Bron and Kerbosch. The depth is at most the size of a clique.
void list_maximal_cliques(const DenseGraph<1>& graph, const Bits<1>& clique, Bits<1> candidates, Bits<1> tried,
                          std::vector<RankInequality>& found) {
  const std::uint32_t pivot = (candidates | tried).first();
  if (pivot == none) return found.push_back({clique, 1});
  Bits<1> around = graph.closed(pivot);
  around.erase(pivot);
  for (const std::uint32_t item : candidates - around) {
    Bits<1> larger = clique;
    larger.insert(item);
    candidates.erase(item);
    list_maximal_cliques(graph, larger, candidates & graph.closed(item), tried & graph.closed(item), found);
    tried.insert(item);
  }
}

bool polytope_is_integral(const Packing& component, const Context& context) {
  const DenseGraph<1> graph(component);
  std::vector<RankInequality> inequalities;
  list_maximal_cliques(graph, Bits<1>(), graph.all(), Bits<1>(), inequalities);
  for_each_odd_hole(component, context, [&](const ItemList& hole) {
    inequalities.push_back({Bits<1>(), static_cast<std::uint32_t>(hole.size() / 2)});
    for (const std::uint32_t item : hole) inequalities.back().items.insert(item);
  });
  return has_whole_vertices(inequalities, component.size(), context);
}

// The class is hereditary, and a graph outside it has far more vertices to list than one inside, so it is tested on
// growing parts around an odd hole.
bool parts_are_integral(const Packing& component, ItemList part, const Context& context) {
  for (std::uint32_t item = 0; item < component.size(); ++item) {
    if (std::ranges::find(part, item) != part.end()) continue;
    part.push_back(item);
    const bool due = part.size() == component.size() || (part.size() % 2 == 0 && part.size() + 2 <= component.size());
    if (due && !polytope_is_integral(subpacking(component, part, context), context)) return false;
  }
  return true;
}

}  // namespace

HPerfection decide_h_perfection(const Packing& packing, std::uint32_t most_items, const Context& context) {
  HPerfection answer = HPerfection::yes;
  const Packing core = subpacking(packing, items_after_elimination(packing, context), context);
  for (const ItemList& items : components_of(core, context)) {
    const Packing component = subpacking(core, items, context);
    const ItemList obstruction = perfect_class().find(component, context);
    if (obstruction.empty()) continue;
    // An odd antihole of seven or more is not h-perfect, and nor is a graph that holds one.
    if (chordal_class().find(subpacking(component, obstruction, context), context).size() != obstruction.size())
      return HPerfection::no;
    if (obstruction.size() == component.size()) continue;
    if (component.size() > most_items) {
      answer = HPerfection::undecided;
    } else if (!parts_are_integral(component, obstruction, context)) {
      return HPerfection::no;
    }
  }
  return answer;
}

}  // namespace rainbow
