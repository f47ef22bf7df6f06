#include "relax/clp_model.hpp"

#include <algorithm>

#include <ClpEventHandler.hpp>
#include <cstdlib>

// LAPACK calls this on an illegal argument, and means it to be replaced. Its own prints through Fortran's runtime,
// which would bring libquadmath, under the LGPL, into a program that links LAPACK statically.
extern "C" [[gnu::weak, gnu::visibility("hidden")]] void xerbla_(const char* /*routine*/, const int* /*argument*/,
                                                                 std::size_t /*length*/) {
  std::abort();
}

namespace rainbow {
namespace {

// Clp's own codes.
constexpr int carry_on = -1;
constexpr int stopped_by_event = 5;
constexpr int always_perturb = 50;  // Packing LPs are highly degenerate.

class StopAtLimit final : public ClpEventHandler {
 public:
  explicit StopAtLimit(const Context& context) : context_(&context) {}
  int event(Event which) override {
    return which == endOfIteration && context_->exhausted() ? stopped_by_event : carry_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopAtLimit(*this); }

 private:
  const Context* context_;
};

// Clp's tolerances are absolute and its infeasibility costs finite, so costs are scaled down to this.
constexpr double greatest_cost_for_clp = 1000;

// Clp's working arrays and first factorization, as measured on large packings.
constexpr std::uint64_t bytes_to_solve_a_row = 270;
constexpr std::uint64_t bytes_to_solve_a_column = 120;

}  // namespace

ClpProgram::ClpProgram(const Context& context) : context_(context), handle_(Clp_newModel()) {
  Clp_setLogLevel(handle_, 0);
  Clp_scaling(handle_, 0);
  Clp_setPerturbation(handle_, always_perturb);
}

ClpProgram::~ClpProgram() { Clp_deleteModel(handle_); }

void ClpProgram::make_room(std::size_t rows, std::size_t columns) const {
  context_.make_room(bytes_to_solve_a_row * rows + bytes_to_solve_a_column * columns);
}

// Clp allocates all that it needs before the first iteration, which is the first poll.
int ClpProgram::solve(int (*method)(Clp_Simplex*, int)) {
  make_room(Clp_numberRows(handle_), Clp_numberColumns(handle_));
  const StopAtLimit stop(context_);
  handle_->model_->passInEventHandler(&stop);
  method(handle_, 0);
  context_.tally().add(Counter::lp_iterations, Clp_numberIterations(handle_));
  context_.check();
  return Clp_numberIterations(handle_);
}

double ClpProgram::cost_unit(Weight heaviest) {
  return std::max(1.0, static_cast<double>(heaviest) / greatest_cost_for_clp);
}

}  // namespace rainbow
