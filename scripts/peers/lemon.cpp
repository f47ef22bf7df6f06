// A peer for instances whose colors cannot bind: LEMON's plain matching. It prints the JSON of `solve`.
//
// It reads a table u,v,color[,weight] with a header, whole weights and no quotes, and ignores the colors. Reading and
// printing are kept lean, since the whole process is what is compared.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace {

using Graph = lemon::SmartGraph;

struct Row {
  std::string_view u;
  std::string_view v;
  std::string_view color;
  std::int64_t weight = 1;
};

std::string_view take_until(std::string_view& text, char end) {
  const std::string_view taken = text.substr(0, text.find(end));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

std::vector<Row> rows_of(std::string_view text) {
  std::vector<Row> rows;
  for (take_until(text, '\n'); !text.empty();) {
    std::string_view line = take_until(text, '\n');
    Row row{take_until(line, ','), take_until(line, ','), take_until(line, ',')};
    std::from_chars(line.data(), line.data() + line.size(), row.weight);
    rows.push_back(row);
  }
  return rows;
}

template <class Matching>
void solve_and_print(Matching matching, const std::vector<Row>& rows) {
  matching.run();
  std::string out = R"({"status": "optimal", "matching": [)";
  std::int64_t value = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!matching.matching(Graph::edgeFromId(static_cast<int>(i)))) continue;
    out.append(out.back() == '[' ? "" : ",")
        .append(R"({"u":")")
        .append(rows[i].u)
        .append(R"(","v":")")
        .append(rows[i].v);
    out.append(R"(","color":")").append(rows[i].color).append(R"(","weight":)").append(std::to_string(rows[i].weight));
    out += '}';
    value += rows[i].weight;
  }
  out.append(R"(], "value": )").append(std::to_string(value)).append("}\n");
  std::fwrite(out.data(), 1, out.size(), stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const std::ifstream file(argc == 2 ? argv[1] : "");
  if (!file) {
    std::fputs("Usage: lemon_peer FILE.csv, with a file that can be read\n", stderr);
    return 2;
  }
  std::ostringstream buffer;
  buffer << file.rdbuf();
  const std::string text = buffer.str();
  const std::vector<Row> rows = rows_of(text);

  Graph graph;
  std::unordered_map<std::string_view, Graph::Node> nodes(rows.size());
  const auto node = [&](std::string_view label) {
    const auto [place, fresh] = nodes.try_emplace(label);
    if (fresh) place->second = graph.addNode();
    return place->second;
  };
  for (const Row& row : rows) graph.addEdge(node(row.u), node(row.v));
  if (std::all_of(rows.begin(), rows.end(), [&](const Row& row) { return row.weight == rows[0].weight; })) {
    solve_and_print(lemon::MaxMatching<Graph>(graph), rows);
  } else {
    Graph::EdgeMap<std::int64_t> weights(graph);
    for (std::size_t i = 0; i < rows.size(); ++i) weights[Graph::edgeFromId(static_cast<int>(i))] = rows[i].weight;
    solve_and_print(lemon::MaxWeightedMatching<Graph, Graph::EdgeMap<std::int64_t>>(graph, weights), rows);
  }
}
