// The formats that list sets: Knuth's DLX, hMETIS, CATS, and the OR-Library's set partitioning.
#include <fmt/format.h>

#include <algorithm>

#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/models/program.hpp"
#include "io/table_preamble.hpp"

namespace rainbow {
namespace {

using SetWords = std::span<const std::string_view>;

std::uint32_t add_numbered_choice(Program& program, Decimal weight, std::uint64_t line) {
  return program.add_choice(std::to_string(program.variables.size() + 1), weight, line);
}

// Numbered elements become constraints as they are mentioned, so a size that a file only states costs nothing.
void enter_element(Program& program, std::uint32_t choice, std::string_view word, const char* what, std::uint32_t first,
                   std::uint64_t end, double lower) {
  const std::uint32_t element = whole_number(word, what);
  if (element < first || element >= end)
    throw Error(fmt::format("{} is not {} from {} to {}, as the file has stated", element, what, first,
                            static_cast<std::int64_t>(end) - 1));
  const std::uint32_t number = program.constraint(std::to_string(element));
  program.constraints[number].lower = lower;
  program.constraints[number].upper = 1;
  program.enter(choice, number);
}

void expect_count(std::size_t found, std::uint64_t stated, const char* what) {
  if (found != stated) throw Error(fmt::format("the file states {} {}, but has {}", stated, what, found));
}

// The primary ones come first, and may have bounds, as in 2:3|name. A bar sets the secondary ones apart.
// Returns the number of the primary ones.
std::size_t take_dlx_items(Program& program, SetWords words) {
  std::size_t primary_items = 0;
  bool is_primary = true;
  for (std::string_view word : words) {
    if (word == "|") {
      if (!std::exchange(is_primary, false)) throw Error("the line of items has two bars");
      continue;
    }
    Program::Constraint bounds{"", is_primary ? 1.0 : 0.0, 1};
    if (const std::size_t bar = word.find('|'); bar != std::string_view::npos) {
      const std::string_view numbers = word.substr(0, bar);
      const std::size_t colon = numbers.find(':');
      bounds.lower = whole_number(numbers.substr(0, colon), "a bound");
      bounds.upper = whole_number(numbers.substr(colon + 1), "a bound");
      if (bounds.lower > bounds.upper) throw Error("the bounds " + excerpt(numbers) + " are the wrong way round");
      word.remove_prefix(bar + 1);
    }
    if (word.empty() || word.find_first_of(":|") != std::string_view::npos)
      throw Error("the name of an item must be there, and hold no colon or bar, unlike " + excerpt(word));
    if (program.constraint_numbers.contains(std::string(word)))
      throw Error("there are two items named " + excerpt(word));
    bounds.name = word;
    const std::uint32_t number = program.constraint(word);
    program.constraints[number] = bounds;
    primary_items += is_primary ? 1 : 0;
  }
  return primary_items;
}

// Dancing links reaches an option only through a primary item, so it never chooses one that has none.
void take_dlx_option(Program& program, SetWords words, std::size_t primary_items, std::uint64_t line) {
  bool has_primary_item = false;
  const std::uint32_t option = add_numbered_choice(program, {0, 0, false, false}, line);
  for (const std::string_view word : words) {
    if (word.starts_with('|')) {
      if (program.variables[option].weight.digits != 0) throw Error("the option has two costs");
      program.variables[option].weight = finite_weight(word.substr(1));
      program.minimizes = true;
      continue;
    }
    if (word.find(':') != std::string_view::npos)
      throw Error(excerpt(word) + " gives a secondary item a color, which is not taken");
    const auto item = program.constraint_numbers.find(std::string(word));
    if (item == program.constraint_numbers.end()) throw Error("the first line has no item named " + excerpt(word));
    program.enter(option, item->second);
    has_primary_item = has_primary_item || item->second < primary_items;
  }
  if (has_primary_item) return;
  program.variables[option].upper = 0;
  if (program.warnings.empty())
    program.warnings.emplace_back(
        fmt::format("options without a primary item are never chosen; the first is on line {}", line));
}

}  // namespace

Program parse_dlx(TextWindow& window, const Context& context) {
  Program program;
  program.format = "DLX";
  program.kind = "item";
  std::size_t primary_items = 0;
  for_each_line(window, context, [&](std::string_view text, std::uint64_t line) {
    const std::vector<std::string_view> words = words_of(text);
    if (words.empty() || words[0][0] == '|') return;
    if (!program.constraints.empty()) return take_dlx_option(program, words, primary_items, line);
    primary_items = take_dlx_items(program, words);
  });
  if (program.constraints.empty()) throw Error("there is no line of items");
  for (Program::Variable& option : program.variables) option.weight = program.minimizes ? option.weight : unit_weight;
  return program;
}

Program parse_hgr(TextWindow& window, const Context& context) {
  Program program;
  program.format = "hMETIS";
  program.kind = "vertex";
  std::vector<std::uint32_t> stated;  // edges, vertices, and which have weights
  std::uint32_t weighed_vertices = 0;
  for_each_line(window, context, [&](std::string_view text, std::uint64_t line) {
    std::vector<std::string_view> words = words_of(text);
    if (words.empty() || words[0][0] == '%') return;
    if (stated.empty()) {
      for (const std::string_view word : words) stated.push_back(whole_number(word, "a size"));
      if (stated.size() == 2) stated.push_back(0);
      if (stated.size() != 3 || stated[2] % 10 > 1 || stated[2] > 11)
        throw Error("expected the numbers of hyperedges and vertices, and perhaps 1, 10 or 11");
    } else if (program.variables.size() < stated[0]) {
      const bool has_weight = stated[2] % 10 == 1;
      const std::uint32_t edge = add_numbered_choice(program, has_weight ? finite_weight(words[0]) : unit_weight, line);
      words.erase(words.begin(), words.begin() + (has_weight ? 1 : 0));
      std::ranges::sort(words);
      words.erase(std::unique(words.begin(), words.end()), words.end());
      for (const std::string_view word : words)
        enter_element(program, edge, word, "a vertex", 1, stated[1] + std::uint64_t{1}, 0);
    } else if (stated[2] >= 10 && weighed_vertices < stated[1] && words.size() == 1) {
      const std::uint32_t vertex = program.constraint(std::to_string(++weighed_vertices));
      program.constraints[vertex].upper = whole_number(words[0], "the weight of a vertex");
    } else {
      throw Error("there are more lines than the first one states");
    }
  });
  if (stated.empty()) throw Error("it is empty; expected the numbers of hyperedges and vertices");
  expect_count(program.variables.size(), stated[0], "hyperedges");
  program.takes_vertex_budget = stated[2] < 10;
  if (stated[2] < 10) return program;
  expect_count(weighed_vertices, stated[1], "weights of vertices");
  program.warnings.emplace_back("the weights of the vertices were read as their budgets");
  return program;
}

Program parse_cats(TextWindow& window, const Context& context) {
  Program program;
  program.format = "CATS";
  program.kind = "good";
  std::uint64_t goods = 0;  // with the dummy ones, which make a bidder's bids exclude each other
  std::optional<std::uint32_t> bids;
  for_each_line(window, context, [&](std::string_view text, std::uint64_t line) {
    const std::vector<std::string_view> words = words_of(text.substr(0, text.find('%')));
    if (words.empty()) return;
    if (const std::string word = lower_case(words[0]);
        words.size() == 2 && (word == "goods" || word == "dummy" || word == "bids"))
      return word == "bids" ? void(bids = whole_number(words[1], "a count"))
                            : void(goods += whole_number(words[1], "a count"));
    if (words.size() < 3 || words.back() != "#")
      throw Error("expected the number of a bid, its price, its goods and #");
    const std::uint32_t bid = program.add_choice(std::string(words[0]), finite_weight(words[1]), line);
    for (const std::string_view word : SetWords(words).subspan(2, words.size() - 3))
      enter_element(program, bid, word, "a good", 0, goods, 0);
  });
  if (!bids) throw Error("no line states the number of bids");
  expect_count(program.variables.size(), *bids, "bids");
  return program;
}

// The numbers of rows and columns; and then of each column its cost, the number of its rows, and those.
Program parse_orlib(TextWindow& window, const Context& context) {
  Program program;
  program.format = "OR-Library";
  program.kind = "row";
  program.minimizes = true;
  std::vector<std::uint32_t> stated;
  std::optional<std::uint32_t> rows_left = 0;  // of the column at hand, once that is known
  for_each_line(window, context, [&](std::string_view text, std::uint64_t line) {
    for (const std::string_view word : words_of(text)) {
      if (stated.size() < 2) {
        stated.push_back(whole_number(word, "a size"));
      } else if (!rows_left) {
        rows_left = whole_number(word, "the number of a column's rows");
      } else if (*rows_left > 0) {
        enter_element(program, static_cast<std::uint32_t>(program.variables.size() - 1), word, "a row", 1,
                      stated[0] + std::uint64_t{1}, 1);
        --*rows_left;
      } else {
        add_numbered_choice(program, finite_weight(word), line);
        rows_left.reset();
      }
    }
  });
  if (stated.size() < 2 || rows_left != 0U) throw Error("it is cut short, or is not the OR-Library's set partitioning");
  expect_count(program.variables.size(), stated[1], "columns");
  // One row that no column covers says all there is to say.
  for (std::uint32_t row = 1, covered = program.constraints.size();
       covered < stated[0] && program.constraints.size() == covered; ++row) {
    const std::uint32_t number = program.constraint(std::to_string(row));
    program.constraints[number].lower = program.constraints[number].upper = 1;
  }
  return program;
}

}  // namespace rainbow
