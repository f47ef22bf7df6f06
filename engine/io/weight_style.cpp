#include "io/weight_style.hpp"

#include <algorithm>

#include "core/settings.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

using namespace std::string_view_literals;

bool all_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

// The digits of a whole part such as 1,234,567, or nothing if it is not grouped so.
std::optional<std::string> ungrouped(std::string_view whole, std::string_view separator) {
  std::string digits;
  if (whole.starts_with('-') || whole.starts_with('+')) digits = whole[0];
  whole.remove_prefix(digits.size());
  const std::size_t first = whole.find(separator);
  if (first == 0 || first > 3 || whole[0] == '0' || !all_digits(whole.substr(0, first))) return std::nullopt;
  digits += whole.substr(0, first);
  for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(separator.size() + 3)) {
    if (!whole.starts_with(separator) || whole.size() < separator.size() + 3 ||
        !all_digits(whole.substr(separator.size(), 3)))
      return std::nullopt;
    digits += whole.substr(separator.size(), 3);
  }
  return digits;
}

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

}  // namespace

void WeightStyle::note(char mark, bool doubtful, std::string_view text, std::uint64_t line) {
  Example& example = first_[(mark == '.' ? point : comma) + (doubtful ? doubtful_point : 0)];
  if (example.line == 0) example = {line, std::string(text)};
}

Decimal WeightStyle::parse(std::string_view text, std::uint64_t line) {
  // Whole numbers, and plain decimals once the point is settled.
  const bool point_settled = given_ == '.' || (!given_ && first_[point].line != 0);
  const auto is_plain = [&](char c) { return (c >= '0' && c <= '9') || c == '-'; };
  const auto unusual = std::ranges::find_if_not(text, is_plain);
  if (unusual == text.end() || (point_settled && *unusual == '.' && std::all_of(unusual + 1, text.end(), is_plain)))
    return parse_weight(text);

  if (text.find_first_of("xX") != std::string_view::npos) return parse_weight(text);

  std::string number = text.starts_with("\u2212") ? std::string("-").append(text.substr(3)) : std::string(text);
  if (is_infinity(number)) return parse_weight(number);
  const std::size_t last = number.find_last_of(".,");
  const bool repeated = last != std::string::npos && number.find(number[last]) != last;
  const char mark = given_.value_or(last == std::string::npos ? '.'
                                    : repeated                ? other_mark(number[last])
                                                              : number[last]);
  const bool doubtful = last != std::string::npos && !repeated && ungrouped(number, number.substr(last, 1));

  const std::size_t split = std::min(number.find(mark), number.size());
  if (split < number.size()) number[split] = '.';
  const char other = other_mark(mark);
  for (const std::string_view separator :
       {std::string_view(&other, 1), " "sv, "'"sv, "\u00A0"sv, "\u202F"sv, "\u2019"sv}) {
    if (const auto digits = ungrouped(std::string_view(number).substr(0, split), separator)) {
      number.replace(0, split, *digits);
      break;
    }
  }
  if (!is_number(number)) {
    throw Error("the weight " + excerpt(text) + " is not a number such as 3, " +
                (mark == ',' && given_ ? "2,5" : "2.5") + " or 1e3");
  }
  if (!given_ && last != std::string::npos) note(mark, doubtful, text, line);
  return parse_weight(number);
}

void WeightStyle::append(const WeightStyle& later, std::uint64_t lines_before) {
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    if (first_[kind].line == 0 && later.first_[kind].line != 0)
      first_[kind] = {lines_before + later.first_[kind].line, later.first_[kind].text};
  }
}

void WeightStyle::check(char delimiter) const {
  const auto seen = [&](Kind kind) { return first_[kind].line != 0; };
  const auto refuse_doubt = [&](Kind kind) {
    const auto set = [](char mark) { return [mark](ReadOptions& options) { options.decimal_mark = mark; }; };
    throw InputFault(first_[kind].line,
                     "the weight " + excerpt(first_[kind].text) + " could have a decimal mark or a mark of thousands",
                     {{"if 1.5 is one and a half, give " + setting("decimal_mark", '.'), set('.')},
                      {"if 1,5 is one and a half, give " + setting("decimal_mark", ','), set(',')}});
  };
  if (seen(point) && seen(comma)) {
    throw InputFault(first_[comma].line, "the weight " + excerpt(first_[comma].text) +
                                             " goes with a decimal comma, but " + excerpt(first_[point].text) +
                                             " on line " + std::to_string(first_[point].line) +
                                             " with a decimal point; write them one way");
  }
  // Spreadsheets separate by semicolons where the comma is the decimal mark.
  const bool commas = seen(comma) || (!seen(point) && delimiter == ';');
  if (commas && seen(doubtful_point)) refuse_doubt(doubtful_point);
  if (!commas && seen(doubtful_comma)) refuse_doubt(doubtful_comma);
}

}  // namespace rainbow
