// The plainest spelling of a label: lower case, single blanks, numbers without spare zeros, and dates as YYYY-MM-DD.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/label_text.hpp"
#include "io/lookalikes.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }
bool is_lower_letter(char c) { return c >= 'a' && c <= 'z'; }

// -1 unless it is one to four digits.
int small_number(std::string_view text) {
  if (text.empty() || text.size() > 4 || !std::ranges::all_of(text, is_decimal_digit)) return -1;
  int number = 0;
  for (const char c : text) number = 10 * number + (c - '0');
  return number;
}

int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> months = {"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
  const auto found =
      std::ranges::find_if(months, [&](std::string_view month) { return word.size() >= 3 && month.starts_with(word); });
  return found == months.end() ? -1 : static_cast<int>(found - months.begin()) + 1;
}

bool is_day(int month, int day) { return month >= 1 && month <= 12 && day >= 1 && day <= 31; }

std::string iso_date(int year, int month, int day) {
  return fmt::format("{:04}-{:02}-{:02}", year >= 100 ? year : year < 69 ? 2000 + year : 1900 + year, month, day);
}

// Rewrites a date of three fields.
void respell_date(Spellings& spellings) {
  std::string& text = spellings.plainest;
  std::array<std::string_view, 3> fields;
  std::size_t count = 0;
  for (std::size_t at = 0; at < text.size(); ++count) {
    const std::size_t end = std::min(text.find_first_of("-/., ", at), text.size());
    if (count == fields.size()) return;
    fields[count] = std::string_view(text).substr(at, end - at);
    at = std::min(text.find_first_not_of("-/., ", end), text.size());
  }
  if (count != fields.size()) return;
  const int a = small_number(fields[0]);
  const int b = small_number(fields[1]);
  const int c = small_number(fields[2]);
  if (fields[0].size() == 4 && a >= 1000) {
    if (is_day(b, c)) text = iso_date(a, b, c);
  } else if (c < 0 || fields[2].size() % 2 != 0) {
    return;
  } else if (is_day(month_named(fields[0]), b)) {
    text = iso_date(c, month_named(fields[0]), b);
  } else if (is_day(month_named(fields[1]), a)) {
    text = iso_date(c, month_named(fields[1]), a);
  } else if (is_day(a, b) || is_day(b, a)) {
    if (is_day(a, b)) spellings.readings.push_back(iso_date(c, a, b));
    if (is_day(b, a)) spellings.readings.push_back(iso_date(c, b, a));
    text = iso_date(c, a, b).append("?");
  }
}

// 09:00 and 9:00:00 become 9:00, and midnight after a date goes.
std::string take_time(std::string& text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos || text.find_first_not_of("0123456789:", colon) != std::string::npos) return "";
  std::size_t start = colon;
  while (start > 0 && is_decimal_digit(text[start - 1])) --start;
  if (colon == start || colon > start + 2 || (start > 0 && text[start - 1] != ' ' && text[start - 1] != 't')) return "";
  std::string time = text.substr(start);
  if (time[0] == '0' && time[1] != ':') time.erase(0, 1);
  if (time.ends_with(":00") && std::ranges::count(time, ':') == 2) time.resize(time.size() - 3);
  text.resize(start > 0 ? start - 1 : 0);
  if (start > 0 && time == "0:00" && small_number(text.substr(0, 1)) >= 0) return "";
  return start > 0 ? time.insert(0, " ") : time;
}

void respell_number(std::string& text) {
  std::string number = text;
  std::ranges::replace(number, ',', '.');
  // Names such as 3e5 are more often codes than numbers, unless a spreadsheet has written them.
  const bool code = number.find('e') != std::string::npos && number.find_first_of("+.") == std::string::npos;
  if (code || number.size() > max_decimals || !is_number(number)) return;
  try {
    const Decimal value = parse_weight(number);
    text = format_weight(value.digits, value.decimals);
  } catch (const Error&) {  // Too large to hold, so it stays as it is written.
  }
}

}  // namespace

bool respell(std::string_view label, Spellings& spellings) {
  spellings.readings.clear();
  std::string& text = spellings.plainest;
  if (std::ranges::all_of(label, [](char c) { return is_decimal_digit(c) || is_lower_letter(c) || c == '_'; }) &&
      !label.starts_with('0'))
    return false;
  // A row that was meant as a comment shows as a label with a # in front.
  const std::string_view name = label.substr(std::min(label.find_first_not_of('#'), label.size()));
  if (is_ascii(name)) {
    text.assign(name);
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  } else {
    text = lower_case(name);
    for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;) text.replace(at, 2, " ");
  }
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
  if (text.size() > 1 && text.back() == '.') text.pop_back();
  if (!text.empty() && is_decimal_digit(text.back())) {
    const std::string time = take_time(text);
    if (!text.empty() && !is_lower_letter(text[0])) respell_number(text);
    if (text.size() >= 6 && text.find_first_of("-/., ") != std::string::npos) respell_date(spellings);
    text += time;
    for (std::string& reading : spellings.readings) reading += time;
  }
  return text != label;
}

}  // namespace rainbow
