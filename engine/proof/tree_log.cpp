#include "proof/tree_log.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <memory>

namespace rainbow {

struct Split {
  std::array<ConstraintNumber, 2> assumptions{};  // dropped, taken
  std::array<ConstraintNumber, 2> contradictions{};
  std::atomic<int> open = 2;
};

namespace {

// An inequality whose limit leaves the items no choice.
Inequality inequality_of(const Decision& decision) {
  Inequality inequality{{}, {}, 0, decision.step, decision.split && decision.fixed[0].taken};
  for (const auto [item, taken] : decision.fixed) {
    inequality.items.push_back(item);
    inequality.coefficients.push_back(taken ? -1 : 1);
    inequality.limit -= taken ? 1 : 0;
  }
  return inequality;
}

}  // namespace

Reason TreeLog::finish() const {
  return as_reason({frame_, Sum(*frame_).discharge(goal_, contradiction_, no_solution)});
}

// Adds to the sum what fixed each item, at no cost to the slack. A full row is added until none of its other items
// gains. That charges the taken items, but the decisions that took them pay it back.
void NodeLog::add_path(const Domain& domain, const Decision* last) {
  for (std::uint32_t row = 1; row < domain.model().row_end; ++row) {
    if (domain.room(row) > 0) continue;
    Exact gain = 0;
    for (const std::uint32_t item : domain.rows()[row])
      gain = domain.is_taken(item) ? gain : std::max(gain, -sum_.coefficient(item));
    sum_.add(frame_.constraints[row], gain);
  }
  for (const Decision* decision = last; decision != nullptr; decision = decision->earlier.get()) {
    Exact needed = 0;
    for (const auto [item, taken] : decision->fixed)
      needed = std::max(needed, taken ? sum_.coefficient(item) : -sum_.coefficient(item));
    if (needed > 0) sum_.add(inequality_of(*decision), needed);
  }
}

// Writes the sum as the node's contradiction, and joins every split that this completes.
void NodeLog::close(const Path& path) {
  ConstraintNumber contradiction = sum_.contradiction();
  for (const Decision* decision = path.get(); decision != nullptr; decision = decision->earlier.get()) {
    if (!decision->split) continue;
    Split& split = *decision->split;
    split.contradictions[decision->fixed[0].taken ? 1 : 0] = contradiction;
    if (--split.open > 0) return;
    contradiction = sum_.join(split.contradictions, split.assumptions);
  }
  tree_.contradiction_ = contradiction;
}

void NodeLog::close_by_duals(const Domain& domain, const Path& path, const Duals& duals) {
  Multipliers(domain.model(), tree_.cuts_, duals).add_up(frame_, tree_.goal_, sum_);
  add_path(domain, path.get());
  close(path);
}

void NodeLog::close_by_broken_row(const Domain& domain, const Path& path) {
  sum_.clear();
  sum_.add(frame_.constraints[domain.broken_row()], domain.room(domain.broken_row()) < 0 ? 1 : -1);
  add_path(domain, path.get());
  close(path);
}

void NodeLog::derive(const Domain& domain, Decision& decision, const Duals& duals) {
  Multipliers(domain.model(), tree_.cuts_, duals).add_up(frame_, tree_.goal_, sum_);
  add_path(domain, decision.earlier.get());
  Inequality fixing = inequality_of(decision);
  [[maybe_unused]] const Weight limit = fixing.limit;
  sum_.derive(fixing, std::max<Exact>(sum_.slack(), 0) + 1);
  assert(fixing.limit <= limit);
  decision.step = fixing.number;
}

void NodeLog::split(Decision& dropping, Decision& taking) {
  dropping.split = taking.split = std::make_shared<Split>();
  for (Decision* decision : {&dropping, &taking}) {
    Inequality assumption = inequality_of(*decision);
    sum_.assume(assumption);
    decision->step = decision->split->assumptions[decision == &taking ? 1 : 0] = assumption.number;
  }
}

}  // namespace rainbow
