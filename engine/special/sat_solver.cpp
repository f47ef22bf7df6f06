#include "special/sat_solver.hpp"

#include <ccadical.h>

#include <limits>

namespace rainbow {
namespace {

// CaDiCaL counts no work that it would tell. But it shows each clause that it learns, and it asks whether to stop after
// every few decisions, at moments that no clock affects. What those cost grows with the clauses that a variable lies
// in.
constexpr Work work_a_conflict = 10 * microsecond;
constexpr Work work_a_learned_literal = 500;
constexpr int decisions_a_poll = 10;
constexpr Work least_work_a_poll = 2 * microsecond;
constexpr Work work_a_poll_and_occurrence = 60;
constexpr Work work_an_entry_added = 100;
constexpr Work work_a_variable_and_call = 10;

// Its answers, as in the SAT competitions.
constexpr int satisfiable = 10;
constexpr int unsatisfiable = 20;

}  // namespace

SatSolver::SatSolver(const Context& context, Use use) : solver_(ccadical_init()), context_(context) {
  ccadical_set_option(solver_, "quiet", 1);
  // Try "false" first, which costs nothing.
  ccadical_set_option(solver_, "phase", 0);

  for (const char* option : {"elim", "lucky", "walk"})
    ccadical_set_option(solver_, option, use == Use::one_search ? 1 : 0);
  // From release 2.2 on it would make up variables, whose numbers we go on to use. Earlier ones ignore the name.
  ccadical_set_option(solver_, "factor", 0);
  ccadical_set_terminate(solver_, this, should_stop);
  ccadical_set_learn(solver_, this, std::numeric_limits<int>::max(), count_conflict);
}

SatSolver::~SatSolver() { ccadical_release(solver_); }

int SatSolver::should_stop(void* state) {
  auto& self = *static_cast<SatSolver*>(state);
  self.work_ += self.work_a_poll_;
  return self.work_ >= self.stop_at_ || self.context_.exhausted() ? 1 : 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): CaDiCaL fixes the signature.
void SatSolver::count_conflict(void* state, int* learned) {
  Work& work = static_cast<SatSolver*>(state)->work_;
  for (work += work_a_conflict; *learned != 0; ++learned) work += work_a_learned_literal;
}

void SatSolver::add_clause(std::span<const Literal> clause) {
  for (const Literal literal : clause) ccadical_add(solver_, literal);
  ccadical_add(solver_, 0);
  entries_ += std::ssize(clause);
  work_ += work_an_entry_added * std::ssize(clause);
}

SatSolver::Answer SatSolver::solve_without(std::span<const Literal> literals, Work effort) {
  for (const Literal literal : literals) ccadical_assume(solver_, -literal);
  work_a_poll_ = least_work_a_poll + work_a_poll_and_occurrence * entries_ / std::max(variables_, 1);
  work_ += work_a_variable_and_call * variables_;
  // Each call decides the variables afresh. It gets the time to do that twice, or it might never learn anything.
  stop_at_ = work_ + effort + 2 * work_a_poll_ * (2 + variables_ / decisions_a_poll);
  const int answer = ccadical_solve(solver_);
  context_.check();
  return answer == satisfiable ? Answer::satisfied : answer == unsatisfiable ? Answer::refuted : Answer::unknown;
}

bool SatSolver::holds(Literal literal) const { return ccadical_val(solver_, literal) > 0; }

bool SatSolver::blames(Literal literal) const { return ccadical_failed(solver_, -literal) != 0; }

}  // namespace rainbow
