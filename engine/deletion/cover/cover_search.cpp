#include "deletion/cover/cover_search.hpp"

#include <algorithm>

#include "core/bits.hpp"
#include "core/depth_first.hpp"
#include "core/disjoint_sets.hpp"
#include "deletion/cover/cover_bounds.hpp"

namespace rainbow {
namespace {

// Up to here the bitset engines need one word, and beat any reduction or bound.
constexpr std::uint32_t one_word = 64;
// Subgradient passes: a node cannot afford the many that the root's bound deserves.
constexpr int passes_at_a_node = 40;
constexpr int passes_at_the_root = 150;
// Reducing and bounding read each entry about so often.
constexpr std::uint64_t work_an_entry = 40;
// A task shares none of its first nodes, as most searches end within them.
constexpr std::uint64_t unshared_nodes = 4;

struct CoverComponent {
  std::vector<std::uint32_t> elements;
  SetSystem sets;
};

// All but the largest component.
std::vector<CoverComponent> lesser_components(const SetSystem& sets) {
  DisjointSets joined(sets.element_count());
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    for (const std::uint32_t element : sets[set]) joined.join(element, sets[set][0]);
  }
  std::vector<CoverComponent> components;
  std::vector<std::uint32_t> component_of(sets.element_count());
  std::vector<std::uint32_t> number(sets.element_count());
  for (std::uint32_t element = 0; element < sets.element_count(); ++element) {
    const std::uint32_t root = joined.find(element);
    if (root == element) components.emplace_back();
    component_of[element] = root == element ? static_cast<std::uint32_t>(components.size() - 1) : component_of[root];
    std::vector<std::uint32_t>& elements = components[component_of[element]].elements;
    number[element] = static_cast<std::uint32_t>(elements.size());
    elements.push_back(element);
  }
  if (components.size() <= 1) return {};
  const auto largest = std::ranges::max_element(components, {}, [](const auto& part) { return part.elements.size(); });
  for (CoverComponent& part : components) part.sets = SetSystem(static_cast<std::uint32_t>(part.elements.size()));
  std::vector<std::uint32_t> renamed;
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    CoverComponent& part = components[component_of[sets[set][0]]];
    if (&part == &*largest) continue;
    renamed.clear();
    for (const std::uint32_t element : sets[set]) renamed.push_back(number[element]);
    part.sets.add(renamed);
  }
  components.erase(largest);
  return components;
}

std::uint32_t weightiest_element(const SetSystem& sets) {
  std::vector<double> weights(sets.element_count());
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    const auto size = static_cast<double>(sets[set].size());
    for (const std::uint32_t element : sets[set]) weights[element] += 1 / (size * size);
  }
  return static_cast<std::uint32_t>(std::ranges::max_element(weights) - weights.begin());
}

// Where sets are few, reductions and the LP bound are worth more than fast nodes.
bool suits_bitsets(const SetSystem& sets) {
  const std::size_t elements = sets.element_count();
  constexpr std::size_t few_elements = 100;
  constexpr std::size_t least_density = 16;  // one pair in so many
  constexpr std::size_t least_sets_an_element = 32;
  constexpr std::size_t greatest_mean_size = 5;
  if (elements <= one_word) return true;
  if (elements > max_dense_elements) return false;
  if (sets.only_pairs()) return sets.entries() * least_density >= elements * elements || elements <= few_elements;
  return sets.entries() >= least_sets_an_element * elements && sets.entries() <= greatest_mean_size * sets.size();
}

struct CoverNode {
  std::shared_ptr<const CoverKernel> parent;
  Decisions decisions;
};

class CoverExpander {
 public:
  CoverExpander(const DeletionTechniques& techniques, CoverRace& race)
      : techniques_(techniques), race_(race), meter_(race) {}

  void operator()(const CoverNode& node, std::vector<CoverNode>& stack) {
    if (!meter_.node(work_an_entry * node.parent->sets.entries())) return stack.clear();
    std::optional<CoverKernel> reduced =
        reduce_cover(*node.parent, node.decisions, techniques_.reductions, race_.budget());
    if (!reduced || reduced->cost >= race_.limit()) return;
    if (reduced->sets.size() == 0) return race_.offer(reduced->lift({}));
    const auto kernel = std::make_shared<const CoverKernel>(std::move(*reduced));
    const SetSystem& sets = kernel->sets;
    const std::int64_t allowance = race_.limit() - 1 - kernel->cost;
    CoverBound bound =
        bound_cover(sets, allowance, techniques_.lagrangian && sets.element_count() > one_word ? passes_at_a_node : 0,
                    race_.budget());
    if (bound.size > allowance) return;
    if (!bound.forced.taken.empty() || !bound.forced.spared.empty())
      return stack.push_back({kernel, std::move(bound.forced)});

    if (auto components = lesser_components(sets); !components.empty()) {
      if (auto covers = cover_each(components, allowance)) stack.push_back({kernel, {std::move(*covers), {}}});
    } else if (techniques_.bitset && suits_bitsets(sets)) {
      CoverRace dense(allowance + 1, race_.enough() - kernel->cost, race_.budget(), &race_);
      sets.only_pairs() ? cover_pairs_densely(sets, dense) : cover_sets_densely(sets, dense);
      if (auto cover = dense.best()) race_.offer(kernel->lift(std::move(*cover)));
    } else {
      const std::uint32_t element = weightiest_element(sets);
      stack.push_back({kernel, {{}, {element}}});
      stack.push_back({kernel, {{element}, {}}});
    }
  }

 private:
  // A smallest cover of each, if they fit the allowance. Each has at most half the elements, which bounds the
  // recursion.
  std::optional<Cover> cover_each(std::vector<CoverComponent>& components, std::int64_t allowance) {
    Cover all;
    for (CoverComponent& part : components) {
      CoverRace own(std::min<std::int64_t>(allowance - std::ssize(all), std::ssize(part.elements)) + 1, 0,
                    race_.budget(), &race_);
      search_covers({std::move(part.sets), 0, nullptr}, techniques_, own);
      const std::optional<Cover> cover = own.best();
      if (!cover) return std::nullopt;
      for (const std::uint32_t element : *cover) all.push_back(part.elements[element]);
    }
    return all;
  }

  const DeletionTechniques& techniques_;
  CoverRace& race_;
  CoverMeter meter_;
};

}  // namespace

void search_covers(const CoverKernel& kernel, const DeletionTechniques& techniques, CoverRace& race) {
  search_depth_first(CoverNode{std::make_shared<const CoverKernel>(kernel), {}}, unshared_nodes, race.budget(),
                     [&] { return CoverExpander(techniques, race); });
}

std::int64_t least_cover(const CoverKernel& kernel, const DeletionTechniques& techniques, const Budget& budget) {
  const std::int64_t elements = kernel.sets.element_count();
  const std::int64_t by_lp = techniques.reductions && kernel.sets.only_pairs() ? (elements + 1) / 2 : 0;
  return kernel.cost +
         std::max(by_lp, bound_cover(kernel.sets, elements,
                                     techniques.lagrangian && elements > one_word ? passes_at_the_root : 0, budget)
                             .size);
}

}  // namespace rainbow
