// Membership of a whole instance in a class.
#pragma once

#include "classes/target_class.hpp"

namespace rainbow {

// A flag for each color. Throws Error on a color that the instance does not have.
[[nodiscard]] std::vector<bool> color_flags(const Instance& instance, std::span<const ColorId> colors);

[[nodiscard]] std::optional<Obstruction> find_obstruction(const Instance& instance, const TargetClass& target,
                                                          std::span<const ColorId> deleted, const Context& context);

}  // namespace rainbow
