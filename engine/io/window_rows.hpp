// All rows of a text in order, on one thread, for the formats in which a row's meaning depends on the rows above it.
#pragma once

#include "core/context.hpp"
#include "io/input_fault.hpp"
#include "io/row_scanner.hpp"
#include "io/text_window.hpp"

namespace rainbow {

// Calls take(fields, line) for each. An Error that it throws becomes an InputFault on that line.
template <class Take>
void for_each_row(TextWindow& window, char delimiter, const Context& context, const Take& take) {
  for (bool last = false; !last;) {
    last = window.is_last();
    RowScanner scanner(window.text(), delimiter, last);
    const std::uint64_t lines_before = window.line() - 1;
    try {
      while (scanner.next()) {
        context.check();
        take(scanner.fields(), lines_before + scanner.row_line());
      }
    } catch (const Error& error) {
      throw InputFault::placed(error, scanner.row_line()).moved_down(lines_before);
    }
    window.consume(scanner.position(), scanner.lines());
    if (!last) window.extend();
  }
}

}  // namespace rainbow
