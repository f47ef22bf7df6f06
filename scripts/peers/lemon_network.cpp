// LEMON's least-cost flows and perfect matching, for specialists.py.
//
// Standard input has 64-bit integers: the numbers of nodes and of arcs, the amount to send from node 0 to node 1, and
// for each arc its tail, head, capacity and cost. It prints the least cost, and the seconds of the solve call.
#include <lemon/cost_scaling.h>
#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

namespace {

struct Arc {
  std::int64_t tail;
  std::int64_t head;
  std::int64_t capacity;
  std::int64_t cost;
};

struct Network {
  std::int64_t nodes;
  std::int64_t amount;
  std::vector<Arc> arcs;
};

template <class Solve>
void print_timed(const Solve& solve) {
  const auto start = std::chrono::steady_clock::now();
  const std::int64_t cost = solve();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout << cost << ' ' << seconds.count() << '\n';
}

template <class Method>
void solve_flow(const Network& network) {
  using Graph = lemon::SmartDigraph;
  const auto node = [](std::int64_t number) { return Graph::nodeFromId(static_cast<int>(number)); };
  Graph graph;
  Graph::ArcMap<int> capacities(graph);
  Graph::ArcMap<std::int64_t> costs(graph);
  for (std::int64_t number = 0; number < network.nodes; ++number) graph.addNode();
  for (const Arc& arc : network.arcs) {
    const Graph::Arc added = graph.addArc(node(arc.tail), node(arc.head));
    capacities[added] = static_cast<int>(arc.capacity);
    costs[added] = arc.cost;
  }
  Method method(graph);
  method.upperMap(capacities).costMap(costs).stSupply(node(0), node(1), static_cast<int>(network.amount));
  print_timed([&] { return method.run() == Method::OPTIMAL ? method.totalCost() : 0; });
}

void solve_matching(const Network& network) {
  using Graph = lemon::SmartGraph;
  const auto node = [](std::int64_t number) { return Graph::nodeFromId(static_cast<int>(number)); };
  Graph graph;
  Graph::EdgeMap<std::int64_t> weights(graph);
  for (std::int64_t number = 0; number < network.nodes; ++number) graph.addNode();
  for (const Arc& arc : network.arcs) weights.set(graph.addEdge(node(arc.tail), node(arc.head)), -arc.cost);
  lemon::MaxWeightedPerfectMatching<Graph, Graph::EdgeMap<std::int64_t>> matching(graph, weights);
  print_timed([&] { return matching.run() ? -matching.matchingWeight() : 0; });
}

}  // namespace

int main(int argc, char** argv) {
  const std::string method = argc == 2 ? argv[1] : "";
  std::array<std::int64_t, 3> head{};
  const bool has_head = !method.empty() && std::fread(head.data(), sizeof head, 1, stdin) == 1;
  Network network{head[0], head[2], std::vector<Arc>(head[1])};
  const bool is_whole = has_head && std::fread(network.arcs.data(), sizeof(Arc), head[1], stdin) == network.arcs.size();
  if (is_whole && method == "network-simplex") {
    solve_flow<lemon::NetworkSimplex<lemon::SmartDigraph, int, std::int64_t>>(network);
  } else if (is_whole && method == "cost-scaling") {
    solve_flow<lemon::CostScaling<lemon::SmartDigraph, int, std::int64_t>>(network);
  } else if (is_whole && method == "matching") {
    solve_matching(network);
  } else {
    std::fputs("Usage: lemon_network network-simplex|cost-scaling|matching, with a network as input\n", stderr);
    return 2;
  }
}
