// A network of the KONECT collection: a table of u, v, weight and time, under a line such as "% bip positive".
// With "bip", each side numbers its vertices from 1.
#pragma once

#include "core/instance_rows.hpp"
#include "io/guess/hint.hpp"
#include "io/text_window.hpp"

namespace rainbow {

[[nodiscard]] bool looks_like_konect(std::string_view text);

// Throws InputFault and Stopped.
[[nodiscard]] Findings read_konect(TextWindow& window, const ReadOptions& options, const Context& context,
                                   RowCollector& collector);

}  // namespace rainbow
