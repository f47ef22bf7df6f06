// solve() stands above the layers, since it may need both a matching and a proof.
#include "rainbow/solve.hpp"

#include "matching/heaviest_matching.hpp"
#include "matching/solve_with_proof.hpp"

namespace rainbow {

SolveResult solve(const Instance& instance, const SolveOptions& options) {
  const Techniques techniques = techniques_without(options.without);
  const auto method = options.proof ? solve_with_proof : heaviest_matching;
  return for_exact_weights(instance, options.problem, method(instance, options, techniques));
}

}  // namespace rainbow
