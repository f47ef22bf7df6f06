#include "verify/clique_graph.hpp"

#include <numeric>

namespace rainbow::verify {

CliqueGraph::CliqueGraph(std::vector<Id> cliques, std::vector<std::size_t> first, bool triples, const Context& context)
    : context_(&context), triples_(triples), cliques_(std::move(cliques)), first_(std::move(first)) {
  context.check();
  std::vector<std::uint64_t> places;  // a clique in the high half, and a node in the low
  places.reserve(cliques_.size());
  for (Id node = 0; node < size(); ++node)
    for (const Id clique : this->cliques(node)) places.push_back(std::uint64_t{clique} << 32 | node);
  std::sort(places.begin(), places.end(), [this](std::uint64_t a, std::uint64_t b) {
    tick();
    return a < b;
  });
  std::vector<Id> filled(size());
  members_.reserve(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    tick();
    if (i == 0 || places[i] >> 32 != places[i - 1] >> 32) start_.push_back(i);
    const auto node = static_cast<Id>(places[i]);
    members_.push_back(node);
    cliques_[first_[node] + filled[node]++] = static_cast<Id>(start_.size() - 1);
  }
  start_.push_back(places.size());
}

Nodes CliqueGraph::all() const {
  Nodes nodes(size());
  std::iota(nodes.begin(), nodes.end(), Id{0});
  return nodes;
}

Nodes CliqueGraph::neighbors(Id node) const {
  Nodes found;
  if (!triples_) {
    for (const Id clique : cliques(node)) {
      tick();
      std::ranges::remove_copy(members(clique), std::back_inserter(found), node);
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }
  const Triple own = triple(node);
  for (std::size_t side = 0; side < 3; ++side) {
    for (const Id other : members(own[side])) {
      tick();
      const bool seen = (side > 0 && lies_in(other, own[0])) || (side > 1 && lies_in(other, own[1]));
      if (other != node && !seen) found.push_back(other);
    }
  }
  return found;
}

CliqueGraph CliqueGraph::induced(const Nodes& nodes) const {
  std::vector<Id> listed;
  std::vector<std::size_t> first{0};
  for (const Id node : nodes) {
    listed.insert(listed.end(), cliques(node).begin(), cliques(node).end());
    first.push_back(listed.size());
  }
  return {std::move(listed), std::move(first), triples_, *context_};
}

std::vector<Nodes> CliqueGraph::components() const {
  std::vector<Nodes> found;
  std::vector<bool> reached(size());
  std::vector<bool> opened(clique_count());
  for (Id root = 0; root < size(); ++root) {
    if (reached[root]) continue;
    reached[root] = true;
    Nodes& component = found.emplace_back(1, root);
    for (std::size_t next = 0; next < component.size(); ++next) {
      tick();
      for (const Id clique : cliques(component[next])) {
        if (opened[clique]) continue;
        opened[clique] = true;
        for (const Id other : members(clique)) {
          if (!reached[other]) component.push_back(other);
          reached[other] = true;
        }
      }
    }
  }
  return found;
}

// For triples, by inclusion and exclusion. Only the node itself lies in all three of its cliques.
std::vector<Id> CliqueGraph::meetings_with(const Nodes& set) const {
  std::vector<Id> in_set(size());
  for (const Id node : set) in_set[node] = 1;
  std::vector<Id> count = in_set;
  if (!triples_) {
    for (const Id node : set) {
      context_->check();
      for (const Id other : neighbors(node)) ++count[other];
    }
    return count;
  }
  std::vector<Id> shared(clique_count());  // with the current clique
  for (Id clique = 0; clique < clique_count(); ++clique) {
    for (const Id node : members(clique))
      for (const Id other : triple(node)) shared[other] += in_set[node];
    for (const Id node : members(clique)) {
      tick();
      count[node] += shared[clique];
      for (const Id other : triple(node))
        if (other > clique) count[node] -= shared[other];
    }
    for (const Id node : members(clique))
      for (const Id other : triple(node)) shared[other] = 0;
  }
  return count;
}

std::vector<Id> CliqueGraph::degrees() const {
  std::vector<Id> count = meetings_with(all());
  for (Id& degree : count) --degree;
  return count;
}

Nodes CliqueGraph::without_twins(Id copies) const {
  // The key of a node is its shared cliques.
  std::vector<Id> shared;
  std::vector<std::size_t> first{0};
  for (Id node = 0; node < size(); ++node) {
    std::ranges::copy_if(cliques(node), std::back_inserter(shared),
                         [&](Id clique) { return members(clique).size() > 1; });
    first.push_back(shared.size());
  }
  const auto key = [&](Id node) { return std::span(shared).subspan(first[node], first[node + 1] - first[node]); };
  Nodes order = all();
  std::sort(order.begin(), order.end(), [&](Id x, Id y) {
    tick();
    return std::ranges::lexicographical_compare(key(x), key(y));
  });
  Nodes kept;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool isolated = key(order[i]).empty();
    if (isolated || i < copies || !std::ranges::equal(key(order[i]), key(order[i - copies]))) kept.push_back(order[i]);
  }
  return kept;
}

}  // namespace rainbow::verify
