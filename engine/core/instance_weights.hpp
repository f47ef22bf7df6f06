// Brings the weights of an instance to one scale: exactly where 64 bits allow it, and otherwise by rounding.
#pragma once

#include <optional>
#include <span>

#include "core/decimal.hpp"
#include "core/instance_storage.hpp"
#include "core/instance_tasks.hpp"

namespace rainbow {

// Throws Error unless so many decimals can be asked for.
void check_rounding(std::optional<int> round);

// Fills in the storage's weights, decimals and rounding from a weight for each edge. `round` asks for so many decimals.
// Throws Error if the magnitudes add up to more than max_total_weight at those, or as integers without them.
void scale_weights(std::span<const Decimal> weights, std::optional<int> round, const BuildTasks& tasks,
                   InstanceStorage& storage);

}  // namespace rainbow
