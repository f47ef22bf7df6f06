// A sparse matrix in the Matrix Market format. An entry is an edge between its row and its column, and its value is the
// color, or without colors the weight. Row 1 and column 1 are one vertex, as in an adjacency matrix, unless the options
// say that there are two sides.
#pragma once

#include "core/instance_rows.hpp"
#include "io/guess/hint.hpp"
#include "io/text_window.hpp"

namespace rainbow {

[[nodiscard]] bool looks_like_matrix_market(std::string_view text);

// Only a `whole` file must have as many entries as it announces. Throws InputFault and Stopped.
[[nodiscard]] Findings read_matrix_market(TextWindow& window, const ReadOptions& options, bool whole,
                                          const Context& context, RowCollector& collector);

}  // namespace rainbow
