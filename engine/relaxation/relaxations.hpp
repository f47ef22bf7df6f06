// The relaxations of a packing whose weights are positive. Each throws Stopped at a limit, and SolverFailure.
#pragma once

#include "relaxation/moment_program.hpp"

namespace rainbow {

// In the packing's weights.
struct Fractional {
  double value = 0;
  double accuracy = 0;
  std::vector<double> point;  // by item
};

// The natural LP, or with `cliques` that of all clique inequalities, which are separated lazily.
[[nodiscard]] Fractional linear_relaxation(const Packing& packing, bool cliques, const Budget& budget);

// The components of a packing, whose programs are built and solved apart.
class MomentRelaxation {
 public:
  MomentRelaxation(const Packing& packing, const Hierarchy& hierarchy, const Budget& budget);

  [[nodiscard]] bool fits() const { return fits(hierarchy_.level); }
  // Throws Error, naming the highest level that fits, unless this one does.
  void require_fit() const;
  [[nodiscard]] std::vector<MomentProgram> programs() const;
  [[nodiscard]] Fractional solve(const std::string& worker) const;

 private:
  [[nodiscard]] bool fits(unsigned level) const;

  std::uint32_t item_count_;
  Hierarchy hierarchy_;
  const Budget& budget_;
  double bytes_;
  std::vector<Packing> components_;
};

}  // namespace rainbow
