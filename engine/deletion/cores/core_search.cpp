#include "deletion/cores/core_search.hpp"

#include "deletion/pairs/clique_partition.hpp"

namespace rainbow {
namespace {

// Small cores make small totalizers, and easier calls later. A core is shrunk by trying it without each literal, for
// this long, unless it is so large that this would be quadratic.
constexpr Work effort_to_drop_a_literal = 300 * microsecond;
constexpr std::size_t largest_shrunk_core = 300;

Literal literal_of(std::uint32_t element) { return static_cast<Literal>(element) + 1; }

}  // namespace

CoreSearch::CoreSearch(const SetSystem& system, const Context& context)
    : system_(system), context_(context), solver_(context), totalizers_(solver_) {
  for (std::uint32_t element = 0; element < system.element_count(); ++element)
    static_cast<void>(solver_.new_variable());
  charge_cliques();
}

// A cover holds all but one of a clique of pairs, which resolution is slow to see. So a clique is charged at once, and
// its cost literal says that all are taken.
void CoreSearch::charge_cliques() {
  SetSystem pairs(system_.element_count());
  for (std::uint32_t set = 0; set < system_.size(); ++set) {
    if (system_[set].size() == 2) pairs.add(system_[set]);
  }
  for (const std::vector<std::uint32_t>& clique : clique_partition(pairs, context_)) {
    lower_bound_ += std::ssize(clique) - 1;
    costs_.push_back(clique.size() == 1 ? literal_of(clique[0]) : solver_.new_variable());
    if (clique.size() == 1) continue;
    std::vector<Literal> clause = {costs_.back()};
    for (const std::uint32_t element : clique) clause.push_back(-literal_of(element));
    solver_.add_clause(clause);
  }
}

void CoreSearch::take_in_new_sets() {
  std::vector<Literal> clause;
  for (; sets_taken_in_ < system_.size(); ++sets_taken_in_) {
    context_.check_at(sets_taken_in_);
    clause.clear();
    for (const std::uint32_t element : system_[sets_taken_in_]) clause.push_back(literal_of(element));
    solver_.add_clause(clause);
  }
}

std::vector<Literal> CoreSearch::blamed_among(std::span<const Literal> literals) const {
  std::vector<Literal> core;
  std::ranges::copy_if(literals, std::back_inserter(core), [&](Literal literal) { return solver_.blames(literal); });
  // Taking every element satisfies the clauses, so they alone are never to blame.
  assert(!core.empty());
  return core;
}

std::vector<Literal> CoreSearch::shrunk(std::vector<Literal> core) {
  if (core.size() > largest_shrunk_core) return core;
  std::vector<Literal> others;
  for (const Literal literal : std::vector(core)) {
    others = core;
    if (core.size() == 1 || std::erase(others, literal) == 0) continue;
    if (solver_.solve_without(others, effort_to_drop_a_literal) == SatSolver::Answer::refuted)
      core = blamed_among(others);
  }
  return core;
}

void CoreSearch::charge(const std::vector<Literal>& core) {
  ++lower_bound_;
  context_.tally().add(Counter::cores, 1);
  solver_.add_clause(core);
  std::vector<Literal> sorted = core;
  std::ranges::sort(sorted);
  std::erase_if(costs_, [&](Literal literal) { return std::ranges::binary_search(sorted, literal); });
  for (const Literal literal : core) {
    if (literal >= std::ssize(counts_) || counts_[literal].at_least == 0) continue;
    postponed_.push_back({counts_[literal].totalizer, counts_[literal].at_least + 1});
  }
  if (core.size() > 1) postponed_.push_back({totalizers_.add(core), 2});
}

void CoreSearch::add_cost(Count count) {
  if (count.at_least > totalizers_.input_count(count.totalizer)) return;
  const Literal literal = totalizers_.at_least(count.totalizer, count.at_least);
  counts_.resize(std::max<std::size_t>(counts_.size(), literal + 1));
  counts_[literal] = count;
  costs_.push_back(literal);
}

Cover CoreSearch::cover() const {
  Cover cover;
  for (std::uint32_t element = 0; element < system_.element_count(); ++element) {
    if (solver_.holds(literal_of(element))) cover.push_back(element);
  }
  return cover;
}

std::optional<Cover> CoreSearch::advance(Work& effort) {
  take_in_new_sets();
  for (; effort > 0; effort -= solver_.take_work()) {
    const SatSolver::Answer answer = solver_.solve_without(costs_, effort);
    if (answer == SatSolver::Answer::refuted) charge(shrunk(blamed_among(costs_)));
    if (answer != SatSolver::Answer::satisfied) continue;
    if (postponed_.empty()) {
      effort -= solver_.take_work();
      Cover smallest = cover();
      assert(std::ssize(smallest) == lower_bound_);
      return smallest;
    }
    for (const Count& count : std::exchange(postponed_, {})) add_cost(count);
  }
  return std::nullopt;
}

}  // namespace rainbow
