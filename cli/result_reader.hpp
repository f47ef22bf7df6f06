// Reads back the JSON that solve or kappa printed, as a claim for the verifier.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>

#include "rainbow/verify.hpp"

namespace rainbow::cli {

// What kappa printed: a deletion set, and perhaps the answer to --at-most.
struct KappaClaim {
  DeletionClaim deletion;
  Status status = Status::limit;
  std::optional<std::uint64_t> at_most;
};

// What solve printed. There is no matching if the problem is infeasible, or a limit came first.
struct SolveClaim {
  std::optional<MatchingClaim> matching;
  ProofClaim figures;
};

using Claim = std::variant<SolveClaim, KappaClaim>;

// `path` may be "-". `instance` only serves to restore labels that are not UTF-8, and `graph_class` is for a result
// that names none. Throws Error if this is no result at all, and Stopped at a limit.
[[nodiscard]] Claim read_claim(const std::string& path, const Instance& instance, std::optional<GraphClass> graph_class,
                               const Limits& limits);
// The same for the text itself.
[[nodiscard]] Claim parse_claim(const std::string& json, const Instance& instance,
                                std::optional<GraphClass> graph_class, const Limits& limits);

}  // namespace rainbow::cli
