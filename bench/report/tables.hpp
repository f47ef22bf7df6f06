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

[[nodiscard]] Table cell_table(std::span<const Cell> cells);
// Aligned columns for a terminal. The labels must be printable already.
[[nodiscard]] std::string aligned(const Table& table);
[[nodiscard]] std::string time_text(double seconds);
// What a reader must know before trusting the numbers: wrong answers, and mixed builds or machines.
[[nodiscard]] std::vector<std::string> warnings_about(std::span<const RunRecord> runs);

// One row for each run. Text that a spreadsheet would take for a formula gets an apostrophe in front.
void write_csv(std::span<const RunRecord> runs, const std::function<void(std::string_view)>& write);

}  // namespace rainbow::bench::report
