// A full or partial square or rectangle of symbols. Row i is the vertex ri, column j is cj, and symbols are colors.
#pragma once

#include "core/instance_rows.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

// Throws InputFault and Stopped.
[[nodiscard]] ReadReport read_latin_square(TextWindow& window, const ReadOptions& options, const Budget& budget,
                                           RowCollector& collector);

}  // namespace rainbow
