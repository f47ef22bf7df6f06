// The table of --budgets: kind, label and budget, with or without a header.
#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "core/settings.hpp"
#include "core/table_storage.hpp"
#include "io/decoding.hpp"
#include "io/guess/header_guess.hpp"
#include "io/guess/table_sample.hpp"
#include "io/label_text.hpp"
#include "io/table_preamble.hpp"
#include "io/window_rows.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

// The names of the three columns, as folded_name() spells them.
constexpr std::array<std::array<std::string_view, 4>, 3> budget_columns = {{
    {"kind", "type"},
    {"label", "name"},
    {"budget", "max", "limit", "capacity"},
}};
using BudgetPlaces = std::array<std::size_t, budget_columns.size()>;

// Nothing unless the row is a header.
std::optional<BudgetPlaces> places_in_header(SampleRow cells) {
  for (std::string& cell : cells) cell = folded_name(cell);
  BudgetPlaces places{};
  for (std::size_t column = 0; column < places.size(); ++column) {
    auto found = cells.end();
    for (const std::string_view name : budget_columns[column]) {
      if (found == cells.end() && !name.empty()) found = std::ranges::find(cells, name);
    }
    if (found == cells.end()) return std::nullopt;
    places[column] = found - cells.begin();
  }
  return places;
}

std::string kind_of_budget(const std::string& cell) {
  const std::string kind = lower_case(cell);
  return kind == "colour" ? "color" : kind;
}

bool is_kind_of_budget(const std::string& kind) {
  return kind == "color" || kind == "vertex" || kind == "u" || kind == "v";
}

