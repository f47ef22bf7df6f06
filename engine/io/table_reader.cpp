#include "io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "io/guess/table_sample.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/missing_values.hpp"
#include "io/row_scanner.hpp"
#include "io/weight_style.hpp"

namespace rainbow {
namespace {

constexpr std::size_t smallest_piece = std::size_t{128} << 10U;
constexpr std::size_t largest_piece = std::size_t{1} << 20U;

// What came of the rows that start in a stretch of the window. Lines count from the stretch's start.
struct TablePiece {
  std::size_t begin = 0;
  std::size_t limit = 0;
  std::size_t end = 0;  // short of the limit if a row needs more text
  std::uint64_t lines = 0;
  std::uint64_t rows = 0;
  std::array<std::uint64_t, 4> incomplete{};  // by the first role that has no value
  std::uint64_t comments = 0;
  std::uint64_t broken_label_line = 0;  // the first with a line break in a label
  std::uint64_t headers = 0;            // repeated, as in files that were joined
  bool not_utf8 = false;
  bool other_ends = false;  // than the layout's numbered ones
  WeightStyle weights;
  std::optional<InputFault> fault;
  RowBatch batch;
};

// Turns rows of fields into edges. Aligned so that no two threads write to one cache line.
class alignas(128) PieceReader {
 public:
  PieceReader(const TableLayout& layout, const ReadOptions& options, RowRules rules)
      : layout_(&layout), options_(&options), rows_(rules) {}

  TablePiece read(const TextWindow& window, std::size_t begin, std::size_t limit, RowCollector& collector) {
    TablePiece piece;
    piece.begin = begin;
    piece.limit = limit;
    piece.weights = WeightStyle(options_->decimal_mark);
    rows_.clear();
    ascii_ = is_ascii(window.text().substr(begin, limit - begin));
    RowScanner scanner(window.text().substr(begin), layout_->delimiter, window.is_last());
    try {
      while (scanner.next(limit - begin)) {
        ascii_ = ascii_ && scanner.position() <= limit - begin;
        const std::size_t edges = rows_.size();
        add_row(scanner.fields(), scanner.row_line(), piece);
        if (scanner.lines() != scanner.row_line() && rows_.size() > edges && piece.broken_label_line == 0 &&
            has_broken_label()) {
          piece.broken_label_line = scanner.row_line();
        }
      }
      piece.batch = collector.seal(rows_);
    } catch (const Error& error) {
      piece.fault = InputFault::placed(error, scanner.row_line());
    }
    piece.end = begin + scanner.position();
    piece.lines = scanner.lines();
    piece.comments += scanner.comments();
    return piece;
  }

 private:
  void add_row(std::span<const Field> fields, std::uint64_t line, TablePiece& piece) {
    const ColumnChoice& columns = layout_->columns;
    const std::size_t roles = columns.positions.size();
    std::size_t role = 0;
    const bool fits =
        fields.size() == columns.width ||
        (fields.size() >= columns.least_width && is_empty_row(fields.subspan(std::min(fields.size(), columns.width))));
    while (fits && role < roles && take_value(fields[columns.positions[role]], role, piece) &&
           !is_missing(values_[role], role == 3, *options_))
      ++role;
    if (role < roles) return pass_over(fields, fits, role, piece);
    if (columns.header && values_[0] == columns.names[0] && values_[1] == columns.names[1] &&
        (options_->uncolored || values_[2] == columns.names[2])) {
      ++piece.headers;
      return;
    }
    ++piece.rows;
    if (layout_->numbered_ends) check_numbered_ends(*layout_->numbered_ends, piece);
    const Decimal weight = roles == 4 ? piece.weights.parse(values_[3], line) : unit_weight;
    rows_.add(values_[0], values_[1], values_[2], weight);
    if (layout_->mirrored && values_[0] != values_[1]) rows_.add(values_[1], values_[0], values_[2], weight);
  }

  void check_numbered_ends(const NumberedEnds& ends, TablePiece& piece) {
    for (const std::size_t role : {0, 1}) {
      std::string_view& value = values_[role];
      while (ends.binding && value.size() > 1 && (value[0] == '0' || value[0] == '+')) value.remove_prefix(1);
      if (value[0] != '0' && parse_number<std::uint64_t>(value).value_or(UINT64_MAX) <= ends.greatest[role]) continue;
      if (ends.binding) {
        throw Error(fmt::format("the {} {} is not from 1 to {}, which is the stated size", role == 0 ? "row" : "column",
                                excerpt(value), ends.greatest[role]));
      }
      piece.other_ends = true;
    }
  }

  // Those that an incomplete row names.
  void keep_endpoints(std::span<const Field> fields, TablePiece& piece) {
    for (const std::size_t role : {0, 1}) {
      const std::size_t position = layout_->columns.positions[role];
      if (position < fields.size() && take_value(fields[position], role, piece) &&
          !is_missing(values_[role], false, *options_))
        rows_.add_vertex(values_[role], role == 1);
    }
  }

