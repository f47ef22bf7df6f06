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

// Takes a weight for each edge, or none if all are 1. `round` asks for so many decimals. Throws Error if the magnitudes
// add up to more than max_total_weight at those, or as integers without them.
[[nodiscard]] InstanceStorage scale_weights(std::shared_ptr<const GraphStorage> graph, std::span<const Decimal> weights,
                                            std::optional<int> round, const BuildTasks& tasks);

// For an instance that has exact_weights(): the same, but with every loss cut down to about `most_loss`, and with the
// decimals that this leaves room for. A loss is a negative weight, or a positive cost. No matching becomes worse by the
// cut, so a bound on the new instance holds for the old.
[[nodiscard]] Instance with_losses_cut(const Instance& instance, bool costs, long double most_loss,
                                       const Context& context);

}  // namespace rainbow
