// The engine's messages, with its settings as keyword arguments.
#pragma once

#include <string>

#include "rainbow/error.hpp"

namespace rainbow::python {

[[nodiscard]] std::string with_keywords(const Diagnostic& message);

}  // namespace rainbow::python
