// CaDiCaL, with a cap on the work of each call.
#pragma once

#include <memory>
#include <span>

#include "core/steps.hpp"

struct CCaDiCaL;

namespace rainbow {

// A variable's number, which counts from 1, or its negative for "not".
using Literal = int;

class SatSolver {
 public:
  enum class Answer { satisfied, refuted, unknown };

  // Many short calls may each add clauses on any variable. One long search only goes on from call to call.
  enum class Use { many_calls, one_search };

  explicit SatSolver(const Context& context, Use use = Use::many_calls);
  SatSolver(const SatSolver&) = delete;
  SatSolver& operator=(const SatSolver&) = delete;
  ~SatSolver();

  [[nodiscard]] Literal new_variable() { return ++variables_; }
  void add_clause(std::span<const Literal> clause);

  // Whether the clauses can hold with all these literals false. What a call learns stays. May throw Stopped.
  [[nodiscard]] Answer solve_without(std::span<const Literal> literals, Work effort);
  // After `satisfied`.
  [[nodiscard]] bool holds(Literal literal) const;
  // After `refuted`: whether the refutation needs this literal to be false.
  [[nodiscard]] bool blames(Literal literal) const;

  // Since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  static int should_stop(void* state);
  static void count_conflict(void* state, int* learned);

  CCaDiCaL* solver_;
  const Context& context_;
  Literal variables_ = 0;
  std::int64_t entries_ = 0;  // of the clauses
  Work work_ = 0;
  Work stop_at_ = 0;
  Work work_a_poll_ = 0;
};

}  // namespace rainbow
