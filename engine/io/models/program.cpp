#include "io/models/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "io/choices/table_parts.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/models/model_formats.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

// On the number of its variables that are 1. Nothing if no number will do.
std::optional<Budget> budget_of(const Program::Constraint& constraint) {
  const double lower = std::max(std::ceil(constraint.sign < 0 ? -constraint.upper : constraint.lower), 0.0);
  const double upper = std::floor(constraint.sign < 0 ? -constraint.lower : constraint.upper);
  if (lower > upper || lower > max_edges) return std::nullopt;
  return Budget{static_cast<std::uint32_t>(lower),
                upper > max_edges ? Budget::unlimited : static_cast<std::uint32_t>(upper)};
}

// Nothing if it is free to be 0 or 1.
std::optional<bool> fixed_value(const Program::Variable& variable, bool is_in_a_unit_row) {
  const auto refusal = [&](const std::string& cause) {
    return InputFault(variable.line, fmt::format("the variable {} {}, and only variables of 0 or 1 are taken",
                                                 excerpt(variable.name), cause));
  };
  const double lower = variable.is_integer ? std::ceil(variable.lower) : variable.lower;
  const double upper = variable.is_integer ? std::floor(variable.upper) : variable.upper;
  if (lower > upper) throw refusal("has no value within its bounds");
  if (lower == upper && (lower == 0 || lower == 1)) return lower == 1;
  if (!variable.is_integer) throw refusal("is continuous");
  if (lower < 0) throw refusal("may be negative");
  if (lower > 1 || (upper > 1 && !is_in_a_unit_row)) throw refusal("may be above 1");
  return lower == 1 ? std::optional(true) : std::nullopt;
}

