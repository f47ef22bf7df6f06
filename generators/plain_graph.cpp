#include "generators/plain_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <sstream>

#include "rainbow/instance.hpp"

namespace rainbow {

PlainGraph parse_plain_graph(std::istream& file, const std::string& path) {
  PlainGraph graph;
  std::optional<std::uint64_t> promised;
  std::string line;
  for (std::uint64_t number = 1; std::getline(file, line); ++number) {
    const auto refuse = [&](const std::string& cause) {
      throw Error(fmt::format("{}, line {}: {}", path, number, cause));
    };
    std::istringstream words(number == 1 && line.starts_with("\xEF\xBB\xBF") ? line.substr(3) : line);
    const int kind = (words >> std::ws).peek();
    if (kind == EOF || kind == 'c') continue;
    std::string word;
    if (kind == 'p') {
      if (promised || !(words >> word >> word >> graph.vertices >> promised.emplace()))
        refuse("expected one line 'p edge VERTICES EDGES'");
      if (graph.vertices > max_edges) refuse(fmt::format("the limit is {} vertices", max_edges));
      continue;
    }
    if (!promised) refuse("expected 'p edge VERTICES EDGES' (DIMACS) or 'p td VERTICES EDGES' (PACE) before the edges");
    if (kind == 'n') {
      std::uint64_t vertex = 0;
      if (!(words >> word >> vertex >> word) || vertex < 1 || vertex > graph.vertices)
        refuse(fmt::format("expected 'n VERTEX WEIGHT', with a vertex from 1 to {}", graph.vertices));
      continue;
    }
    if (kind == 'e') words >> word;
    std::uint64_t u = 0;
    std::uint64_t v = 0;
    if (!(words >> u >> v) || words >> word) refuse("expected an edge, as 'e U V' or 'U V'");
    if (std::min(u, v) < 1 || std::max(u, v) > graph.vertices)
      refuse(fmt::format("vertices count from 1 to {}", graph.vertices));
    if (u == v) refuse("a loop has no gadget");
    graph.edges.emplace_back(std::min(u, v) - 1, std::max(u, v) - 1);
  }
  if (!promised) throw Error(fmt::format("{} has no line 'p edge VERTICES EDGES'", path));
  const std::size_t listed = graph.edges.size();
  std::ranges::sort(graph.edges);
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end()), graph.edges.end());
  // Published files list or count each edge once or twice; anything else is a file cut short.
  if (*promised != listed && *promised != graph.edges.size() && *promised != 2 * graph.edges.size()) {
    throw Error(fmt::format("{} announces {} edges and lists {}", path, *promised, listed));
  }
  return graph;
}

}  // namespace rainbow
