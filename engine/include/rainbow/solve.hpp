// The best rainbow matching, the number of them, and the color deletion number κ.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"
#include "rainbow/problem.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {

enum class SolveMethod { automatic, branch, blocks, search };

[[nodiscard]] const char* name(SolveMethod method);  // `automatic` is "auto"

// With a proof, the search gets this share of a time limit. So a result may have Status::limit from then on.
inline constexpr double search_share_with_proof = 0.5;

struct SolveOptions {
  SolveMethod method = SolveMethod::automatic;
  // The next three belong to `branch`: `automatic` takes them as a request for it, and the others refuse them.
  std::optional<GraphClass> graph_class;        // chordal unless given
  std::optional<std::vector<ColorId>> deleted;  // must leave the conflict graph in the class; found unless given
  bool prune = true;                            // false is the plain enumeration of Theorem 5
  // Techniques to switch off, for measuring what they are worth; see solve_techniques(). The value stays the same.
  std::vector<std::string> without;
  Limits limits;
  double gap = 0;        // stops once the value is proved to be within this fraction of the optimum
  Problem problem = {};  // `branch` takes only the default
  // Where to write a VIPR certificate of the result's bound, or of infeasibility. The result then claims no more than
  // the certificate shows. See verify_proof().
  std::optional<std::string> proof = {};
};

// A result in other units than those of the instance.
struct Rescaled {
  Instance instance;  // the same edges with more decimals, and with weights that no good matching has cut down
  Weight value = 0;
  Weight bound = 0;
};

// Where weights were rounded to fit, `optimal` is within this share of its own value of the best for the exact weights.
// Short of that the status is `within_gap`. Any other bound than the value of an optimal result holds for those too.
inline constexpr double rounding_tolerance = 1e-9;

struct SolveResult {
  Status status = Status::optimal;
  Weight value = 0;
  Weight bound = 0;                             // no matching weighs more, or with `minimize` less
  std::vector<EdgeId> matching;                 // ascending
  SolveMethod method = SolveMethod::automatic;  // the one that ran
  std::vector<ColorId> deleted;                 // the colors that `branch` branched over
  Stats stats;
  bool found = true;        // False if the problem is infeasible, or a limit came before any matching met it.
  std::string reason = {};  // why it is infeasible
  // With `max_size`, if a limit came before the matching was proved to be the largest: none has more edges than this.
  std::optional<std::uint32_t> size_bound = {};
  // Set if the instance has too few decimals to show the value well, because its largest weights left no room for them.
  std::optional<Rescaled> rescaled = {};
  bool proof_written = false;  // If one was asked for, only lack of memory prevents that.
};

[[nodiscard]] std::vector<std::string> solve_techniques();

[[nodiscard]] SolveResult solve(const Instance& instance, const SolveOptions& options = {});

// The weights of a complete two-sided graph without colors, row by row.
struct WeightMatrix {
  std::span<const double> cells;
  std::size_t columns = 0;
  double relative_error = 0;  // by which a cell may differ from the weight that it stands for
};

// Building an instance of a whole matrix takes far longer than solving it. This returns a few cells, ascending, that
// hold a best matching for the problem, so that only those need become edges. It returns nothing unless the matrix is
// large and finite, the budgets are 1, and any size is the greatest. Throws Stopped at a limit.
[[nodiscard]] std::optional<std::vector<std::uint64_t>> cells_worth_solving(const WeightMatrix& matrix,
                                                                            const Problem& problem,
                                                                            const Limits& limits = {});

struct CountOptions {
  std::optional<std::uint32_t> size = {};  // the greatest, unless this or `perfect` is given
  bool perfect = false;
  // If set, the matchings are listed one by one. It is called on the caller's thread, with the edges ascending.
  std::function<void(std::span<const EdgeId>)> on_matching = {};
  std::vector<std::string> without = {};  // see count_techniques()
  Limits limits = {};
  // Budgets and fixed edges. It may give the size too. Without any, every choice from a table counts, of whatever size.
  Problem problem = {};
};

struct CountResult {
  Status status = Status::optimal;  // With `limit`, the count is a lower bound.
  std::uint32_t size = 0;
  std::string count = "0";                       // in decimal, of any length
  std::optional<std::uint32_t> size_bound = {};  // as in SolveResult
  Stats stats = {};
  bool of_every_size = false;  // `size` then means nothing
};

[[nodiscard]] std::vector<std::string> count_techniques();

// The number of rainbow matchings of one size. Weights are ignored.
[[nodiscard]] CountResult count(const Instance& instance, const CountOptions& options = {});

enum class KappaMethod { automatic, dp, hitting_set };

[[nodiscard]] const char* name(KappaMethod method);  // `automatic` is "auto"

struct KappaOptions {
  GraphClass graph_class = GraphClass::chordal;
  KappaMethod method = KappaMethod::automatic;
  bool prune = true;  // false is the plain enumeration of Theorem 4 or 6
  Limits limits;
  std::vector<SmallGraph> forbidden = {};     // if any, the class is the graphs without them, in place of graph_class
  std::optional<std::uint32_t> at_most = {};  // only decide whether so many colors are enough
  std::vector<std::string> without = {};      // see kappa_techniques()
  bool list_obstructions = false;             // belongs to `hitting_set`, and asks for it
};

struct KappaResult {
  Status status = Status::optimal;
  std::vector<ColorId> deleted;  // ascending; always leaves the conflict graph in the class
  std::uint32_t lower_bound = 0;
  KappaMethod method = KappaMethod::automatic;  // the one that ran
  Stats stats;
  std::vector<std::vector<ColorId>> obstructions =
      {};  // if asked for: the color sets that the search found it must hit
};

[[nodiscard]] std::vector<std::string> kappa_techniques();

// The fewest colors whose deletion puts the conflict graph in the class.
[[nodiscard]] KappaResult kappa(const Instance& instance, const KappaOptions& options = {});

}  // namespace rainbow
