// Other programs' models, as tables of choices: a variable is a row, and a constraint is a limit.
#pragma once

#include "io/formats.hpp"

namespace rainbow {

// For the formats from `mps` on. Throws Error and Stopped.
[[nodiscard]] Reading read_model(TextWindow& window, const ReadOptions& options, const Context& context);

}  // namespace rainbow
