// Where a maximum flow leaves a need unmet, the nodes that it can still reach from there are short together.
#include "matching/shortage.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "structure/bipartite_flow.hpp"

namespace rainbow {

std::optional<Shortage> find_shortage(const SupplyNetwork& network, const Context& context) {
  const auto first_supplier = static_cast<std::uint32_t>(network.needs.size());
  std::vector<Weight> spare(network.needs.begin(), network.needs.end());
  spare.insert(spare.end(), network.stocks.begin(), network.stocks.end());
  std::vector<std::uint8_t> is_needy(first_supplier, 1);
  is_needy.resize(spare.size());
  std::vector<BipartiteNetwork::Arc> arcs;
  arcs.reserve(network.links.size());
  for (const auto [needy, supplier] : network.links) arcs.push_back({needy, first_supplier + supplier});
  const BipartiteNetwork graph(std::move(is_needy), arcs, 1);
  BipartiteFlow flow(graph, spare, context);
  flow.maximize();

  const std::span needs_left = std::span(spare).first(first_supplier);
  const auto unmet = std::ranges::find_if(needs_left, [](Weight need) { return need > 0; });
  if (unmet == needs_left.end()) return std::nullopt;
  // What a single one reaches is the shorter explanation.
  std::fill(unmet + 1, needs_left.end(), 0);
  flow.maximize();

  Shortage shortage;
  for (std::uint32_t needy = 0; needy < first_supplier; ++needy) {
    if (!flow.reached(needy)) continue;
    shortage.needy.push_back(needy);
    shortage.need += network.needs[needy];
  }
  std::map<std::uint32_t, std::uint32_t> links_to;
  for (const auto [needy, supplier] : network.links) {
    if (flow.reached(needy)) ++links_to[supplier];
  }
  for (const auto& [supplier, links] : links_to) {
    shortage.suppliers.push_back(supplier);
    shortage.supply += std::min(links, network.stocks[supplier]);
  }
  assert(shortage.supply < shortage.need);
  return shortage;
}

}  // namespace rainbow
