// What the three methods for semidefinite programs take and give. All run within a child process.
#pragma once

#include <functional>

#include "relaxation/semidefinite/lapack.hpp"
#include "relaxation/semidefinite/moment_program.hpp"
#include "relaxation/semidefinite/team.hpp"

namespace rainbow {

struct Solvers {
  const SharedLibrary& csdp;
  const Lapack& lapack;
  Team& team;
};

// In the packing's weights.
struct Goal {
  double accuracy = 0;              // relative
  std::vector<ItemList> matchings;  // the best that are known, all of one weight
  double floor = 0;  // If positive, that weight, and a method may stop once it is within the accuracy of that.
  bool only_if_exact = false;            // It may also stop once it is sure to stay above the floor.
  std::function<void(double)> on_bound;  // takes proved bounds on the heaviest matching
  double most_iterations = 1e18;         // of the first-order method
};

struct Estimate {
  double value = 0;
  double ceiling = 0;         // what the dual solution says that the value cannot exceed
  double accuracy = 0;        // absolute
  std::vector<double> point;  // by item
  std::uint64_t iterations = 0;
};

}  // namespace rainbow
