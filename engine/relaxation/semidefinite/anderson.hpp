// Anderson's acceleration of an iteration v → v + r(v): of the last few points, it takes the affine combination whose
// residuals combine to the shortest vector, and goes on from there.
#pragma once

#include "relaxation/semidefinite/lapack.hpp"
#include "relaxation/semidefinite/team.hpp"

namespace rainbow {

class Anderson {
 public:
  Anderson(std::size_t size, const Lapack& lapack, Team& team);

  // For when the iteration has changed.
  void forget() { known_ = 0, has_last_ = false; }

  // Moves `point` on. If its residual shows that the last move did harm, it becomes the plain step from the point
  // before.
  void advance(std::vector<double>& point, const std::vector<double>& residual, double residual_norm);

 private:
  void remember(const std::vector<double>& point, const std::vector<double>& residual);
  [[nodiscard]] std::vector<double> best_combination() const;

  const Lapack& lapack_;
  Team& team_;
  // Differences between consecutive points. Single precision halves the memory that each step reads.
  std::vector<std::vector<float>> step_changes_;  // of v + r
  std::vector<std::vector<float>> residual_changes_;
  Matrix products_;  // of those with each other
  std::vector<double> with_residual_;
  std::vector<double> last_step_;
  std::vector<double> last_residual_;
  double last_norm_ = 0;
  std::size_t known_ = 0;  // differences since the last forgetting
  bool has_last_ = false;
};

}  // namespace rainbow
