#include "relax/blossom/matcher.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

namespace rainbow {
namespace {

// A tree on its own is cheapest while it stays small. Past this many arcs it waits, and the trees that are left then
// grow together, which lets them meet halfway. With equal weights the clock never moves, and alone is always faster.
constexpr std::uint64_t most_arcs_alone = 128;
constexpr std::uint64_t any_effort = std::numeric_limits<std::uint64_t>::max();
constexpr std::size_t roots_between_polls = 256;
constexpr Work work_of_an_arc = 25;
constexpr Work work_of_a_vertex = 20;

}  // namespace

Matcher::Matcher(std::uint32_t vertices, std::vector<OrdinaryEdge> edges, const Context& context)
    : context_(context),
      graph_(vertices, std::move(edges), context),
      forest_(vertices, static_cast<std::uint32_t>(graph_.edges().size())),
      trees_(graph_, forest_, context) {
  const auto all = graph_.edges();
  const auto same_weight = [&](const OrdinaryEdge& edge) { return edge.weight == all[0].weight; };
  equal_weights_ = !all.empty() && std::ranges::all_of(all, same_weight);
  equal_weights_ ? start_with_equal_weights() : start_greedily();
}

// Every edge is tight. A vertex with one free neighbor takes it, which is never wrong (Karp and Sipser). Failing that,
// the one with the fewest that was touched last does, so that the matching grows in one piece and leaves few holes.
void Matcher::start_with_equal_weights() {
  constexpr std::uint32_t few = 4;  // Counts of free neighbors from here up are not told apart.
  std::vector<std::uint32_t> free_neighbors(graph_.vertex_count());  // zero once matched
  std::array<std::vector<std::uint32_t>, few + 1> by_count;
  for (std::uint32_t vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
    free_neighbors[vertex] = static_cast<std::uint32_t>(graph_.arcs(vertex).size());
    if (free_neighbors[vertex] == 0) continue;
    forest_.raise_dual(vertex, graph_.edges()[0].weight);
    by_count[std::min(few, free_neighbors[vertex])].push_back(vertex);
  }
  const auto chances = [&](const WeightedGraph::Arc& arc) { return free_neighbors[arc.to] - 1; };  // huge if matched
  for (std::uint32_t least = 1, steps = 0; least <= few;) {
    if (by_count[least].empty()) {
      ++least;
      continue;
    }
    const std::uint32_t vertex = by_count[least].back();
    by_count[least].pop_back();
    if (free_neighbors[vertex] == 0) continue;
    context_.check_at(steps++);
    const WeightedGraph::Arc choice = std::ranges::min(graph_.arcs(vertex), {}, chances);
    forest_.mate(vertex) = {vertex, choice.to, choice.edge};
    forest_.mate(choice.to) = {choice.to, vertex, choice.edge};
    free_neighbors[vertex] = free_neighbors[choice.to] = 0;
    for (const std::uint32_t end : {vertex, choice.to}) {
      for (const WeightedGraph::Arc& arc : graph_.arcs(end)) {
        std::uint32_t& count = free_neighbors[arc.to];
        if (count == 0 || --count == 0 || count >= few) continue;
        by_count[count].push_back(arc.to);
        least = std::min(least, count);
      }
    }
  }
}

// Each vertex starts with half of its heaviest edge. In turn they give up what no edge needs, and take a tight edge.
void Matcher::start_greedily() {
  for (std::uint32_t vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
    Weight heaviest = 0;
    for (const WeightedGraph::Arc& arc : graph_.arcs(vertex)) heaviest = std::max(heaviest, arc.doubled_weight);
    forest_.raise_dual(vertex, heaviest / 2);
  }
  for (std::uint32_t vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
    context_.check_at(vertex);
    if (forest_.mate(vertex).to != none) continue;
    Weight needed = 0;
    Link choice;
    for (const WeightedGraph::Arc& arc : graph_.arcs(vertex)) {
      const Weight share = arc.doubled_weight - forest_.dual(arc.to);
      if (share < needed) continue;
      if (std::exchange(needed, share) < share) choice = {};
      // The neighbor with the fewest other chances.
      if (forest_.mate(arc.to).to == none &&
          (choice.to == none || graph_.arcs(arc.to).size() < graph_.arcs(choice.to).size()))
        choice = {vertex, arc.to, arc.edge};
    }
    forest_.raise_dual(vertex, needed - forest_.dual(vertex));
    if (choice.to == none) continue;
    forest_.mate(vertex) = choice;
    forest_.mate(choice.to) = choice.reversed();
  }
}

void Matcher::set_weight(std::uint32_t edge, Weight weight) {
  if (graph_.edges()[edge].weight == weight) return;
  graph_.set_weight(edge, weight);
  const std::uint32_t u = graph_.edges()[edge].u;
  const std::uint32_t v = graph_.edges()[edge].v;
  const auto lack = [&] { return 2 * weight - forest_.dual(u) - forest_.dual(v); };
  // Edges of the matching and of cycles must be tight, and every edge covered.
  while (forest_.on_a_cycle(edge) || (lack() > 0 && forest_.is_blossom(forest_.group_of(u))))
    forest_.dissolve(forest_.group_of(u));
  if (lack() > 0 || forest_.mate(forest_.group_of(u)).edge == edge) forest_.unmatch(forest_.group_of(u));
  if (lack() > 0) forest_.raise_dual(u, lack());
}

// An exposed vertex with a dual is all that keeps the matching from weighing as much as the bound.
bool Matcher::is_root(std::uint32_t group) {
  return forest_.group_of(group) == group && forest_.mate(group).to == none &&
         forest_.dual(forest_.mate(group).from) > 0;
}

std::vector<std::uint32_t> Matcher::roots() {
  std::vector<std::uint32_t> groups;
  for (std::uint32_t group = 0; group < graph_.vertex_count(); ++group) {
    if (is_root(group)) groups.push_back(group);
  }
  return groups;
}

// Two trees close the slack between them at twice the clock's rate, so it must be even for the clock to stay whole.
void Matcher::make_even(std::uint32_t& root) {
  const std::uint32_t exposed = forest_.mate(root).from;
  for (; forest_.dual(exposed) % 2 != 0; root = forest_.group_of(exposed)) {
    if (forest_.is_blossom(root)) {
      forest_.dissolve(root);
    } else {
      forest_.raise_dual(root, 1);
    }
  }
}

Work Matcher::solve() {
  const std::uint64_t arcs_before = trees_.arcs_read();
  std::vector<std::uint32_t> pending = roots();
  for (std::size_t at = 0; at < pending.size(); ++at) {
    if (at % roots_between_polls == 0 && context_.exhausted()) break;
    if (is_root(pending[at])) trees_.grow({&pending[at], 1}, equal_weights_ ? any_effort : most_arcs_alone);
  }
  if (!context_.exhausted()) {
    pending = roots();
    for (std::uint32_t& root : pending) make_even(root);
    trees_.grow(pending, any_effort);
  }
  assert(std::ranges::all_of(doubled_slacks(), [](Weight slack) { return slack >= 0; }));
  const std::uint64_t arcs = trees_.arcs_read() - arcs_before;
  context_.tally().add(Counter::matching_arcs, arcs);
  return work_of_an_arc * static_cast<Work>(arcs) + work_of_a_vertex * graph_.vertex_count();
}

std::vector<Weight> Matcher::doubled_slacks() const {
  const BlossomForest::Charges charges(forest_);
  std::vector<Weight> slacks;
  slacks.reserve(graph_.edges().size());
  for (const OrdinaryEdge& edge : graph_.edges()) slacks.push_back(charges.between(edge.u, edge.v) - 2 * edge.weight);
  return slacks;
}

}  // namespace rainbow
