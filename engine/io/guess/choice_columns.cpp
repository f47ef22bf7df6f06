#include "io/guess/choice_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/settings.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"

namespace rainbow {
namespace {

struct KeyedBudget {
  std::string key;  // empty if there is none
  Budget budget;
};

KeyedBudget parse_rule(const char* option, const std::string& text) {
  const std::size_t equals = text.rfind('=');
  const bool is_per = std::string_view(option) == "per";
  const auto refusal = [&](const Diagnostic& cause) {
    return Error(setting(option) + " " + excerpt(text) + ": " + cause);
  };
  if (equals == 0 || (is_per && equals == std::string::npos))
    throw refusal(is_per ? "expected KEY=RANGE, such as paper=3 or reviewer=2..8"
                         : "expected N or KEY=N, such as driver=1");
  KeyedBudget rule{equals == std::string::npos ? "" : clean_text(text.substr(0, equals)), {}};
  try {
    rule.budget = parse_budget(std::string_view(text).substr(equals + 1));
  } catch (const Error& error) {
    throw refusal(error.diagnostic());
  }
  if (!is_per && (rule.budget.min > 0 || rule.budget.max == Budget::unlimited))
    throw refusal("it takes only an upper limit");
  return rule;
}

std::vector<std::string> split_at(std::string_view text, char mark) {
  std::vector<std::string> parts;
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = text.find(mark, start);
    parts.push_back(clean_text(text.substr(start, end - start)));
  }
  return parts;
}

// A column's own name may hold the marks that join columns.
TableKey key_for(const std::string& text, const SampleRow& row, bool is_header) {
  const auto parts_of = [&](const std::string& whole, char mark) {
    return is_header && std::ranges::count(row, whole) > 0 ? std::vector{whole} : split_at(whole, mark);
  };
  TableKey key{text, {}};
  if (text.empty()) return key;
  for (const std::string& pool : parts_of(text, ',')) {
    key.pools.emplace_back();
    for (const std::string& column : parts_of(pool, '+'))
      key.pools.back().push_back(column_for(column, row, is_header));
  }
  return key;
}

}  // namespace

void check_choice_options(const ReadOptions& options) {
  for (const std::string& rule : options.per) static_cast<void>(parse_rule("per", rule));
  for (const std::string& rule : options.at_once) static_cast<void>(parse_rule("at_once", rule));
  for (const std::string& pair : options.during) {
    if (parse_list(pair).size() != 2)
      throw Error(setting("during") + " " + excerpt(pair) + ": expected two columns, START,END");
  }
  if (options.during.empty() != options.at_once.empty())
    throw Error(options.during.empty() ? setting("at_once") + " needs " + setting("during") + " START,END"
                                       : setting("during") + " needs " + setting("at_once") + " [KEY=]N");
  if (options.during.size() > 1 && options.during.size() != options.at_once.size())
    throw Error("give one " + setting("during") + ", or one for each " + setting("at_once"));
  const Diagnostic choices = setting("per") + ", " + setting("at_once") + " or " + setting("color");
  if (!options.asks_for_choices()) {
    if (!options.split.empty()) throw Error(setting("split") + " needs " + choices);
    if (!options.weight.empty())
      throw Error(setting("weight") + " needs " + choices + "; the weight of a graph is the fourth of " +
                  setting("columns"));
    return;
  }
  if (!options.columns.empty() || options.two_sided || options.uncolored)
    throw Error((options.two_sided   ? setting("two_sided", true)
                 : options.uncolored ? setting("uncolored", true)
                                     : setting("columns")) +
                " belongs to a graph, and with " + choices + " each row is a choice");
  if (options.format != InputFormat::automatic && options.format != InputFormat::table)
    throw Error(choices + " needs a table, and not " + setting("format", name(options.format)));
}

std::size_t column_for(const std::string& given, const SampleRow& first_row, bool is_header) {
  const std::optional<std::size_t> number = parse_number<std::size_t>(given);
  if (number && *number >= 1 && *number <= first_row.size()) return *number - 1;
  const std::vector<std::size_t> named =
      is_header && !given.empty() ? columns_named(first_row, given) : std::vector<std::size_t>();
  if (named.size() == 1) return named[0];
  const std::string cause = named.size() > 1 ? "several columns are named "
                            : number         ? "there is no column "
                            : is_header      ? "no column is named "
                                             : "without a header, columns go by position, and not by a name such as ";
  throw Error(cause + excerpt(given) + "; " + columns_found(first_row));
}

TableShape shape_for(const SampleRow& first_row, bool is_header, const ReadOptions& options) {
  TableShape shape{first_row};
  for (std::size_t column = 0; column < first_row.size(); ++column) {
    if (!is_header || first_row[column].empty()) shape.names[column] = std::to_string(column + 1);
  }
  const auto column = [&](const std::string& given) {
    return given.empty() ? std::nullopt : std::optional(column_for(given, first_row, is_header));
  };
  for (const std::string& text : options.per) {
    const auto [key, budget] = parse_rule("per", text);
    shape.per.push_back({key_for(key, first_row, is_header), budget});
  }
  for (std::size_t rule = 0; rule < options.at_once.size(); ++rule) {
    const auto [key, budget] = parse_rule("at_once", options.at_once[rule]);
    const std::vector<std::string> ends = parse_list(options.during[options.during.size() == 1 ? 0 : rule]);
    shape.at_once.push_back({key_for(key, first_row, is_header), budget.max, column_for(ends[0], first_row, is_header),
                             column_for(ends[1], first_row, is_header)});
  }
  for (const std::string& given : options.split) shape.split.push_back(column_for(given, first_row, is_header));
  shape.color = column(options.color);
  shape.weight = column(options.weight);
  shape.fixed = column(options.fixed);
  shape.costs = options.keep_least;
  shape.skip_incomplete = options.skip_incomplete;
  shape.round = options.round;
  return shape;
}

bool names_a_column(const ReadOptions& options) {
  const auto has_name = [](const std::string& text) {
    return text.find_first_not_of("0123456789,+=. ") != std::string::npos;
  };
  return std::ranges::any_of(std::array{&options.per, &options.at_once, &options.during, &options.split},
                             [&](const auto* texts) { return std::ranges::any_of(*texts, has_name); }) ||
         has_name(options.color) || has_name(options.weight) || has_name(options.fixed);
}

bool has_names_of_choices(const SampleRow& row, const ReadOptions& options) {
  try {
    return names_a_column(options) && !shape_for(row, true, options).names.empty();
  } catch (const Error&) {
    return false;
  }
}

Budget parse_budget(std::string_view text) {
  const std::size_t dots = text.find("..");
  const auto number = [&](std::string_view part, std::uint32_t if_empty) {
    const std::string digits = clean_text(part);
    const std::optional<std::uint32_t> value = digits.empty() && dots != std::string_view::npos && text.size() > 2
                                                   ? if_empty
                                                   : parse_number<std::uint32_t>(digits);
    if (!value)
      throw Error(fmt::format(
          "{} is not a range; write N for at most N, M..N, or M.. for at least M, with whole numbers up to {}",
          excerpt(text), Budget::unlimited));
    return *value;
  };
  if (dots == std::string_view::npos) return {0, number(text, 0)};
  const Budget budget{number(text.substr(0, dots), 0), number(text.substr(dots + 2), Budget::unlimited)};
  if (budget.min > budget.max)
    throw Error(fmt::format("the range {} is empty, since {} is above {}", excerpt(text), budget.min, budget.max));
  return budget;
}

}  // namespace rainbow
