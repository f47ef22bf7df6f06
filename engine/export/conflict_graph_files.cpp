// The conflict graph for stable-set solvers, one neighborhood at a time so that it is never held whole.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "classes/large_packing.hpp"
#include "core/settings.hpp"
#include "core/table_storage.hpp"
#include "export/comment_text.hpp"
#include "rainbow/export.hpp"
#include "structure/live_packing.hpp"

namespace rainbow {
namespace {

class ExportedGraph {
 public:
  ExportedGraph(const Instance& instance, const Limits& limits)
      : context_(limits), live_(useful_edges(instance, context_), context_) {
    for (const auto degree : conflict_degrees(live_.packing(), context_)) edges_ += degree;
    edges_ /= 2;
    if (edges_ > max_edges) {
      throw Error(fmt::format("the conflict graph has {} edges, and the limit is {}; ", edges_, max_edges) +
                  setting("to", "lp") + " stays as small as the instance");
    }
  }

  [[nodiscard]] const Packing& packing() const { return live_.packing(); }
  [[nodiscard]] std::uint64_t edges() const { return edges_; }
  [[nodiscard]] bool weighted() const {
    return std::ranges::any_of(packing().items, [](const Item& item) { return item.weight != 1; });
  }

  // Counted from 1, ascending.
  [[nodiscard]] ItemList neighbors(std::uint32_t item) const {
    context_.check();
    ItemList numbers;
    live_.for_each_neighbor(item, [&](std::uint32_t other) { numbers.push_back(other + 1); });
    std::ranges::sort(numbers);
    return numbers;
  }

  void write_comments(const Instance& instance, char mark, const TextSink& write) const {
    write(fmt::format("{} The conflict graph of a rainbow matching instance, with weights times 10^{}\n", mark,
                      instance.decimals()));
    for (std::uint32_t item = 0; item < packing().size(); ++item) {
      context_.check_at(item);
      write(fmt::format("{} {}: {}\n", mark, item + 1, edge_comment(instance, packing()[item].origin)));
    }
  }

 private:
  Context context_;
  LivePacking live_;
  std::uint64_t edges_ = 0;
};

}  // namespace

void write_metis(const Instance& instance, const TextSink& write, const Limits& limits) {
  require_limits_of_one(instance, setting("to", "metis"));
  const ExportedGraph graph(instance, limits);
  const bool weighted = graph.weighted();
  graph.write_comments(instance, '%', write);
  write(fmt::format("{} {}{}\n", graph.packing().size(), graph.edges(), weighted ? " 10" : ""));
  for (std::uint32_t item = 0; item < graph.packing().size(); ++item) {
    const ItemList neighbors = graph.neighbors(item);
    if (weighted) write(fmt::format("{}{}", graph.packing()[item].weight, neighbors.empty() ? "" : " "));
    write(fmt::format("{}\n", fmt::join(neighbors, " ")));
  }
}

void write_dimacs(const Instance& instance, const TextSink& write, const Limits& limits) {
  require_limits_of_one(instance, setting("to", "dimacs"));
  const ExportedGraph graph(instance, limits);
  graph.write_comments(instance, 'c', write);
  write(fmt::format("p edge {} {}\n", graph.packing().size(), graph.edges()));
  for (std::uint32_t item = 0, count = graph.weighted() ? graph.packing().size() : 0; item < count; ++item) {
    write(fmt::format("n {} {}\n", item + 1, graph.packing()[item].weight));
  }
  for (std::uint32_t item = 0; item < graph.packing().size(); ++item) {
    for (const std::uint32_t other : graph.neighbors(item)) {
      if (other > item + 1) write(fmt::format("e {} {}\n", item + 1, other));
    }
  }
}

}  // namespace rainbow
