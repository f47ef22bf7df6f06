// Reads delimited text into edges, in parallel.
#pragma once

#include "core/context.hpp"
#include "core/instance_rows.hpp"
#include "io/guess/table_layout.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

// Reports all but the loops and repeats, which the collector counts. Throws InputFault and Stopped.
[[nodiscard]] Findings read_table(TextWindow& window, const ReadOptions& options, const Context& context,
                                  RowCollector& collector);
// The same from the first row of data on, where the layout is known.
[[nodiscard]] Findings read_rows(TextWindow& window, const TableLayout& layout, const ReadOptions& options,
                                 const Context& context, RowCollector& collector);

}  // namespace rainbow
