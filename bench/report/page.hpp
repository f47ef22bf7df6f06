// The report as one HTML page, which holds no script and loads nothing.
#pragma once

#include <span>
#include <string>

#include "bench/report/study.hpp"

namespace rainbow::bench::report {

// The labels must be valid UTF-8.
[[nodiscard]] std::string html_page(std::span<const RunRecord> runs, std::span<const Cell> cells,
                                    std::span<const Study> studies, const Context& context = {});

}  // namespace rainbow::bench::report
