// Checking a result with plain serial code that shares nothing with the solvers.
//
// A claim is text, as a result file holds it: the instance's labels, and numbers such as "12", "0.25" or "1e3".
// A check shows that the witness is real and the figures agree with it. Only a proof shows that a bound is true.
// Where the instance's weights were rounded, a claim may give them rounded or as they were. A proof is of rounded
// ones. If that rounding was not asked for, it must be fine enough for the claim to hold of the exact ones.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"
#include "rainbow/problem.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {

struct ClaimedEdge {
  std::string u;  // u and v may be swapped, unless the instance is two-sided
  std::string v;
  std::string color;
  std::string weight = "1";
};

struct MatchingClaim {
  std::vector<ClaimedEdge> edges;
  std::string value = "0";
  std::optional<std::string> bound;
  bool optimal = false;
  Problem problem = {};                    // A check cannot show that `max_size` is met.
  std::vector<std::uint64_t> chosen = {};  // for a table, in place of `edges`: positions, from 0
  std::uint64_t first_row = 1;             // the number by which a message calls position 0
};

struct DeletionClaim {
  GraphClass graph_class = GraphClass::chordal;
  std::vector<std::string> deleted;
  std::string kappa = "0";
  std::optional<std::string> lower_bound;
  bool optimal = false;
  std::vector<SmallGraph> forbidden = {};  // if any, they define the class in place of graph_class
};

// What a result of solve says beside its matching.
struct ProofClaim {
  Problem problem = {};
  bool infeasible = false;
  std::optional<std::string> value = {};  // nothing without a matching
  std::optional<std::string> bound = {};  // the value, if that is optimal; nothing accepts any
  // Only for `max_size`: the edges of the matching, and the most that there can be if that is more.
  std::uint32_t size = 0;
  std::optional<std::uint32_t> size_bound = {};

  // Once the figures are set, adds what a result of this status says besides.
  void take_status(Status status) {
    infeasible = status == Status::infeasible;
    if (status == Status::optimal) bound = value;
    const bool has_greatest_size = status == Status::optimal || status == Status::within_gap;
    if (has_greatest_size && size_bound > size) size_bound = size;
  }
};

// These return why the claim is wrong, or nothing. They throw Error on a malformed number, and Stopped at a limit.
[[nodiscard]] std::optional<std::string> verify_matching(const Instance& instance, const MatchingClaim& claim,
                                                         const Limits& limits = {});
[[nodiscard]] std::optional<std::string> verify_deletion(const Instance& instance, const DeletionClaim& claim,
                                                         const Limits& limits = {});
// Checks a VIPR certificate in exact arithmetic: that its model is this instance and problem, that every step holds,
// and that it concludes the claim. `path` may be "-". It throws Error only if the file cannot be read.
[[nodiscard]] std::optional<std::string> verify_proof(const Instance& instance, const ProofClaim& claim,
                                                      const std::string& path, const Limits& limits = {});

}  // namespace rainbow