// The delimiter, if the line is the header or a row of the table.
std::optional<char> opens_budgets(std::string_view line, const ReadOptions& options,
                                  const std::function<bool(const std::string&)>& is_kind) {
  for (const char delimiter : candidate_delimiters(options)) {
    const TableSample sample = take_sample(line, true, delimiter, options);
    if (sample.width() > 1 && (places_in_header(sample.rows[0]) || is_kind(sample.rows[0][0]))) return delimiter;
  }
  return std::nullopt;
}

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
    for (std::uint32_t color = 0; color < instance.color_count() && !instance.is_table(); ++color)
      ids_["color"].emplace(instance.label(ColorId{color}), color);
    for (std::uint32_t vertex = 0; vertex < instance.total_vertex_count(); ++vertex)
      ids_[instance.on_second_side(VertexId{vertex}) ? "v" : "u"].emplace(instance.label(VertexId{vertex}), vertex);
  }

  // Returns the warnings.
  std::vector<std::string> read(std::string_view text, const Context& context) {
    TextWindow window(open_memory_source(text, context));
    ReadOptions options;
    options.delimiter = skip_preamble(window).delimiter;
    const char delimiter = skip_titles(window, options);
    std::string scratch;
    for_each_row(window, delimiter, context, [&](std::span<const Field> fields, std::uint64_t line) {
      if (is_empty_row(fields) || is_comment_row(fields, budget_columns.size())) return;
      SampleRow cells;
      for (const Field& field : fields) cells.push_back(clean_text(field.value(scratch)));
      while (!cells.empty() && cells.back().empty()) cells.pop_back();
      if (!take_header(cells)) take_row(cells, line);
    });
    if (header_.empty() && given_.empty()) throw InputFault(0, "it is empty; expected rows of kind, label and budget");
    return warnings_;
  }

 private:
  struct Given {
    Budget budget;
    std::uint64_t line;
  };

  // Moves the window to the header or the first row, and returns the delimiter. Lines as full as a row are no titles.
  char skip_titles(TextWindow& window, const ReadOptions& options) {
    std::string_view text = window.text();
    for (std::size_t lines = 0; lines <= most_title_lines && !text.empty(); ++lines, text = after_first_line(text)) {
      const std::optional<char> delimiter = opens_budgets(first_line(text), options, [&](const std::string& cell) {
        return instance_.is_table() ? !families_named(cell).empty() : is_kind_of_budget(kind_of_budget(cell));
      });
      if (!delimiter) continue;
      if (lines == 0) return *delimiter;
      const auto has_header = places_in_header(take_sample(first_line(text), true, *delimiter, options).rows[0]);
      const TableSample title = take_sample(first_line(window.text()), true, *delimiter, options);
      if (!has_header && title.width() >= budget_columns.size() && !title.rows[0][2].empty()) return *delimiter;
      warnings_.push_back(fmt::format("line {}, {}, was skipped as a title", window.line(),
                                      excerpt(clean_text(first_line(window.text())))));
      for (std::size_t i = 0; i < lines; ++i) consume_line(window);
      return *delimiter;
    }
    const std::optional<TableSample> sample = best_sample(window.text(), true, options);
    return sample ? sample->delimiter : ',';
  }

  // It may come again, as in files that were joined.
  bool take_header(const SampleRow& cells) {
    if (!header_.empty() || !given_.empty()) return cells == header_;
    const std::optional<BudgetPlaces> places = places_in_header(cells);
    if (!places) return false;
    places_ = *places;
    header_ = cells;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (cells[column].empty() || std::ranges::count(places_, column) > 0) continue;
      if (folded_name(cells[column]) == "min") {
        lower_limit_place_ = column;
      } else {
        warnings_.push_back("the column " + excerpt(cells[column]) +
                            " went unused; only kind, label, budget and min count");
      }
    }
    return true;
  }

  // A lower end in the column `min` may stand beside an empty budget, which is then no upper one.
  [[nodiscard]] Budget budget_in(const SampleRow& cells, std::uint64_t line) const {
    const std::string& text = cells[places_[2]];
    const bool has_min = lower_limit_place_ < cells.size() && !cells[lower_limit_place_].empty();
    Budget budget{0, Budget::unlimited};
    try {
      if (!text.empty() || !has_min)
        budget = text.find("..") == std::string::npos ? Budget{0, budget_number(text, line)} : parse_budget(text);
    } catch (const Error& error) {
      throw InputFault::placed(error, line);
    }
    if (!has_min) return budget;
    const std::uint32_t min = budget_number(cells[lower_limit_place_], line);
    if (min > budget.max || (budget.min > 0 && budget.min != min))
      throw InputFault(line, fmt::format("the min {} contradicts the budget {}", min, excerpt(text)));
    return {min, budget.max};
  }

  void note_given(const std::string& kind, std::string_view label, Budget budget, std::uint64_t line) {
    const Given earlier = given_.try_emplace(fmt::format("{} {}", kind, label), Given{budget, line}).first->second;
    if (earlier.budget != budget)
      throw InputFault(line, fmt::format("the {} {} has the budget {} on line {}", kind, excerpt(label),
                                         to_text(earlier.budget), earlier.line));
  }

  void take_row(SampleRow cells, std::uint64_t line) {
    if (!header_.empty() && cells.size() > std::max(places_[0], places_[1]) && lower_limit_place_ < cells.size())
      cells.resize(std::max(cells.size(), header_.size()));
    if (cells.size() <= std::ranges::max(places_) || (header_.empty() && cells.size() > budget_columns.size()))
      throw InputFault(line,
                       fmt::format("expected the columns kind, label and budget, but found {} values", cells.size()));
    if (instance_.is_table() && !header_.empty() && cells.size() > header_.size())
      throw InputFault(
          line, "the row has more cells than the header; put a combination, such as \"paper,institute\", in quotes");
    std::string_view label = cells[places_[1]];
    if (label.starts_with('\'') && needs_formula_guard(label)) label.remove_prefix(1);
    instance_.is_table() ? take_limit(cells[places_[0]], label, budget_in(cells, line), line)
                         : take_for_graph(cells, label, line);
  }

  // Those of exactly that key, or else those that differ in letter case and spaces.
  [[nodiscard]] std::vector<const LimitFamily*> families_named(const std::string& kind) const {
    const auto plain = [](const std::string& text) {
      std::string folded = lower_case(text);
      std::erase(folded, ' ');
      return folded;
    };
    std::array<std::vector<const LimitFamily*>, 2> found;
    for (const LimitFamily& family : table_of(instance_)->families) {
      if (plain(family.kind) == plain(kind)) found[family.kind == kind ? 0 : 1].push_back(&family);
    }
    return found[found[0].empty() ? 1 : 0];
  }

  void take_limit(const std::string& kind, std::string_view label, Budget budget, std::uint64_t line) {
    const std::vector<const LimitFamily*> families = families_named(kind);
    if (families.empty()) {
      std::string kinds;
      for (const LimitFamily& family : table_of(instance_)->families)
        kinds += (kinds.empty() ? "; those are " : ", ") + excerpt(family.kind);
      throw InputFault(line, "the kind " + excerpt(kind) + " is no key of a " + setting("per") + kinds);
    }
    note_given(families[0]->kind, label, budget, line);
    for (const LimitFamily* family : families) {
      const auto [place, is_new] = limits_.try_emplace(family);
      for (std::uint32_t at = 0; is_new && at < family->labels.size(); ++at)
        place->second.emplace(instance_.limit(LimitId{family->first + at}).label, LimitId{family->first + at});
      const auto [first, end] = place->second.equal_range(std::string(label));
      if (first == end) throw InputFault(line, fmt::format("no row has the {} {}", family->kind, excerpt(label)));
      if (std::next(first) != end)
        throw InputFault(line, fmt::format("two combinations of {} are spelled {}", family->kind, excerpt(label)));
      problem_.limit_budgets[first->second] = budget;
    }
  }

  void take_for_graph(const SampleRow& cells, std::string_view label, std::uint64_t line) {
    const std::string kind = kind_of_budget(cells[places_[0]]);
    const bool side = kind == "u" || kind == "v";
    if (side && !instance_.two_sided())
      throw InputFault(line, fmt::format("the kind {} needs ", kind) + setting("two_sided", true) + "; use vertex");
    if (!is_kind_of_budget(kind))
      throw InputFault(line, fmt::format("the kind {} is not color or vertex, nor u or v", excerpt(cells[places_[0]])));
    const Budget budget = budget_in(cells, line);
    note_given(kind, label, budget, line);
    bool known = false;
    for (const auto& [group, ids] : ids_) {
      const auto id = ids.find(label);
      if (id == ids.end() || (group != kind && (kind != "vertex" || group == "color"))) continue;
      known = true;
      // A row for one side overrules a row for both.
      if (group == "color") {
        problem_.color_budgets[ColorId{id->second}] = budget.max;
        if (budget.min != problem_.range(ColorId{id->second}).min)
          problem_.color_mins[ColorId{id->second}] = budget.min;
      } else if (side || !given_.contains(fmt::format("{} {}", group, label))) {
        problem_.vertex_budgets[VertexId{id->second}] = budget.max;
        if (budget.min != problem_.vertex_min || problem_.vertex_mins.contains(VertexId{id->second}))
          problem_.vertex_mins[VertexId{id->second}] = budget.min;
      }
    }
    if (!known) throw InputFault(line, fmt::format("no edge has the {} {}", kind, excerpt(label)));
  }

  const Instance& instance_;
  Problem& problem_;
  std::map<std::string, std::unordered_map<std::string_view, std::uint32_t>> ids_;  // for color, u and v
  std::map<const LimitFamily*, std::unordered_multimap<std::string, LimitId>> limits_;
  std::unordered_map<std::string, Given> given_;
  BudgetPlaces places_ = {0, 1, 2};
  std::size_t lower_limit_place_ = SIZE_MAX;
  SampleRow header_;
  std::vector<std::string> warnings_;
};

Problem with_budgets(std::string_view text, const std::string& name, const Instance& instance, Problem problem,
                     const Limits& limits, std::vector<std::string>* warnings) {
  try {
    for (const std::string& warning : BudgetsReader(instance, problem).read(text, Context(limits))) {
      if (warnings != nullptr) warnings->push_back(name + ": " + warning);
    }
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(name));
  }
  return problem;
}

}  // namespace

Problem parse_budgets(std::string_view text, const std::string& name, const Instance& instance, Problem problem,
                      std::vector<std::string>* warnings) {
  return with_budgets(text, name, instance, std::move(problem), {}, warnings);
}

Problem read_budgets(const std::string& path, const Instance& instance, Problem problem, const Limits& limits,
                     std::vector<std::string>* warnings) {
  constexpr std::size_t most_bytes = std::size_t{1} << 32;
  return with_budgets(read_text_file(path, most_bytes, limits), path == "-" ? "standard input" : path, instance,
                      std::move(problem), limits, warnings);
}

}  // namespace rainbow
