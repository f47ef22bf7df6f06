// Weights by row and column, with or without titles. Each cell that is not empty is an edge between two sides.
#pragma once

#include "core/instance_rows.hpp"
#include "io/guess/hint.hpp"
#include "io/text_window.hpp"

namespace rainbow {

// Whether the cell is a weight, or stands for no edge.
[[nodiscard]] bool can_be_in_matrix(std::string_view cell);

// Throws InputFault and Stopped.
[[nodiscard]] Findings read_matrix(TextWindow& window, const ReadOptions& options, const Context& context,
                                   RowCollector& collector);

}  // namespace rainbow
