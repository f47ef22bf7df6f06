#include "special/clause_learning.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <vector>

#include "special/sat_solver.hpp"

namespace rainbow {
namespace {

// Up to this length, "at most one" is a clause for each pair.
constexpr std::size_t longest_pairwise = 16;
// The counters may have so many variables for each entry, and there may be so many entries.
constexpr std::int64_t most_counters_an_entry = 8;
constexpr std::size_t most_entries = 2'000'000;
constexpr Work work_of_a_counter = 3 * microsecond;
constexpr Work first_effort = 20 * millisecond;

// Sinz's sequential counter.
void at_most(SatSolver& solver, const std::vector<Literal>& literals, std::size_t most) {
  if (most + 1 == literals.size()) {
    std::vector<Literal> clause;
    clause.reserve(literals.size());
    for (const Literal literal : literals) clause.push_back(-literal);
    return solver.add_clause(clause);
  }
  std::vector<Literal> reached;  // by count, from 1: so many of the literals so far hold
  for (std::size_t at = 0; at < literals.size() && most < literals.size(); ++at) {
    const Literal literal = literals[at];
    if (most == 0) {
      solver.add_clause(std::array{-literal});
    } else if (most == 1 && literals.size() <= longest_pairwise) {
      for (const Literal other : std::span(literals).first(at)) solver.add_clause(std::array{-literal, -other});
    } else {
      if (reached.size() == most) solver.add_clause(std::array{-literal, -reached.back()});
      std::vector<Literal> next(std::min(at + 1, most));
      for (std::size_t count = 0; count < next.size(); ++count) {
        next[count] = solver.new_variable();
        if (count < reached.size()) solver.add_clause(std::array{-reached[count], next[count]});
        count == 0 ? solver.add_clause(std::array{-literal, next[0]})
                   : solver.add_clause(std::array{-literal, -reached[count - 1], next[count]});
      }
      reached = std::move(next);
    }
  }
}

// The same counter with its implications turned around.
void at_least(SatSolver& solver, const std::vector<Literal>& literals, std::size_t least) {
  if (least == 1 || least > literals.size())
    return solver.add_clause(std::span(literals).first(least == 1 ? literals.size() : 0));
  std::vector<Literal> reached;
  for (const Literal literal : literals) {
    std::vector<Literal> next(std::min(reached.size() + 1, least));
    for (std::size_t count = 0; count < next.size(); ++count) {
      next[count] = solver.new_variable();
      // It was reached before, or this literal holds and one less was.
      std::vector<Literal> clause = {-next[count], literal};
      if (count < reached.size()) clause.push_back(reached[count]);
      solver.add_clause(clause);
      if (count == 0) continue;
      clause[1] = reached[count - 1];
      solver.add_clause(clause);
    }
    reached = std::move(next);
  }
  solver.add_clause(std::array{reached.back()});
}

std::int64_t counters_of(const Model& model, const RowIndex& rows) {
  std::int64_t counters = 0;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    const auto [min, max] = model.range(row);
    counters += std::ssize(rows[row]) * (std::int64_t{min} + (max < std::ssize(rows[row]) ? max : 0));
  }
  return counters;
}

}  // namespace

bool suits_clause_learning(const Model& model, const RowIndex& rows) {
  return model.entry_count() <= most_entries &&
         counters_of(model, rows) <= most_counters_an_entry * static_cast<std::int64_t>(model.entry_count());
}

Steps find_by_clause_learning(const Model& model, const Context& context, SatResult& result) {
  const RowIndex rows(model, context);
  // Writing the clauses cannot pause, so it pays in advance, and another method may finish first. Two counters for an
  // entry are those of "exactly one", which takes hardly any.
  co_yield work_of_a_counter* std::max<std::int64_t>(
      counters_of(model, rows) - 2 * static_cast<std::int64_t>(model.entry_count()), 0);
  SatSolver solver(context, SatSolver::Use::one_search);
  std::vector<Literal> variables(model.size());
  for (Literal& variable : variables) variable = solver.new_variable();
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    context.check();
    std::vector<Literal> literals;
    for (const std::uint32_t item : rows[row]) literals.push_back(variables[item]);
    at_most(solver, literals, model.range(row).max);
    if (model.range(row).min > 0) at_least(solver, literals, model.range(row).min);
  }
  SatSolver::Answer answer = SatSolver::Answer::unknown;
  // Each call begins with a restart and other chores, so the calls grow.
  for (Work spent = 0; answer == SatSolver::Answer::unknown;) {
    answer = solver.solve_without({}, std::max(first_effort, spent / 2));
    const Work work = solver.take_work();
    spent += work;
    if (answer == SatSolver::Answer::unknown) co_yield work;
  }
  result.finished = true;
  if (answer == SatSolver::Answer::refuted) co_return;
  ItemList items = all_items(model);
  std::erase_if(items, [&](std::uint32_t item) { return !solver.holds(variables[item]); });
  assert(is_solution(model, items));
  result.solution = std::move(items);
}

}  // namespace rainbow
