#include "relaxation/h_perfection.hpp"

#define GMPRATIONAL
// clang-format off
#include <cddlib/setoper.h>
#include <cddlib/cdd.h>
// clang-format on

#include "classes/elimination.hpp"
#include "classes/target_class.hpp"
#include "relaxation/child_process.hpp"
#include "relaxation/odd_holes.hpp"

namespace rainbow {
namespace {

// At most `limit` of the items.
struct RankInequality {
  Bits<1> items;
  std::uint32_t limit;
};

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

bool has_whole_vertices(std::span<const RankInequality> inequalities, std::uint32_t dimension) {
  const SharedLibrary cdd("libcddgmp.so.0", "libcdd0d");
  const auto set = cdd.function<decltype(mpq_set_si)>("__gmpq_set_si");
  cdd.function<decltype(dd_set_global_constants)>("dd_set_global_constants")();
  // A row (b, -a) stands for a·x ≤ b.
  dd_MatrixPtr matrix =
      cdd.function<decltype(dd_CreateMatrix)>("dd_CreateMatrix")(std::ssize(inequalities) + dimension, dimension + 1);
  matrix->representation = dd_Inequality;
  for (std::uint32_t item = 0; item < dimension; ++item) set(matrix->matrix[item][item + 1], 1, 1);
  for (std::size_t i = 0; i < inequalities.size(); ++i) {
    set(matrix->matrix[dimension + i][0], inequalities[i].limit, 1);
    for (const std::uint32_t item : inequalities[i].items) set(matrix->matrix[dimension + i][item + 1], -1, 1);
  }
  dd_ErrorType error = dd_NoError;
  dd_PolyhedraPtr polytope =
      cdd.function<decltype(dd_DDMatrix2Poly2)>("dd_DDMatrix2Poly2")(matrix, dd_MinIndex, &error);
  if (error != dd_NoError) throw Error("it reported error " + std::to_string(error));
  dd_MatrixPtr vertices = cdd.function<decltype(dd_CopyGenerators)>("dd_CopyGenerators")(polytope);
  for (dd_rowrange row = 0; row < vertices->rowsize; ++row) {
    for (std::uint32_t column = 1; column <= dimension; ++column) {
      const auto* denominator = mpq_denref(vertices->matrix[row][column]);
      if (denominator->_mp_size != 1 || denominator->_mp_d[0] != 1) return false;
    }
  }
  return true;
}

bool polytope_is_integral(const Packing& component, const Budget& budget) {
  const DenseGraph<1> graph(component);
  std::vector<RankInequality> inequalities;
  list_maximal_cliques(graph, Bits<1>(), graph.all(), Bits<1>(), inequalities);
  for_each_odd_hole(component, budget, [&](const ItemList& hole) {
    inequalities.push_back({Bits<1>(), static_cast<std::uint32_t>(hole.size() / 2)});
    for (const std::uint32_t item : hole) inequalities.back().items.insert(item);
  });
  return run_in_child("cddlib", 1, budget, [&](std::span<double> out) {
           out[0] = has_whole_vertices(inequalities, component.size()) ? 1 : 0;
         })[0] == 1;
}

// The class is hereditary, and a graph outside it has far more vertices to list than one inside, so it is tested on
// growing parts around an odd hole.
bool parts_are_integral(const Packing& component, ItemList part, const Budget& budget) {
  for (std::uint32_t item = 0; item < component.size(); ++item) {
    if (std::ranges::find(part, item) != part.end()) continue;
    part.push_back(item);
    const bool due = part.size() == component.size() || (part.size() % 2 == 0 && part.size() + 2 <= component.size());
    if (due && !polytope_is_integral(subpacking(component, part, budget), budget)) return false;
  }
  return true;
}

}  // namespace

HPerfection decide_h_perfection(const Packing& packing, std::uint32_t most_items, const Budget& budget) {
  HPerfection answer = HPerfection::yes;
  const Packing core = subpacking(packing, items_after_elimination(packing, budget), budget);
  for (const ItemList& items : components_of(core, budget)) {
    const Packing component = subpacking(core, items, budget);
    const ItemList obstruction = perfect_class().find(component, budget);
    if (obstruction.empty()) continue;
    // An odd antihole of seven or more is not h-perfect, and nor is a graph that holds one.
    if (chordal_class().find(subpacking(component, obstruction, budget), budget).size() != obstruction.size())
      return HPerfection::no;
    if (obstruction.size() == component.size()) continue;
    if (component.size() > most_items) {
      answer = HPerfection::undecided;
    } else if (!parts_are_integral(component, obstruction, budget)) {
      return HPerfection::no;
    }
  }
  return answer;
}

}  // namespace rainbow
