// Reads delimited text into a table of choices, in parallel.
#pragma once

#include "io/formats.hpp"

namespace rainbow {

// Throws Error and Stopped.
[[nodiscard]] Reading read_choices(TextWindow& window, const ReadOptions& options, const Context& context);

}  // namespace rainbow