  // False if the field is empty.
  bool take_value(const Field& field, std::size_t role, TablePiece& piece) {
    std::string_view& value = values_[role] = field.value(scratch_[role]);
    if (value.empty()) return false;
    // Tab-separated text needs no quotes, so there a quote is part of the label.
    if (field.stray_quote && layout_->delimiter != '\t') {
      throw Error("there is a stray quote in " + excerpt(field.raw) +
                  "; enclose the field in quotes, and write \"\" for one inside them");
    }
    const bool plain =
        (ascii_ || is_ascii(value)) && static_cast<unsigned char>(value.front()) > '\'' && value.back() > ' ';
    if (plain) return true;
    value = clean_text(value, scratch_[role], piece.not_utf8);
    if (value.starts_with('\'') && needs_formula_guard(value)) value.remove_prefix(1);
    return !value.empty();
  }

  // A row that is no edge: empty, a comment, incomplete at `role`, or one that does not fit the table.
  void pass_over(std::span<const Field> fields, bool fits, std::size_t role, TablePiece& piece) {
    const ColumnChoice& columns = layout_->columns;
    if (is_empty_row(fields)) return;
    if (is_comment_row(fields, columns.width)) {
      ++piece.comments;
    } else if (options_->skip_incomplete && (fits || fields.size() < columns.width)) {
      ++piece.rows;
      ++piece.incomplete[role];
      keep_endpoints(fields, piece);
    } else if (fits) {
      refuse_incomplete(role);
    } else {
      refuse_ragged(fields.size());
    }
  }

  [[noreturn]] void refuse_incomplete(std::size_t role) const {
    const ColumnChoice& columns = layout_->columns;
    Diagnostic cause = "column " + excerpt(columns.names[role]) + " has no value";
    if (!values_[role].empty()) cause += ", only " + excerpt(values_[role]);
    if (values_[role].empty() && !columns.emptiness[role].empty()) cause += ", and " + columns.emptiness[role];
    throw InputFault(0, cause, {skip_incomplete_hint("rows")});
  }

  [[noreturn]] void refuse_ragged(std::size_t width) const {
    const ColumnChoice& columns = layout_->columns;
    Hints hints = layout_->other_layouts;
    if (width < columns.width) hints.insert(hints.begin(), skip_incomplete_hint("rows"));
    throw InputFault(0,
                     "the row has " + std::to_string(width) + (width == 1 ? " field" : " fields") + " but the " +
                         (columns.header && !layout_->row_names ? "header" : "first row") + " has " +
                         std::to_string(columns.width) + ", read as " + format_name(layout_->delimiter) + " text" +
                         (width < columns.width ? "" : "; quote labels that hold the delimiter"),
                     std::move(hints));
  }

  [[nodiscard]] bool has_broken_label() const {
    return std::ranges::any_of(
        values_, [](std::string_view value) { return value.find_first_of("\r\n") != std::string_view::npos; });
  }

  const TableLayout* layout_;
  const ReadOptions* options_;
  RowBuffer rows_;
  bool ascii_ = false;  // the piece so far
  std::array<std::string_view, 4> values_;
  std::array<std::string, 4> scratch_;
};

std::vector<TablePiece> cut_into_pieces(std::string_view text, unsigned threads) {
  const std::size_t wanted = std::min<std::size_t>(threads == 1 ? 1 : 2 * threads, text.size() / smallest_piece);
  const std::size_t count = std::max({std::size_t{1}, wanted, text.size() / largest_piece});
  std::vector<TablePiece> pieces;
  for (std::size_t begin = 0; begin < text.size(); begin = pieces.back().limit) {
    std::size_t limit = std::min(text.size() - 1, text.find_first_of("\r\n", begin + text.size() / count)) + 1;
    if (text.substr(limit - 1).starts_with("\r\n")) ++limit;
    pieces.emplace_back().begin = begin;
    pieces.back().limit = limit;
  }
  return pieces;
}

class TableReader {
 public:
  TableReader(const TableLayout& layout, const ReadOptions& options, const Context& context, RowCollector& collector)
      : layout_(&layout), options_(&options), context_(&context), collector_(&collector), comments_(layout.comments) {}

