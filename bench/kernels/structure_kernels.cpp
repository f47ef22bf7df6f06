// The decomposition into blocks and the chordality test, in edges a second.
#include <benchmark/benchmark.h>

#include "classes/elimination.hpp"
#include "structure/block_tree.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

void count_edges(benchmark::State& state, double edges) {
  state.counters["edges_per_second"] = benchmark::Counter(edges, benchmark::Counter::kIsIterationInvariantRate);
}

void decompose_kernel(benchmark::State& state) {
  const Instance instance = testing::clustered_instance(1, 40'000, 8);
  const Context context;
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(BlockTree(instance, context).size());
  count_edges(state, instance.edge_count());
}
BENCHMARK(decompose_kernel)->Name("decompose")->Unit(benchmark::kMillisecond);

// A chordal graph of 510 items in cliques of about 30, so that the whole elimination runs.
void dense_chordality_kernel(benchmark::State& state, InstructionSet instructions) {
  if (instructions > best_instruction_set()) return state.SkipWithError("this processor lacks the instructions");
  InstanceBuilder builder;
  for (int i = 0; i < 510; ++i) {
    const int hub = i % 17;
    builder.add_edge("hub" + std::to_string(hub), i < 17 ? "hub" + std::to_string(hub + 1) : std::to_string(i),
                     std::to_string(i));
  }
  DenseGraph<8> graph(packing_of(builder.build(), Context()));
  graph.use(instructions);
  for ([[maybe_unused]] auto iteration : state) {
    Bits<8> items = graph.all();
    eliminate_simplicial(graph, items, items);
    benchmark::DoNotOptimize(items);
  }
  count_edges(state, graph.size());
}
BENCHMARK_CAPTURE(dense_chordality_kernel, scalar, InstructionSet::scalar)->Name("chordality/scalar");
BENCHMARK_CAPTURE(dense_chordality_kernel, avx2, InstructionSet::avx2)->Name("chordality/avx2");

void sparse_chordality_kernel(benchmark::State& state) {
  const Context context;
  const Packing packing = packing_of(testing::tree_with_chords(1, 100'000, 0, 0), context);
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(items_after_elimination(packing, context));
  count_edges(state, packing.size());
}
BENCHMARK(sparse_chordality_kernel)->Name("chordality/sparse")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace rainbow
