// Reading: from shuffled comma-separated text in memory to a finished instance, in edges a second.
#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>

#include "rainbow/io.hpp"

namespace rainbow {
namespace {

// A sparse graph with 0.56 vertices and 0.29 colors to an edge. A large prime stride shuffles its rows.
std::string shuffled_table(std::int64_t edges, const std::string& prefix) {
  constexpr std::int64_t stride = 2'654'435'761;
  std::string text = "u,v,color\n";
  for (std::int64_t row = 0; row < edges; ++row) {
    const std::int64_t edge = row * stride % edges;
    const std::int64_t u = edge * 56 / 100;
    text.append(prefix).append(std::to_string(u)).append(",");
    text.append(prefix).append(std::to_string(u + 1 + edge % 7)).append(",c");
    text.append(prefix).append(std::to_string(edge * 29 / 100)).append("\n");
  }
  return text;
}

void read_table_kernel(benchmark::State& state, const std::string& prefix) {
  const std::string text = shuffled_table(state.range(0), prefix);
  ReadOptions options;
  options.limits.threads = static_cast<unsigned>(state.range(1));
  double edges = 0;
  for ([[maybe_unused]] auto iteration : state) edges += parse_instance(text, "table", options).instance.edge_count();
  state.counters["edges_per_second"] = benchmark::Counter(edges, benchmark::Counter::kIsRate);
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(text.size()));
}

void read_sizes(benchmark::internal::Benchmark* kernel) {
  kernel->ArgNames({"edges", "threads"})->Args({500, 1})->ArgsProduct({{50'000, 1'000'000}, {1, 2}});
  kernel->UseRealTime()->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(read_table_kernel, short_labels, "")->Name("read/short_labels")->Apply(read_sizes);
BENCHMARK_CAPTURE(read_table_kernel, long_labels, "a longer label ")->Name("read/long_labels")->Apply(read_sizes);

}  // namespace
}  // namespace rainbow
