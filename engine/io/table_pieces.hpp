// What the readers of delimited text share: reading it in parallel, cleaning its cells, and what they tell of it.
//
// Each window of text is cut at line breaks into pieces, which are read at once on the guess that no cut falls inside
// quotes. The guess is then checked in order: a piece that does not start where the one before it ended is read
// again. So the rows and the first error are those of one pass from the top.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "io/guess/table_layout.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/row_scanner.hpp"
#include "io/weight_style.hpp"

namespace rainbow {

// What came of some consecutive rows. Lines count from the first of them.
struct RowTally {
  // Takes in the rows that follow.
  void append(const RowTally& later, std::uint64_t lines_before);
  void keep(std::string_view row) { whole.ends.push_back(whole.text.append(row).size()); }
  // Throws InputFault if the weights leave a doubt.
  [[nodiscard]] Findings findings(const TableLayout& layout);

  std::uint64_t rows = 0;
  std::uint64_t comments = 0;
  std::uint64_t headers = 0;            // repeated, as in files that were joined
  std::uint64_t broken_label_line = 0;  // the first with a line break in a label
  bool not_utf8 = false;
  WeightStyle weights;
  WholeRows whole;
};

// The rows that start in a stretch of the window.
struct TextPiece : RowTally {
  std::size_t begin = 0;
  std::size_t limit = 0;
  std::size_t end = 0;  // short of the limit if a row needs more text
  std::uint64_t lines = 0;
  std::optional<InputFault> fault;
};

// Whether a row has the table's columns, and perhaps empty ones behind them.
[[nodiscard]] inline bool fits_table(std::span<const Field> fields, const ColumnChoice& columns) {
  return fields.size() == columns.width ||
         (fields.size() >= columns.least_width && is_empty_row(fields.subspan(std::min(fields.size(), columns.width))));
}
[[noreturn]] void refuse_ragged(const TableLayout& layout, std::size_t width);

// The result may live in `scratch`. `is_plain_text` says that the field is known to be ASCII.
[[nodiscard]] inline std::string_view clean_cell(const Field& field, char delimiter, bool is_plain_text,
                                                 std::string& scratch, bool& not_utf8) {
  std::string_view value = field.value(scratch);
  if (value.empty()) return value;
  // Tab-separated text needs no quotes, so there a quote is part of the label.
  if (field.stray_quote && delimiter != '\t') {
    throw Error("there is a stray quote in " + excerpt(field.raw) +
                "; enclose the field in quotes, and write \"\" for one inside them");
  }
  if ((is_plain_text || is_ascii(value)) && static_cast<unsigned char>(value.front()) > '\'' && value.back() > ' ')
    return value;
  value = clean_text(value, scratch, not_utf8);
  if (value.starts_with('\'') && needs_formula_guard(value)) value.remove_prefix(1);
  return value;
}

// Calls add_row(scanner, is_plain_text) for each row of the piece and then seal(), and notes how far it got.
template <class AddRow, class Seal>
void scan_piece(const TextWindow& window, char delimiter, TextPiece& piece, const AddRow& add_row, const Seal& seal) {
  const std::size_t length = piece.limit - piece.begin;
  const bool is_plain_text = is_ascii(window.text().substr(piece.begin, length));
  RowScanner scanner(window.text().substr(piece.begin), delimiter, window.is_last());
  try {
    while (scanner.next(length)) add_row(scanner, is_plain_text && scanner.position() <= length);
    seal();
  } catch (const Error& error) {
    piece.fault = InputFault::placed(error, scanner.row_line());
  }
  piece.end = piece.begin + scanner.position();
  piece.lines = scanner.lines();
  piece.comments += scanner.comments();
}

// The start of each piece, and then the end of the text.
[[nodiscard]] std::vector<std::size_t> cut_into_pieces(std::string_view text, unsigned threads);
[[nodiscard]] std::size_t window_bytes(unsigned threads);

// Reads to the end of the input. A reader's read(window, piece) fills in a piece that has its stretch, and
// accept(piece, lines_before) gets the pieces in order.
template <class Piece, class Reader, class Accept>
void read_in_pieces(TextWindow& window, const Reader& prototype, const Context& context, const Accept& accept) {
  std::vector<Reader> readers;  // kept from window to window for their memory
  for (bool is_last = false; !is_last;) {
    is_last = window.is_last();
    const std::vector<std::size_t> cuts = cut_into_pieces(window.text(), context.threads());
    std::vector<Piece> pieces(cuts.size() - 1);
    while (readers.size() < pieces.size()) readers.push_back(prototype);
    const auto read_from = [&](std::size_t i, std::size_t begin) {
      context.check();
      pieces[i] = Piece();
      pieces[i].begin = begin;
      pieces[i].limit = cuts[i + 1];
      readers[i].read(window, pieces[i]);
    };
    context.for_each(pieces.size(), [&](std::size_t i) { read_from(i, cuts[i]); });

    std::size_t position = 0;
    std::uint64_t lines = 0;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      if (position >= pieces[i].limit) continue;
      if (pieces[i].begin != position) read_from(i, position);
      if (const std::optional<InputFault>& fault = pieces[i].fault) throw fault->moved_down(window.line() - 1 + lines);
      accept(pieces[i], window.line() - 1 + lines);
      position = pieces[i].end;
      lines += pieces[i].lines;
      if (position < pieces[i].limit) break;
    }
    window.consume(position, lines);
    if (!is_last) window.extend(window_bytes(context.threads()));
  }
}

}  // namespace rainbow
