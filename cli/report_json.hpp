// What `report --json` prints.
#pragma once

#include "bench/history/history.hpp"
#include "bench/report/study.hpp"

namespace rainbow::cli {

void print_report_json(const std::vector<std::string>& warnings, const bench::report::Context& context,
                       std::span<const bench::report::Cell> cells, std::span<const bench::report::Study> studies);
void print_history_json(const std::vector<std::string>& warnings, const bench::history::History& history);

}  // namespace rainbow::cli
