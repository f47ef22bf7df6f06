// The semidefinite relaxations as one ladder, climbed in a child process.
//
// Each rung is at least as tight as the one before: theta 1, lasserre 1, theta 2, lasserre 2 and so on. For theta t + 1
// this is because a slack is its own square on matchings. All lie above the optimum. So once a cheap rung meets a known
// matching, every rung above it has that value, and until then each leaves a bound and a start for the next.
#pragma once

#include "relaxation/semidefinite/solving.hpp"

namespace rainbow {

struct LadderPlan {
  Hierarchy top;
  SemidefiniteMethod method = SemidefiniteMethod::automatic;
  double accuracy = 0;
  bool squeeze = true;
  bool warm_starts = true;
  double most_bytes = 0;  // for one program
  unsigned threads = 1;
};

// A connected packing, and what is known of it, in its weights.
struct Climber {
  Packing packing;
  ItemList matching;
  double bound = 0;  // proved
  bool solved = false;
  double value = 0;  // These three are of the top rung, once it is solved.
  double accuracy = 0;
  std::vector<double> point = {};

  // Takes the matching for the solution, if `above`, a value that the top rung cannot exceed, is close enough to it.
  void try_squeeze(double above, double relative_accuracy);
};

// Whether some method that the plan allows can solve the rung within its memory.
[[nodiscard]] bool rung_fits(const Packing& packing, const Hierarchy& rung, const LadderPlan& plan,
                             const Context& context);

class ClimbListener {
 public:
  virtual ~ClimbListener() = default;
  virtual void take_bound(const Climber& climber, double bound) = 0;
  virtual void count(Counter counter, std::uint64_t amount) = 0;
};

// Solves them, but may leave one whose top rung does not fit. Throws Error if a method fails.
void climb(std::span<Climber> climbers, const LadderPlan& plan, const Solvers& solvers, ClimbListener& listener);

}  // namespace rainbow