  Findings read(TextWindow& window) {
    const unsigned threads = context_->threads();
    const std::size_t window_size = largest_piece * (threads == 1 ? 1 : std::min(2 * threads, 128U));
    read_window(window);
    while (!window.is_last()) {
      window.extend(window_size);
      read_window(window);
    }
    weights_.check(layout_->delimiter);
    report_.format = format_name(layout_->delimiter);
    report_.header = layout_->columns.header;
    report_.columns = layout_->columns.names;
    report_.diagnostics = layout_->columns.warnings;
    if (comments_ > 0) report_.diagnostics.push_back("comment lines skipped: " + std::to_string(comments_));
    if (headers_ > 0) report_.diagnostics.push_back("repeats of the header skipped: " + std::to_string(headers_));
    if (not_utf8_) report_.diagnostics.emplace_back(not_utf8_warning());
    if (broken_label_line_ > 0) {
      report_.diagnostics.push_back("a quoted label on line " + std::to_string(broken_label_line_) +
                                    " holds a line break; if it should not, a quote is stray");
    }
    warn_if_none_is_left();
    if (layout_->numbered_ends && !other_ends_) add_numbered_vertices(*layout_->numbered_ends);
    return {report_, layout_->columns.doubts};
  }

 private:
  // A file of a few bytes may state billions of vertices, so those without an edge are limited.
  void add_numbered_vertices(const NumberedEnds& ends) {
    constexpr std::uint64_t most_spare = 100'000;
    constexpr std::uint64_t batch = 1 << 15;
    const std::uint64_t most = 2 * report_.rows + most_spare;
    RowBuffer vertices(collector_->rules());
    for (const std::size_t role : {0, 1}) {
      for (std::uint64_t number = 1; number <= std::min(ends.greatest[role], most); ++number) {
        vertices.add_vertex(std::to_string(number), role == 1);
        if (number % batch != 0) continue;
        context_->check();
        collector_->take(vertices);
      }
    }
    collector_->take(vertices);
    if (std::ranges::max(ends.greatest) > most)
      report_.diagnostics.push_back(
          fmt::format("most of the stated vertices have no edge; those above {} were left out", most));
  }

  void warn_if_none_is_left() {
    if (report_.rows == 0 || report_.incomplete < report_.rows) return;
    const auto role = static_cast<std::size_t>(std::ranges::find(incomplete_, report_.rows) - incomplete_.begin());
    const bool one_column = role < report_.columns.size() && !layout_->columns.emptiness[role].empty();
    report_.diagnostics.push_back((one_column ? "column " + excerpt(report_.columns[role]) + " is empty in every row"
                                              : "every row lacks a value") +
                                  ", so no edge is left");
  }

  void read_window(TextWindow& window) {
    std::vector<TablePiece> pieces = cut_into_pieces(window.text(), context_->threads());
    while (readers_.size() < pieces.size()) readers_.emplace_back(*layout_, *options_, collector_->rules());
    const auto read_piece = [&](std::size_t i) {
      context_->check();
      pieces[i] = readers_[i].read(window, pieces[i].begin, pieces[i].limit, *collector_);
    };
    context_->for_each(pieces.size(), read_piece);

    std::size_t position = 0;
    std::uint64_t lines = 0;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      if (position >= pieces[i].limit) continue;
      if (pieces[i].begin != position) {
        pieces[i].begin = position;
        read_piece(i);
      }
      accept(pieces[i], window.line() - 1 + lines);
      position = pieces[i].end;
      lines += pieces[i].lines;
      if (position < pieces[i].limit) break;
    }
    window.consume(position, lines);
  }

  void accept(const TablePiece& piece, std::uint64_t lines_before) {
    if (piece.fault) throw piece.fault->moved_down(lines_before);
    collector_->append(piece.batch);
    report_.rows += piece.rows;
    for (std::size_t role = 0; role < incomplete_.size(); ++role) {
      incomplete_[role] += piece.incomplete[role];
      report_.incomplete += piece.incomplete[role];
    }
    comments_ += piece.comments;
    headers_ += piece.headers;
    not_utf8_ = not_utf8_ || piece.not_utf8;
    other_ends_ = other_ends_ || piece.other_ends;
    weights_.append(piece.weights, lines_before);
    if (broken_label_line_ == 0 && piece.broken_label_line > 0) {
      broken_label_line_ = lines_before + piece.broken_label_line;
    }
  }

  const TableLayout* layout_;
  const ReadOptions* options_;
  const Context* context_;
  RowCollector* collector_;
  std::vector<PieceReader> readers_;  // kept from window to window for their memory
  ReadReport report_;
  std::array<std::uint64_t, 4> incomplete_{};
  WeightStyle weights_;
  std::uint64_t comments_;
  std::uint64_t headers_ = 0;
  bool not_utf8_ = false;
  bool other_ends_ = false;
  std::uint64_t broken_label_line_ = 0;
};

}  // namespace

Findings read_rows(TextWindow& window, const TableLayout& layout, const ReadOptions& options, const Context& context,
                   RowCollector& collector) {
  return TableReader(layout, options, context, collector).read(window);
}

Findings read_table(TextWindow& window, const ReadOptions& options, const Context& context, RowCollector& collector) {
  if (const std::optional<TableLayout> layout = detect_layout(window, options))
    return read_rows(window, *layout, options, context, collector);
  Findings findings;
  findings.report.format = "empty";
  return findings;
}

}  // namespace rainbow
