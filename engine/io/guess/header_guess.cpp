#include "io/guess/header_guess.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <unordered_map>

#include "io/label_text.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

constexpr std::array<std::string_view, 4> role_names = {
    " u source src from node1 vertex1 ",
    " v target dst dest destination to node2 vertex2 ",
    " color colour label layer ",
    " weight weights w ",
};

// Words that often name a column, though they do not say which role it has.
constexpr std::string_view column_words =
    " actor airline airport away category channel city class col column cost count date day edge employee end endpoint"
    " first group head home id item job key kind left line machine name node object origin person player predicate"
    " project receiver relation right room round route row score second sender shift slot start station student"
    " subject symbol tail task teacher team time timeslot type user value vertex week worker ";

bool is_listed(std::string_view list, const std::string& word) {
  return list.find(' ' + word + ' ') != std::string_view::npos;
}

bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }

bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_ascii_digit); }

// Whether the rows below the first hold numbers in a column, or dates or numbered labels, while the first does not.
bool stands_above_numbers(const std::vector<SampleRow>& rows, std::size_t column) {
  std::size_t values = 0;
  std::size_t numbers = 0;
  for (const SampleRow& row : std::span(rows).subspan(1)) {
    if (column >= row.size() || row[column].empty() || is_infinity(row[column])) continue;
    if (!has_digit(row[column])) return false;
    ++values;
    if (is_number(row[column])) ++numbers;
  }
  const std::string& top = rows.front()[column];
  return !top.empty() && ((values > 0 && numbers == values) || (values > 1 && !has_digit(top)));
}

// What R, pandas, Polars, Spark, DuckDB, MATLAB, Arrow and spreadsheets put before the number of a column.
constexpr std::string_view numbering_prefixes = " v x c f col column field var unnamed ";

// The word before the numbers, if the names count up from 0 or 1. An index may stand before them, without a name.
std::optional<std::string> numbering_prefix(std::span<const std::string> names) {
  if (names.size() > 1 && names[0].empty()) names = names.subspan(1);
  while (names.size() > 1 && names.back().empty()) names = names.first(names.size() - 1);
  std::string prefix = folded_name(names[0]);
  if (names.size() < 2 || !(prefix.ends_with('0') || prefix.ends_with('1'))) return std::nullopt;
  const std::size_t start = prefix.ends_with('1') ? 1 : 0;
  prefix.pop_back();
  if (!prefix.empty() && !is_listed(numbering_prefixes, prefix)) return std::nullopt;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string number = std::to_string(start + i);
    if ((prefix.empty() ? names[i] : folded_name(names[i])) != prefix + number) return std::nullopt;
  }
  return prefix;
}

// Names such as x1 or 0 may be labels too. They are not if a column below has nothing that is made in the same way.
std::optional<HeaderGuess> guess_numbered_header(const std::vector<SampleRow>& rows) {
  const SampleRow& first = rows.front();
  const std::optional<std::string> prefix = numbering_prefix(first);
  if (!prefix) return std::nullopt;
  if (first[0].empty()) return HeaderGuess::numbered;
  const auto is_alike = [&](const std::string& value) {
    const std::string folded = folded_name(value);
    return folded.starts_with(*prefix) && folded.size() > prefix->size() &&
           std::ranges::all_of(folded.substr(prefix->size()), is_ascii_digit);
  };
  const std::span<const SampleRow> below = std::span(rows).subspan(1);
  for (std::size_t column = 0; column < first.size() && !below.empty(); ++column) {
    const auto has_alike = [&](const SampleRow& row) { return column < row.size() && is_alike(row[column]); };
    if (!first[column].empty() && std::ranges::none_of(below, has_alike)) return HeaderGuess::numbered;
  }
  if (prefix->empty()) return first[0] == "0" ? HeaderGuess::counting : HeaderGuess::data;
  return below.empty() && first[0].starts_with('V') ? std::optional(HeaderGuess::numbered) : std::nullopt;
}

}  // namespace

bool is_column_word(std::string_view name) {
  if (role_of_name(name)) return true;
  std::string word = folded_name(name.substr(0, name.find_first_of(" _")));
  if (word.ends_with('1') || word.ends_with('2')) word.pop_back();
  return is_listed(column_words, word);
}

bool is_relation_name(std::string_view name) {
  return is_listed(" predicate relation relationship rel property interaction p r ", folded_name(name));
}

std::string folded_name(std::string_view name) {
  std::string folded;
  for (const char c : lower_case(name)) {
    if ((c >= 'a' && c <= 'z') || is_ascii_digit(c) || static_cast<unsigned char>(c) >= 0x80) {
      folded += c;
    }
  }
  return folded;
}

std::optional<std::size_t> role_of_name(std::string_view name) {
  const std::string folded = folded_name(name);
  for (std::size_t role = 0; role < role_names.size(); ++role) {
    if (is_listed(role_names[role], folded)) return role;
  }
  return std::nullopt;
}

HeaderGuess guess_header(const std::vector<SampleRow>& rows) {
  const SampleRow& first = rows.front();
  if (const auto guess = guess_numbered_header(rows)) return *guess;
  if (std::ranges::any_of(first, is_number)) return HeaderGuess::data;

  std::unordered_map<std::string_view, std::size_t> mentions;  // below the first
  for (const SampleRow& row : std::span(rows).subspan(1)) {
    for (const std::string& value : row) ++mentions[value];
  }
  mentions.erase("");
  // Labels return; the names of columns do not.
  if (std::ranges::any_of(first, [&](const std::string& value) { return mentions.contains(value); })) {
    return HeaderGuess::data;
  }

  // Words of one letter, and words in columns of numbered labels such as "worker1", are as likely to be data.
  std::size_t words = 0;
  for (std::size_t column = 0; column < first.size(); ++column) {
    if (stands_above_numbers(rows, column)) return HeaderGuess::header;
    const std::string& name = first[column];
    const bool numbered =
        has_digit(name) && (rows.size() == 1 || column >= rows[1].size() || has_digit(rows[1][column]));
    if (name.size() > 1 && !numbered && is_column_word(name)) ++words;
  }
  const std::string last = folded_name(first.back());
  if (words >= 2 || last == "color" || last == "colour") return HeaderGuess::header;

  const auto returns = [&](const SampleRow& row) {
    return std::ranges::any_of(row, [&](const std::string& value) { return mentions[value] > 1; });
  };
  constexpr std::size_t telling_rows = 8;
  return rows.size() >= telling_rows && std::all_of(rows.begin() + 1, rows.end(), returns) ? HeaderGuess::doubtful
                                                                                           : HeaderGuess::data;
}

}  // namespace rainbow
