// A study as a contest: which configuration was given which problem, and how it did.
#pragma once

#include <cmath>

#include "bench/report/study.hpp"

namespace rainbow::bench::report {

// An instance, the way it is read, and the question asked of it.
struct Problem {
  std::string label;
  double fastest = HUGE_VAL;  // of all contenders' solving_seconds()
};

struct Contender {
  std::string label;
  std::string solver;
  std::map<std::string, const Cell*> cells;  // by the key of the problem
  std::size_t solved = 0;
  double log_seconds = 0;  // the sum over those solved

  [[nodiscard]] const Cell* cell_for(const std::string& problem) const {
    const auto found = cells.find(problem);
    return found == cells.end() ? nullptr : found->second;
  }
};

struct Field {
  std::map<std::string, Problem> problems;  // by a key that sorts naturally
  std::vector<Contender> contenders;        // in the natural order of their labels
};

[[nodiscard]] Field field_of(const Study& study);

// The median time; or infinity unless most repetitions gave the proof that was asked for.
[[nodiscard]] double solving_seconds(const Cell& cell);

// Those that solved most first, and of equals the fastest.
[[nodiscard]] std::vector<const Contender*> by_merit(const Field& field);

}  // namespace rainbow::bench::report
