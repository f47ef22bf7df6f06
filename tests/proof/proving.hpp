// Solving with a proof, and checking that proof.
#pragma once

#include <gtest/gtest.h>

#include "rainbow/solve.hpp"
#include "tests/support/process.hpp"
#include "verify/vipr_claim.hpp"

namespace rainbow::testing {

inline ProofClaim claim_of(const Instance& instance, const Problem& problem, const SolveResult& result) {
  ProofClaim claim{problem, result.status == Status::infeasible};
  if (result.found) claim.value = format_weight(result.value, instance.decimals());
  if (!claim.infeasible) claim.bound = format_weight(result.bound, instance.decimals());
  claim.size = static_cast<std::uint32_t>(result.matching.size());
  claim.size_bound = result.size_bound;
  return claim;
}

// An empty string if the text proves the claim.
inline std::string fault_in_text(const Instance& instance, const ProofClaim& claim, std::string_view proof) {
  const Context context;
  return verify::fault_in_proof(instance, claim, *open_memory_source(proof, context)).value_or("");
}

struct Proved {
  [[nodiscard]] std::uint64_t counter(const std::string& name) const {
    return result.stats.counters.contains(name) ? result.stats.counters.at(name) : 0;
  }

  SolveResult result;
  ProofClaim claim;
  std::string text;
  std::string fault;
};

// With RAINBOW_VIPR_CHECKER set to the path of a program, such as SCIP's viprchk, that program must accept each proof
// too.
inline Proved prove(const Instance& instance, SolveOptions options = {}) {
  static const ScratchDirectory scratch;
  options.proof = scratch.path("proof.vipr");
  if (options.limits.threads == 0) options.limits.threads = 1;
  Proved proved{solve(instance, options), {}, scratch.read("proof.vipr"), {}};
  proved.claim = claim_of(instance, options.problem, proved.result);
  proved.fault = fault_in_text(instance, proved.claim, proved.text);
  if (const char* checker = std::getenv("RAINBOW_VIPR_CHECKER")) {
    const Finished finished = run_process({checker, *options.proof});
    if (finished.exit_code != 0) proved.fault += "the other checker says: " + finished.out + finished.err;
  }
  return proved;
}

inline bool has_step(const Proved& proved, std::string_view text) {
  return proved.text.find(text) != std::string::npos;
}

}  // namespace rainbow::testing
