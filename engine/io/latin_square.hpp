// A full or partial square or rectangle of symbols. Rows and columns are vertices, and symbols are colors.
#pragma once

#include "core/instance_rows.hpp"
#include "io/guess/hint.hpp"
#include "io/text_window.hpp"

namespace rainbow {

// Whether the text opens with "order N", and goes on as a square of that order would.
[[nodiscard]] bool looks_like_latin_square(std::string_view text, const ReadOptions& options);

// Throws InputFault and Stopped.
[[nodiscard]] Findings read_latin_square(TextWindow& window, const ReadOptions& options, const Context& context,
                                         RowCollector& collector);

// Adds a doubt if a row or a column of the square has a symbol twice.
void doubt_repeated_symbols(const Instance& square, const Context& context, Findings& findings);

}  // namespace rainbow
