// The table of --budgets: kind, label and budget, with or without a header.
#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "io/decoding.hpp"
#include "io/label_text.hpp"
#include "io/row_scanner.hpp"
#include "io/table_sample.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

constexpr std::array<std::string_view, 3> budget_columns = {"kind", "label", "budget"};

// Other programs may write 3 as 3.0, 3,0 or 3e+00.
std::uint32_t budget_number(const std::string& text, std::uint64_t line) {
  std::string with_point = text;
  std::ranges::replace(with_point, ',', '.');
  const std::optional<double> number = parse_double(with_point);
  const bool may_be_thousands = with_point.ends_with(".000");
  if (!number || !(*number >= 0 && *number <= UINT32_MAX) || *number != std::floor(*number) || may_be_thousands)
    throw InputFault(line, fmt::format("the budget {} is not a whole number from 0 to {}", excerpt(text), UINT32_MAX));
  return static_cast<std::uint32_t>(*number);
}

class BudgetsReader {
 public:
  BudgetsReader(const Instance& instance, Problem& problem) : instance_(instance), problem_(problem) {
    for (std::uint32_t color = 0; color < instance.color_count(); ++color)
      ids_["color"].emplace(instance.label(ColorId{color}), color);
    for (std::uint32_t number = 0; number < instance.vertex_count(); ++number) {
      const VertexId vertex{number};
      const bool second = instance.two_sided() && instance.edge(instance.incidences(vertex)[0].edge).v == vertex;
      ids_[second ? "v" : "u"].emplace(instance.label(vertex), number);
    }
  }

  void read(std::string_view text) {
    // Excel may name the delimiter on a line of its own.
    const bool named = text.starts_with("sep=") && text.size() > 4;
    RowScanner scanner(text, named ? text[4] : delimiter_of(text), true);
    if (named) scanner.next();
    std::string scratch;
    for (bool first = true; scanner.next();) {
      if (is_empty_row(scanner.fields()) || is_comment_row(scanner.fields(), budget_columns.size())) continue;
      std::vector<std::string> cells;
      for (const Field& field : scanner.fields()) cells.push_back(clean_text(field.value(scratch)));
      while (!cells.empty() && cells.back().empty()) cells.pop_back();
      if (!(std::exchange(first, false) && take_header(cells))) take_row(cells, scanner.row_line());
    }
    if (!has_header_ && given_.empty()) throw InputFault(0, "it is empty; expected rows of kind, label and budget");
  }

 private:
  struct Given {
    std::uint32_t budget;
    std::uint64_t line;
  };

  static char delimiter_of(std::string_view text) {
    const std::optional<TableSample> sample = best_sample(text, true, {});
    return sample ? sample->delimiter : ',';
  }

  bool take_header(std::vector<std::string> cells) {
    for (std::string& cell : cells) cell = lower_case(cell);
    std::array<std::size_t, 3> places{};
    for (std::size_t column = 0; column < places.size(); ++column) {
      places[column] = std::ranges::find(cells, budget_columns[column]) - cells.begin();
      if (places[column] == cells.size()) return false;
    }
    places_ = places;
    has_header_ = true;
    return true;
  }

  void take_row(const std::vector<std::string>& cells, std::uint64_t line) {
    if (cells.size() <= std::ranges::max(places_) || (!has_header_ && cells.size() > budget_columns.size()))
      throw InputFault(line,
                       fmt::format("expected the columns kind, label and budget, but found {} values", cells.size()));
    const std::string kind = lower_case(cells[places_[0]]);
    const bool side = kind == "u" || kind == "v";
    if (side && !instance_.two_sided())
      throw InputFault(line, fmt::format("the kind {} needs --two-sided; use vertex", kind));
    if (!side && kind != "color" && kind != "vertex")
      throw InputFault(line, fmt::format("the kind {} is not color or vertex, nor u or v", excerpt(cells[places_[0]])));
    std::string_view label = cells[places_[1]];
    if (label.starts_with('\'') && needs_formula_guard(label)) label.remove_prefix(1);
    const std::uint32_t budget = budget_number(cells[places_[2]], line);

    const Given earlier = given_.try_emplace(fmt::format("{} {}", kind, label), Given{budget, line}).first->second;
    if (earlier.budget != budget)
      throw InputFault(line, fmt::format("the {} {} has the budget {} on line {}", kind, excerpt(label), earlier.budget,
                                         earlier.line));
    bool known = false;
    for (const auto& [group, ids] : ids_) {
      const auto id = ids.find(label);
      if (id == ids.end() || (group != kind && (kind != "vertex" || group == "color"))) continue;
      known = true;
      // A row for one side overrules a row for both.
      if (group == "color") {
        problem_.color_budgets[ColorId{id->second}] = budget;
      } else if (side || !given_.contains(fmt::format("{} {}", group, label))) {
        problem_.vertex_budgets[VertexId{id->second}] = budget;
      }
    }
    if (!known) throw InputFault(line, fmt::format("no edge has the {} {}", kind, excerpt(label)));
  }

  const Instance& instance_;
  Problem& problem_;
  std::map<std::string, std::unordered_map<std::string_view, std::uint32_t>> ids_;  // for color, u and v
  std::unordered_map<std::string, Given> given_;
  std::array<std::size_t, 3> places_ = {0, 1, 2};
  bool has_header_ = false;
};

}  // namespace

Problem parse_budgets(std::string_view text, const std::string& name, const Instance& instance, Problem problem) {
  try {
    BudgetsReader(instance, problem).read(text);
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(name));
  }
  return problem;
}

Problem read_budgets(const std::string& path, const Instance& instance, Problem problem) {
  constexpr std::size_t most_bytes = std::size_t{1} << 32;
  return parse_budgets(read_text_file(path, most_bytes), path == "-" ? "standard input" : path, instance,
                       std::move(problem));
}

}  // namespace rainbow