std::string quoted_if_needed(const std::string& name) {
  std::string cell = needs_formula_guard(name) ? "'" : "";
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return name.find_first_of(",\"") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace

std::uint32_t Program::variable(std::string_view name, std::uint64_t line) {
  if (!variables.empty() && variables.back().name == name) return static_cast<std::uint32_t>(variables.size() - 1);
  const auto [place, is_new] = variable_numbers.try_emplace(std::string(name), variables.size());
  if (is_new) variables.push_back({std::string(name), line});
  return place->second;
}

std::uint32_t Program::constraint(std::string_view name) {
  const auto [place, is_new] = constraint_numbers.try_emplace(std::string(name), constraints.size());
  if (is_new) constraints.push_back({std::string(name)});
  return place->second;
}

std::uint32_t Program::add_choice(std::string name, Decimal weight, std::uint64_t line) {
  variables.push_back({std::move(name), line, weight, true, 0, 1});
  return static_cast<std::uint32_t>(variables.size() - 1);
}

void Program::enter(std::uint32_t of_variable, std::uint32_t in_constraint, double coefficient) {
  if (coefficient == 0) return;
  Constraint& own = constraints[in_constraint];
  if (own.sign == 0) own.sign = coefficient > 0 ? 1 : -1;
  if (coefficient != own.sign)
    throw Error(
        fmt::format("the constraint {} has the coefficient {} on {}; those of a constraint must be all 1 or all -1",
                    excerpt(own.name), coefficient, excerpt(variables[of_variable].name)));
  if (entries.size() == max_edges)
    throw Error(fmt::format("there are more coefficients than the limit of {}", max_edges));
  entries.emplace_back(of_variable, in_constraint);
}

Reading Program::as_table(const ReadOptions& options, const Context& context) {
  if (std::max(variables.size(), constraints.size()) > max_edges)
    throw Error(fmt::format("there are more variables or constraints than the limit of {}", max_edges));
  TableStorage table;
  table.is_model = true;
  LimitFamily& family = table.families.emplace_back(LimitFamily{kind, {}, 0, {}, {}, takes_vertex_budget});
  // One that cannot hold becomes a limit that needs a row and has none.
  std::vector<bool> can_hold;
  for (const Constraint& own : constraints) {
    const std::string label = clean_text(own.name);
    family.labels.push_back(label, inline_key(label));
    family.own_budgets.push_back(budget_of(own).value_or(Budget{1, 1}));
    can_hold.push_back(budget_of(own).has_value());
  }
  table.labeled_limits = table.limit_count = family.labels.size();

  std::ranges::sort(entries);
  if (const auto twice = std::ranges::adjacent_find(entries); twice != entries.end()) {
    const Variable& own = variables[twice->first];
    throw InputFault(own.line, fmt::format("{} comes twice in {}, and a row counts only once in a limit",
                                           excerpt(own.name), excerpt(constraints[twice->second].name)));
  }
  Reading reading{{}, {{format, false, {}, variables.size()}, {}}, {.minimize = minimizes}};
  reading.findings.report.diagnostics = warnings;
  WholeRows& rows = reading.findings.rows;
  rows.header = "name,weight";
  const auto graph = std::make_shared<GraphStorage>();
  Buffer<Decimal> weights;
  auto entry = entries.begin();
  for (std::uint32_t number = 0; number < variables.size(); ++number) {
    context.check_at(number);
    const Variable& own = variables[number];
    bool is_in_a_unit_row = false;
    for (; entry != entries.end() && entry->first == number; ++entry) {
      is_in_a_unit_row = is_in_a_unit_row || family.own_budgets[entry->second].max <= 1;
      if (can_hold[entry->second]) table.entries.push_back(entry->second);
    }
    table.entry_start.push_back(static_cast<std::uint32_t>(table.entries.size()));
    if (const std::optional<bool> value = fixed_value(own, is_in_a_unit_row))
      reading.problem.fixed.emplace(EdgeId{number}, *value);
    weights.push_back(own.weight);
    const std::string label = clean_text(own.name);
    graph->color_labels.push_back(label, inline_key(label));
    if (options.keep_rows)
      rows.ends.push_back(
          rows.text.append(quoted_if_needed(label) + "," + format_weight(own.weight.digits, own.weight.decimals))
              .size());
  }
  color_each_edge(table, *graph, context);
  reading.instance =
      finished_table(std::move(table), graph, std::move(weights), options.round, BuildTasks(context, variables.size()));
  return reading;
}

void for_each_line(TextWindow& window, const Context& context,
                   const std::function<void(std::string_view, std::uint64_t)>& take) {
  for (bool is_last = false; !is_last;) {
    is_last = window.is_last();
    std::uint64_t line = window.line();
    try {
      for (std::string_view text = window.text(); !text.empty(); text = after_first_line(text), ++line) {
        context.check_at(line);
        take(first_line(text), line);
      }
    } catch (const Error& error) {
      throw InputFault::placed(error, line);
    }
    window.consume(window.text().size(), line - window.line());
    context.check();
    if (!is_last) window.extend();
  }
}

double real_number(std::string_view word, const char* what) {
  constexpr double infinite = 1e20;
  if (is_infinity(word)) return word[0] == '-' ? -HUGE_VAL : HUGE_VAL;
  const std::optional<double> number = parse_double(word.substr(word.starts_with('+') ? 1 : 0));
  if (!number) throw Error(fmt::format("expected {}, but found {}", what, excerpt(word)));
  return std::abs(*number) >= infinite ? std::copysign(HUGE_VAL, *number) : *number;
}

std::uint32_t whole_number(std::string_view word, const char* what) {
  const std::optional<std::uint32_t> number = parse_number<std::uint32_t>(word);
  if (!number || *number > max_edges)
    throw Error(fmt::format("expected {}, a whole number up to {}, but found {}", what, max_edges, excerpt(word)));
  return *number;
}

Decimal finite_weight(std::string_view word) {
  if (is_infinity(word)) throw Error("a weight of a model must be finite");
  return parse_weight(word);
}

Reading read_model(TextWindow& window, const ReadOptions& options, const Context& context) {
  if (!options.columns.empty() || options.two_sided || options.uncolored)
    throw Error(std::string("a model in the format ") + name(options.format) + " has no columns or sides to choose");
  constexpr std::array parsers = {parse_mps, parse_lp, parse_dlx, parse_hgr, parse_cats, parse_orlib};
  return parsers
      .at(static_cast<std::size_t>(options.format) - static_cast<std::size_t>(InputFormat::mps))(window, context)
      .as_table(options, context);
}

}  // namespace rainbow
