// Results as tables: of cells for people, and of runs for other programs.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bench/report/cells.hpp"

namespace rainbow::bench::report {

using Row = std::vector<std::string>;
using Table = std::vector<Row>;  // the first row is the header

inline constexpr const char* cell_table_note =
    "Times are wall times unless marked otherwise, and their spread is the least to the most. A time-out counts as "
    "its "
    "limit, and > marks a lower bound. Other failures have no time, and are left out of both.";

[[nodiscard]] Table cell_table(std::span<const Cell> cells);
// Aligned columns for a terminal. The labels must be printable already.
[[nodiscard]] std::string aligned(const Table& table);
[[nodiscard]] std::string time_text(double seconds);
[[nodiscard]] std::string bytes_text(double bytes);
// Wrong answers first. A time-out is among them only if it left some output.
[[nodiscard]] std::vector<const RunRecord*> failed_runs(std::span<const RunRecord> runs);
// What a reader must know before trusting the numbers: wrong answers, retries, and mixed builds or machines.
[[nodiscard]] std::vector<std::string> warnings_about(std::span<const RunRecord> runs,
                                                      Builds builds_shown = Builds::labeled);

// One row for each run. Text that a spreadsheet would take for a formula gets an apostrophe in front.
void write_csv(std::span<const RunRecord> runs, const std::function<void(std::string_view)>& write);

}  // namespace rainbow::bench::report
