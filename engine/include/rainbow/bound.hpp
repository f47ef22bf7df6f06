// The polyhedral side: relaxations of rainbow matching, and the level of Lasserre that κ guarantees to be exact.
//
// Semidefinite programs run in a child process, since their libraries print, exit and cannot be interrupted. The child
// is a fork of the caller, unless the options name a worker. A host with threads of its own should name one.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// A numerical solver gave no answer that can be trusted.
class SolverFailure : public Error {
 public:
  using Error::Error;
};

enum class RelaxationKind {
  lp,        // the natural one: a constraint for each vertex and each color, or for each limit of a table
  clique,    // all clique inequalities of the conflict graph
  theta,     // the moment matrix over rainbow matchings alone
  lasserre,  // Definition 2, with its slack matrices
};

[[nodiscard]] const char* name(RelaxationKind kind);

enum class SemidefiniteMethod {
  automatic,    // the cheapest by estimate; for level 1 of theta also an interior-point method over the conflicts
  first_order,  // alternating directions
  csdp,
};

inline constexpr std::array semidefinite_methods = {SemidefiniteMethod::automatic, SemidefiniteMethod::first_order,
                                                    SemidefiniteMethod::csdp};

[[nodiscard]] const char* name(SemidefiniteMethod method);  // `automatic` is "auto"

[[nodiscard]] std::vector<std::string> bound_techniques();

// For the start of main(). If the process was started as a worker, this does the work and ends the process.
void serve_as_worker(int argc, const char* const* argv);

struct BoundOptions {
  RelaxationKind relaxation = RelaxationKind::lp;
  unsigned level = 1;    // for theta and lasserre
  bool literal = false;  // Definition 2 as it is written, over all subsets of the edges, for comparison
  Limits limits;
  std::string worker = {};  // the path of a program that calls serve_as_worker(), such as `rainbow` of this release
  // The next three are for theta and lasserre.
  SemidefiniteMethod method = SemidefiniteMethod::automatic;
  double accuracy = 1e-5;                 // relative; the interior-point methods go further
  std::vector<std::string> without = {};  // see bound_techniques()
  // Takes each better BoundResult::bound, on the caller's thread. Limits::on_progress gets it rounded down.
  std::function<void(double)> on_bound = {};
  // Only `lp` takes any other than the default, or a table with a limit other than 1. It cannot honor `max_size`.
  Problem problem = {};
};

// Weights here are as the file has them, and not scaled.
struct BoundResult {
  Status status = Status::optimal;  // `infeasible` is proved, and holds even for fractional points
  double value = 0;                 // after a limit, the same as `bound`
  double accuracy = 0;              // an estimate of how far `value` can be off
  std::vector<double> point;        // by edge; empty after a limit
  Stats stats;
  // No matching weighs more, or with `minimize` less. It is proved, with rounding allowed for, even after a limit.
  double bound = 0;
};

// Throws Error if the program would not fit in memory and no cheap lower level settles it, naming the highest level
// that would; and SolverFailure.
[[nodiscard]] BoundResult bound(const Instance& instance, const BoundOptions& options = {});

struct GapResult {
  Status status = Status::optimal;  // After a limit, the optimum is at least `matching`, and the gap at most `ratio`.
  Weight matching = 0;              // the scaled weight of the heaviest one found
  double ratio = 1;                 // the relaxation's value over that weight; for costs, the inverse
  bool found = true;                // false if the problem is infeasible, or a limit came before any matching met it
  int decimals = 0;                 // of `matching`
  bool has_ratio = true;            // It may have none unless the value and the weight are both positive.
};

// Compares a solved relaxation with the optimum. That is a side question, so it gets no more time than the relaxation
// took, or two seconds.
[[nodiscard]] GapResult gap_to_optimum(const Instance& instance, const BoundResult& solved, const Limits& limits = {},
                                       const Problem& problem = {});

// The semidefinite program of theta or lasserre in SDPA's sparse format. Its minimum is the bound, negated. Throws
// Stopped at a limit.
void write_sdpa(const Instance& instance, const BoundOptions& options,
                const std::function<void(std::string_view)>& write);

struct RankOptions {
  std::optional<std::vector<ColorId>> deleted;  // the set F; searched for unless given
  bool assume_h_perfect = false;                // of a residual graph too large to decide
  unsigned trials = 0;                          // random weightings to measure, beside the instance's own
  std::uint64_t seed = 1;
  Limits limits;
  std::string worker = {};                               // as in BoundOptions
  RelaxationKind relaxation = RelaxationKind::lasserre;  // whose levels are measured; or theta
};

enum class HPerfection { yes, no, assumed, undecided };

[[nodiscard]] const char* name(HPerfection answer);

// What the paper says of one set F of k colors.
struct Guarantee {
  std::vector<ColorId> deleted;
  bool perfect = false;  // of the residual graph, like the next three
  HPerfection h_perfect = HPerfection::undecided;
  unsigned shortest_odd_hole = 0;  // 2l + 1; both are 0 unless it is h-perfect and not perfect
  unsigned longest_odd_hole = 0;   // 2r + 1
  std::optional<unsigned> level;   // exact for all weights: k + 1 by Theorem 1, or k + r by Corollary 2
  std::optional<double> gap;       // the bound over the optimum at level k + 1 is at most this (Theorem 2)
};

// The lowest level at which the bound meets the optimum. Level 0 is the LP.
struct MeasuredLevel {
  unsigned level = 0;
  bool met = false;  // if not, the levels below fall short, and this one was out of reach
};

struct RankResult {
  Status status = Status::optimal;
  std::vector<Guarantee> guarantees;  // for the given set; or for a perfect residual, and the best h-perfect one found
  std::optional<unsigned> perfect_kappa;     // if it was searched for and proved
  std::optional<unsigned> guaranteed_level;  // the least of the guarantees
  bool conditional = false;                  // that level rests on assume_h_perfect
  MeasuredLevel own_weights;
  MeasuredLevel all_weights;  // the greatest, with the trials: a lower bound on the rank
  unsigned trials = 0;        // those that were measured
  Stats stats;
  // The least level of the measured relaxation that docs/paper.md proves exact for all weights. It assumes nothing.
  std::optional<unsigned> exact_level = {};
};

// May throw SolverFailure.
[[nodiscard]] RankResult rank(const Instance& instance, const RankOptions& options = {});

}  // namespace rainbow
