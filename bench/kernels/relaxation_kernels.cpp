// Lasserre's level 1 on the same instance and solver, reduced and as Definition 2 writes it.
#include <benchmark/benchmark.h>

#include "rainbow/bound.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

void lasserre_kernel(benchmark::State& state, bool literal) {
  const Instance instance = testing::uniform_instance(1, 10, 20, 8, 10);
  BoundOptions options{RelaxationKind::lasserre, 1, literal, {}};
  options.method = SemidefiniteMethod::csdp;
  options.without = bound_techniques();
  for ([[maybe_unused]] auto iteration : state) {
    BoundResult result = bound(instance, options);
    state.counters["value"] = result.value;
    state.counters["moments"] = static_cast<double>(result.stats.counters["moments"]);
  }
}
BENCHMARK_CAPTURE(lasserre_kernel, reduced, false)
    ->Name("lasserre/reduced")
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lasserre_kernel, literal, true)
    ->Name("lasserre/literal")
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace rainbow
