#include "deletion/cover/cover_search.hpp"

#include <algorithm>

#include "core/bits.hpp"
#include "core/disjoint_sets.hpp"
#include "deletion/cover/cover_bounds.hpp"
#include "deletion/cover/dense_sets.hpp"
#include "deletion/pairs/clique_partition.hpp"
#include "deletion/pairs/dense_pairs.hpp"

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

// Where sets are few and not all pairs, reductions and the LP bound are worth more than fast nodes.
bool suits_bitsets(const SetSystem& sets) {
  const std::size_t elements = sets.element_count();
  constexpr std::size_t least_sets_an_element = 32;
  constexpr std::size_t greatest_mean_size = 5;
  if (elements <= one_word) return true;
  if (elements > max_dense_elements) return false;
  if (sets.only_pairs()) return true;
  return sets.entries() >= least_sets_an_element * elements && sets.entries() <= greatest_mean_size * sets.size();
}

// A search that a node waits for. It takes one step each time that the node comes up, so the whole can pause.
struct InnerSearch {
  Steps steps;
  std::optional<Cover> taken;  // what the node goes on with; it is done if there is nothing
};

struct CoverNode {
  std::shared_ptr<const CoverKernel> parent;
  Decisions decisions;
  std::shared_ptr<InnerSearch> inner = nullptr;
};

Steps cover_densely(std::shared_ptr<const CoverKernel> kernel, std::int64_t allowance, CoverRace& race) {
  const SetSystem& sets = kernel->sets;
  const auto dense = std::make_unique<CoverRace>(allowance + 1, race.enough() - kernel->cost, race.context(), &race);
  Steps steps = sets.only_pairs() ? cover_pairs_densely(sets, *dense) : cover_sets_densely(sets, *dense);
  co_yield std::move(steps);
  if (auto cover = dense->best()) race.offer(kernel->postsolve(std::move(*cover)));
}

// A smallest cover of each, if they fit the allowance. Each has at most half the elements, which bounds the recursion.
Steps cover_each(std::vector<CoverComponent> components, std::int64_t allowance, const DeletionTechniques& techniques,
                 CoverRace& race, std::optional<Cover>& taken) {
  Cover all;
  for (CoverComponent& part : components) {
    const std::int64_t most = std::min<std::int64_t>(allowance - std::ssize(all), std::ssize(part.elements));
    const auto own = std::make_unique<CoverRace>(most + 1, 0, race.context(), &race);
    Steps steps = search_covers({std::move(part.sets), 0, nullptr}, techniques, *own);
    co_yield std::move(steps);
    const std::optional<Cover> cover = own->best();
    if (!cover) co_return;
    for (const std::uint32_t element : *cover) all.push_back(part.elements[element]);
  }
  taken = std::move(all);
}

class CoverExpander {
 public:
  CoverExpander(const DeletionTechniques& techniques, CoverRace& race)
      : techniques_(techniques), race_(race), meter_(race) {}

  void operator()(CoverNode node, std::vector<CoverNode>& stack) {
    if (node.inner) return wait(std::move(node), stack);
    if (!meter_.node(work_an_entry * node.parent->sets.entries())) return stack.clear();
    std::optional<CoverKernel> reduced =
        reduce_cover(*node.parent, node.decisions, techniques_.reductions, race_.context());
    if (!reduced || reduced->cost >= race_.limit()) return;
    if (reduced->sets.size() == 0) return race_.offer(reduced->postsolve({}));
    const auto kernel = std::make_shared<const CoverKernel>(std::move(*reduced));
    const SetSystem& sets = kernel->sets;
    const std::int64_t allowance = race_.limit() - 1 - kernel->cost;
    CoverBound bound =
        bound_cover(sets, allowance, techniques_.lagrangian && sets.element_count() > one_word ? passes_at_a_node : 0,
                    race_.context());
    race_.spend(bound.work);
    if (bound.size > allowance) return;
    if (!bound.forced.taken.empty() || !bound.forced.spared.empty())
      return stack.push_back({kernel, std::move(bound.forced)});

    if (auto components = lesser_components(sets); !components.empty()) {
      const auto inner = std::make_shared<InnerSearch>();
      inner->steps = cover_each(std::move(components), allowance, techniques_, race_, inner->taken);
      stack.push_back({kernel, {}, inner});
    } else if (techniques_.bitset && suits_bitsets(sets)) {
      const auto inner = std::make_shared<InnerSearch>();
      inner->steps = cover_densely(kernel, allowance, race_);
      stack.push_back({kernel, {}, inner});
    } else {
      const std::uint32_t element = weightiest_element(sets);
      stack.push_back({kernel, {{}, {element}}});
      stack.push_back({kernel, {{element}, {}}});
    }
  }

 private:
  void wait(CoverNode node, std::vector<CoverNode>& stack) {
    if (race_.over()) return stack.clear();
    InnerSearch& inner = *node.inner;
    inner.steps.advance(race_.context());
    // A limit ends the steps too, and the node is then not done.
    race_.context().check();
    if (!inner.steps.ended()) {
      stack.push_back(std::move(node));
    } else if (inner.taken) {
      stack.push_back({node.parent, {std::move(*inner.taken), {}}});
    }
  }

  const DeletionTechniques& techniques_;
  CoverRace& race_;
  CoverMeter meter_;
};

}  // namespace

Steps search_covers(CoverKernel kernel, const DeletionTechniques& techniques, CoverRace& race) {
  return race_depth_first(CoverNode{std::make_shared<const CoverKernel>(std::move(kernel)), {}}, unshared_nodes, race,
                          [&techniques, &race] { return CoverExpander(techniques, race); });
}

CoverBound least_cover(const CoverKernel& kernel, const DeletionTechniques& techniques, const Context& context) {
  const std::int64_t elements = kernel.sets.element_count();
  CoverBound bound = bound_cover(kernel.sets, elements,
                                 techniques.lagrangian && elements > one_word ? passes_at_the_root : 0, context);
  if (techniques.reductions && kernel.sets.only_pairs()) {
    // The reductions leave an LP value of half the elements.
    bound.size =
        std::max({bound.size, (elements + 1) / 2, elements - std::ssize(clique_partition(kernel.sets, context))});
  }
  bound.size += kernel.cost;
  return bound;
}

}  // namespace rainbow
