// A history as text, as plots and as a page. Its labels must be printable.
#pragma once

#include "bench/history/history.hpp"
#include "bench/report/plot.hpp"

namespace rainbow::bench::history {

[[nodiscard]] std::string history_text(const History& history);
// Of the cases with a step first, and only of so many as a page can hold.
[[nodiscard]] std::vector<report::Plot> history_plots(const History& history);
[[nodiscard]] std::string history_page(const History& history, const std::vector<std::string>& warnings);

}  // namespace rainbow::bench::history
