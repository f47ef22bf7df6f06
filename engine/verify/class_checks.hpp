// The verifier's own membership tests, one file for each class.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/budget.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::verify {

// Each returns why the conflict graph of the `kept` edges is outside the class, or nothing.
[[nodiscard]] std::optional<std::string> why_not_chordal(const Instance& instance, std::span<const Edge> kept,
                                                         const Budget& budget);

}  // namespace rainbow::verify
