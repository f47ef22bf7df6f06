// Small graphs in graph6: the order, and then the upper triangle of the adjacency matrix column by column, six bits
// to a character, each offset by 63.
#include <fmt/format.h>

#include <algorithm>

#include "io/decoding.hpp"
#include "io/input_fault.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

constexpr unsigned graph6_offset = 63;

std::size_t graph6_length(unsigned order) { return 1 + (order * (order - 1) / 2 + 5) / 6; }

// Why a line is not a small graph, or an empty string.
std::string graph6_fault(std::string_view line) {
  if (line.starts_with(':') || line.starts_with(';') || line.starts_with(">>sparse6<<"))
    return "this is sparse6, not graph6; nauty's copyg -g converts it";
  if (line.starts_with('&') || line.starts_with(">>digraph6<<"))
    return "this is digraph6, and a forbidden graph must be undirected, in graph6";
  for (const char character : line) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte >= '?' && byte <= '~') continue;
    const std::string shown =
        byte >= ' ' && byte < '?' ? fmt::format("'{}'", character) : fmt::format("byte 0x{:02x}", byte);
    return fmt::format("{} is not a graph6 character; those run from '?' to '~'", shown);
  }
  const unsigned order = line[0] - graph6_offset;
  if (order == 0) return "the graph has no vertices";
  if (order > SmallGraph::max_order) {
    return fmt::format("the graph has {}{} vertices, and at most {} are supported", order,
                       line[0] == '~' ? " or more" : "", SmallGraph::max_order);
  }
  if (line.size() != graph6_length(order))
    return fmt::format("a graph of {} vertices takes {} characters, not {}", order, graph6_length(order), line.size());
  const auto padding = 6 * (line.size() - 1) - order * (order - 1) / 2;
  if ((line.back() - graph6_offset) % (1U << padding) != 0) return "the unused bits of the last character are not zero";
  return {};
}

SmallGraph decode_graph6(std::string_view line) {
  SmallGraph graph;
  graph.order = line[0] - graph6_offset;
  for (unsigned b = 1, bit = 0; b < graph.order; ++b) {
    for (unsigned a = 0; a < b; ++a, ++bit) {
      if (((line[1 + bit / 6] - graph6_offset) & 32U >> bit % 6) == 0) continue;
      graph.rows[a] |= 1U << b;
      graph.rows[b] |= 1U << a;
    }
  }
  return graph;
}

}  // namespace

std::vector<SmallGraph> parse_graph6(std::string_view text, const std::string& name) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  constexpr std::string_view header = ">>graph6<<";
  constexpr std::string_view blanks = " \t\r";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  std::vector<SmallGraph> graphs;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (line.starts_with(header)) line.remove_prefix(header.size());
    line = line.substr(0, line.find_last_not_of(blanks) + 1);
    if (line.empty()) continue;
    line.remove_prefix(line.find_first_not_of(blanks));
    if (const std::string fault = graph6_fault(line); !fault.empty())
      throw Error(fmt::format("{}, line {}: {}", name, number, fault));
    graphs.push_back(decode_graph6(line));
  }
  if (graphs.empty()) throw Error(name + ": there is no graph in it");
  return graphs;
}

std::vector<SmallGraph> read_graph6(const std::string& path, const Limits& limits) {
  // All graphs of up to eight vertices take 100 kB.
  constexpr std::size_t most_bytes = std::size_t{64} << 20;
  return parse_graph6(read_text_file(path, most_bytes, limits), path == "-" ? "standard input" : path);
}

std::string to_graph6(const SmallGraph& graph) {
  if (graph.order == 0 || graph.order > SmallGraph::max_order)
    throw Error(fmt::format("a small graph has 1 to {} vertices, not {}", SmallGraph::max_order, graph.order));
  std::string text(graph6_length(graph.order), '?');
  text[0] = static_cast<char>(graph6_offset + graph.order);
  for (unsigned b = 0, bit = 0; b < graph.order; ++b) {
    for (unsigned a = 0; a < b; ++a, ++bit) {
      if ((graph.rows[a] >> b & 1U) != 0) text[1 + bit / 6] += static_cast<char>(32U >> bit % 6);
    }
  }
  if (decode_graph6(text).rows != graph.rows)
    throw Error("the rows of a small graph must be symmetric, with no loop and no bit past its order");
  return text;
}

}  // namespace rainbow
