// The pieces of a page, which holds no script and loads nothing. All text must be valid UTF-8, and is escaped here.
#pragma once

#include "bench/report/plot.hpp"
#include "bench/report/tables.hpp"

namespace rainbow::bench::report {

inline constexpr std::size_t max_rows = 300;

// Up to and including the heading.
[[nodiscard]] std::string html_opening(const std::string& title);
inline constexpr const char* html_ending = "</body></html>\n";

[[nodiscard]] std::string html_note(const std::string& text);
[[nodiscard]] std::string html_warnings(const std::vector<std::string>& warnings);
// Shows the first max_rows, and says how many it leaves out. `total` counts the rows that there would be without a cap.
[[nodiscard]] std::string html_table(const Table& table, std::size_t total = 0);
[[nodiscard]] std::string html_figures(std::span<const Plot> plots);

}  // namespace rainbow::bench::report
