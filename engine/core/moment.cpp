#include "core/moment.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>

#include "core/floor_divide.hpp"

namespace rainbow {
namespace {

constexpr Weight seconds_a_day = 86'400;
constexpr int most_decimals_of_a_second = 9;

// Reads from the front of a text. After any mismatch it stays failed.
class IsoText {
 public:
  explicit IsoText(std::string_view text) : rest_(text) {}

  bool skip(std::string_view any_of) {
    const bool found = !rest_.empty() && any_of.find(rest_[0]) != std::string_view::npos;
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }
  void expect(std::string_view any_of) { failed_ = !skip(any_of) || failed_; }
  [[nodiscard]] bool at_digit() const { return !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; }
  int number(int least_digits, int most_digits, int greatest) {
    int value = 0;
    int digits = 0;
    for (; digits < most_digits && at_digit(); ++digits, rest_.remove_prefix(1)) value = 10 * value + (rest_[0] - '0');
    failed_ = failed_ || digits < least_digits || value > greatest;
    return value;
  }
  [[nodiscard]] bool is_read() const { return !failed_ && rest_.empty(); }

 private:
  std::string_view rest_;
  bool failed_ = false;
};

}  // namespace

std::optional<Moment> parse_iso_moment(std::string_view text) {
  IsoText iso(text);
  const bool has_date = text.size() > 4 && text[4] == '-';
  Weight seconds = 0;
  if (has_date) {
    const std::chrono::year year(iso.number(4, 4, 9999));
    iso.expect("-");
    const int month = iso.number(2, 2, 12);
    iso.expect("-");
    const std::chrono::year_month_day date = year / month / iso.number(2, 2, 31);
    if (!date.ok()) return std::nullopt;
    seconds = seconds_a_day * std::chrono::sys_days(date).time_since_epoch().count();
  }
  WideWeight fraction = 0;
  WideWeight unit = 1;
  int decimals = 0;
  MomentKind kind = has_date ? MomentKind::date : MomentKind::time_of_day;
  if (!has_date || iso.skip("Tt ")) {
    Weight in_day = Weight{3600} * iso.number(1, 2, 99);
    iso.expect(":");
    in_day += Weight{60} * iso.number(2, 2, 59);
    const bool has_seconds = iso.skip(":");
    if (has_seconds) in_day += iso.number(2, 2, 60);
    if (has_date && in_day > seconds_a_day) return std::nullopt;
    seconds += in_day;
    if (has_seconds && iso.skip(".,")) {
      do {
        fraction = 10 * fraction + iso.number(1, 1, 9);
        unit *= 10;
      } while (++decimals < most_decimals_of_a_second && iso.at_digit());
    }
    if (const int sign = !has_date ? 0 : iso.skip("+") ? 1 : iso.skip("-") ? -1 : 0; sign != 0) {
      seconds -= Weight{3600} * sign * iso.number(2, 2, 23);
      if (iso.skip(":") || iso.at_digit()) seconds -= Weight{60} * sign * iso.number(2, 2, 59);
      kind = MomentKind::date_with_zone;
    } else if (has_date && iso.skip("Zz")) {
      kind = MomentKind::date_with_zone;
    }
  }
  WideWeight digits = seconds * unit + fraction;
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  if (!iso.is_read() || digits > max_total_weight || -digits > max_total_weight) return std::nullopt;
  return Moment{make_decimal(static_cast<Weight>(digits), decimals, false), kind};
}

std::string moment_text(Moment moment) {
  const auto [digits, decimals, floating, cut] = moment.value;
  if (moment.kind == MomentKind::number) return format_weight(digits, decimals);
  Weight unit = 1;
  for (int place = 0; place < decimals; ++place) unit *= 10;
  const Weight seconds = floor_divide(digits, unit);
  const Weight days = moment.kind == MomentKind::time_of_day ? 0 : floor_divide(seconds, seconds_a_day);
  const Weight in_day = seconds - days * seconds_a_day;
  std::string time = fmt::format("{:02}:{:02}", in_day / 3600, in_day / 60 % 60);
  if (in_day % 60 != 0 || decimals > 0)
    time += fmt::format(":{:02}{}", in_day % 60, format_weight(digits - seconds * unit, decimals).substr(1));
  if (moment.kind == MomentKind::time_of_day) return time;
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(days))};
  const std::string day = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                      static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (moment.kind == MomentKind::date_with_zone) return day + "T" + time + "Z";
  return time == "00:00" ? day : day + "T" + time;
}

const char* name(MomentKind kind) {
  constexpr std::array names = {"a number", "a time of day", "a date without a time zone", "a date with a time zone"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace rainbow
