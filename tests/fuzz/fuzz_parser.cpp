// A libFuzzer target. Whatever the bytes, a parser must refuse them with Error or give something that is well formed.
#include <cstdlib>
#include <sstream>

#include "generators/plain_graph.hpp"
#include "rainbow/io.hpp"

#ifndef RAINBOW_FUZZED_PARSER
#define RAINBOW_FUZZED_PARSER "table"
#endif

namespace rainbow {
namespace {

void require(bool fact) {
  if (!fact) std::abort();
}

void fuzz_instance(std::string_view bytes, InputFormat format) {
  // The length picks the options, so that the bytes stay a file that the program can be given.
  const std::size_t choice = bytes.size();
  ReadOptions options;
  options.limits.threads = 1;
  options.format = format == InputFormat::table && choice % 7 == 0 ? InputFormat::automatic : format;
  options.two_sided = choice % 5 == 1;
  options.skip_incomplete = choice % 2 == 1;
  if (format == InputFormat::table && choice % 3 == 1) options.columns = {"2", "1", "3", "4"};
  const Instance instance = parse_instance(bytes, "input", options).instance;
  for (const Edge& edge : instance.edges()) {
    require(edge.u != edge.v);
    for (const std::string_view label : {instance.label(edge.u), instance.label(edge.v), instance.label(edge.color)}) {
      require(!label.empty() && normalize_label(label) == label);
    }
  }
}

void fuzz(std::string_view parser, std::string_view bytes) {
  if (parser == "graph6") {
    for (const SmallGraph& graph : parse_graph6(bytes, "input"))
      require(parse_graph6(to_graph6(graph), "again")[0].rows == graph.rows);
  } else if (parser == "dimacs") {
    std::istringstream text{std::string(bytes)};
    const PlainGraph graph = parse_plain_graph(text, "input");
    for (const auto& [u, v] : graph.edges) require(u < v && v < graph.vertices);
  } else {
    using enum InputFormat;
    for (const InputFormat format : {table, latin, graphml, gml}) {
      if (parser == name(format)) fuzz_instance(bytes, format);
    }
  }
}

}  // namespace
}  // namespace rainbow

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    rainbow::fuzz(RAINBOW_FUZZED_PARSER, {reinterpret_cast<const char*>(data), size});
  } catch (const rainbow::Error&) {
    return 0;
  }
  return 0;
}
