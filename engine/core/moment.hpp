// A point in time, as a table gives it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/decimal.hpp"

namespace rainbow {

// Moments of different kinds cannot be compared.
enum class MomentKind : std::uint8_t { number, time_of_day, date, date_with_zone };

struct Moment {
  Decimal value;  // in seconds, unless it is a number
  MomentKind kind;
};

// Of ISO 8601, such as 2025-03-01, 2025-03-01T08:30:15.5+01:00 or 08:30. A time of day may run past 24 hours.
[[nodiscard]] std::optional<Moment> parse_iso_moment(std::string_view text);
// One with a zone is given in UTC.
[[nodiscard]] std::string moment_text(Moment moment);
// Such as "a time of day".
[[nodiscard]] const char* name(MomentKind kind);

}  // namespace rainbow
