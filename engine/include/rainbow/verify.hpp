// Checking a result with plain serial code that shares nothing with the solvers.
//
// A claim is text, as a result file holds it: the instance's labels, and numbers such as "12", "0.25" or "1e3".
// A check shows that the witness is real and the figures agree with it. It cannot show that a bound is true.
// Where the instance's weights were rounded, a claim may give them rounded or as they were.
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
  Problem problem = {};  // A check cannot show that `max_size` is met.
};

struct DeletionClaim {
  GraphClass graph_class = GraphClass::chordal;
  std::vector<std::string> deleted;
  std::string kappa = "0";
  std::optional<std::string> lower_bound;
  bool optimal = false;
  std::vector<SmallGraph> forbidden = {};  // if any, they define the class in place of graph_class
};

// These return why the claim is wrong, or nothing. They throw Error on a malformed number, and Stopped at a limit.
[[nodiscard]] std::optional<std::string> verify_matching(const Instance& instance, const MatchingClaim& claim,
                                                         const Limits& limits = {});
[[nodiscard]] std::optional<std::string> verify_deletion(const Instance& instance, const DeletionClaim& claim,
                                                         const Limits& limits = {});

}  // namespace rainbow
