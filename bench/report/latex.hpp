// The report as LaTeX.
#pragma once

#include "bench/report/study.hpp"

namespace rainbow::bench::report {

[[nodiscard]] std::string latex_tables(std::span<const Study> studies, const Context& context);

}  // namespace rainbow::bench::report
