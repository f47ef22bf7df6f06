// An integer program as its file states it, until it is known to be one that we can solve.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/decimal.hpp"
#include "io/formats.hpp"

namespace rainbow {

struct Program {
  struct Variable {
    std::string name;
    std::uint64_t line;  // of its first mention
    Decimal weight = {0, 0, false, false};
    bool is_integer = false;
    double lower = 0;
    double upper = HUGE_VAL;
  };
  struct Constraint {
    std::string name;
    double lower = -HUGE_VAL;
    double upper = HUGE_VAL;
    int sign = 0;  // of its coefficients, once it has one
  };

  // Both return the number of the one with that name, which is added if it is new.
  std::uint32_t variable(std::string_view name, std::uint64_t line);
  std::uint32_t constraint(std::string_view name);
  // One of 0 or 1, whose name need not be looked up.
  std::uint32_t add_choice(std::string name, Decimal weight, std::uint64_t line);
  // Throws Error unless the coefficient is 0, or is 1 or -1 as the constraint's others are.
  void enter(std::uint32_t of_variable, std::uint32_t in_constraint, double coefficient = 1);

  // Throws InputFault about the first variable that may be other than 0 or 1.
  [[nodiscard]] Reading as_table(const ReadOptions& options, const Context& context);

  std::string format;               // for people
  std::string kind = "constraint";  // of its limits
  bool minimizes = false;
  bool takes_vertex_budget = false;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> entries;  // a variable and a constraint
  std::unordered_map<std::string, std::uint32_t> variable_numbers;
  std::unordered_map<std::string, std::uint32_t> constraint_numbers;
  std::vector<Diagnostic> warnings;
};

// Calls take(line, its number) for each. An Error that it throws becomes an InputFault on that line.
void for_each_line(TextWindow& window, const Context& context,
                   const std::function<void(std::string_view, std::uint64_t)>& take);

// Each throws Error, saying `what` was expected. A real number of 1e20 or more is infinite, as solvers take it.
[[nodiscard]] double real_number(std::string_view word, const char* what);
[[nodiscard]] std::uint32_t whole_number(std::string_view word, const char* what);
[[nodiscard]] Decimal finite_weight(std::string_view word);

// Each throws Error and Stopped.
[[nodiscard]] Program parse_mps(TextWindow& window, const Context& context);
[[nodiscard]] Program parse_lp(TextWindow& window, const Context& context);
[[nodiscard]] Program parse_dlx(TextWindow& window, const Context& context);
[[nodiscard]] Program parse_hgr(TextWindow& window, const Context& context);
[[nodiscard]] Program parse_cats(TextWindow& window, const Context& context);
[[nodiscard]] Program parse_orlib(TextWindow& window, const Context& context);

}  // namespace rainbow
