// The parallel solvers at one and two threads, each on about a second of work or more.
#include <benchmark/benchmark.h>

#include "rainbow/solve.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// Reports the counter as a rate.
template <class Options, class Solver>
void run_solver(benchmark::State& state, const Instance& instance, Options options, Solver solver,
                const std::string& counter) {
  options.limits.threads = static_cast<unsigned>(state.range(0));
  double work = 0;
  for ([[maybe_unused]] auto iteration : state)
    work += static_cast<double>(solver(instance, options).stats.counters[counter]);
  state.counters[counter + "_per_second"] = benchmark::Counter(work, benchmark::Counter::kIsRate);
}

void by_threads(benchmark::internal::Benchmark* kernel) {
  kernel->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);
}

void dp_kernel(benchmark::State& state) {
  KappaOptions options;
  options.method = KappaMethod::dp;
  run_solver(state, testing::clustered_instance(1, 10'000, 14), options, kappa, "subsets");
}
BENCHMARK(dp_kernel)->Name("dp")->Apply(by_threads);

void hitting_set_kernel(benchmark::State& state) {
  KappaOptions options;
  options.method = KappaMethod::hitting_set;
  run_solver(state, testing::uniform_instance(1, 124, 200, 66), options, kappa, "nodes");
}
BENCHMARK(hitting_set_kernel)->Name("hitting_set")->Apply(by_threads);

void blocks_kernel(benchmark::State& state) {
  run_solver(state, testing::clustered_instance(1, 10'000, 16, 100), SolveOptions(), solve, "blocks");
}
BENCHMARK(blocks_kernel)->Name("blocks")->Apply(by_threads);

void branching_kernel(benchmark::State& state, std::uint32_t deleted, bool prune) {
  SolveOptions options;
  options.prune = prune;
  options.deleted.emplace();
  for (std::uint32_t color = 0; color < deleted; ++color) options.deleted->push_back(ColorId{color});
  run_solver(state, testing::tree_with_chords(1, 500, deleted, 4, 100), options, solve, "branches");
}
BENCHMARK_CAPTURE(branching_kernel, ordinary, 8, false)->Name("branching/plain")->Apply(by_threads);
BENCHMARK_CAPTURE(branching_kernel, pruned, 40, true)->Name("branching/pruned")->Apply(by_threads);

}  // namespace
}  // namespace rainbow
