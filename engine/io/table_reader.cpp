#include "io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "io/choices/choice_rows.hpp"
#include "io/missing_values.hpp"
#include "io/table_pieces.hpp"

namespace rainbow {
namespace {

struct EdgePiece : TextPiece {
  std::array<std::uint64_t, 4> incomplete{};  // by the first role that has no value
  bool other_ends = false;                    // than the layout's numbered ones
  std::vector<FixedEdge> fixed_edges;
  RowBatch batch;
};

// Turns rows of fields into edges. Aligned so that no two threads write to one cache line.
class alignas(128) PieceReader {
 public:
  PieceReader(const TableLayout& layout, const ReadOptions& options, RowCollector& collector)
      : layout_(&layout), options_(&options), collector_(&collector), rows_(collector.rules()) {}

  void read(const TextWindow& window, EdgePiece& piece) {
    piece.weights = WeightStyle(options_->decimal_mark);
    rows_.clear();
    const auto add = [&](const RowScanner& scanner, bool is_plain_text) {
      ascii_ = is_plain_text;
      const std::size_t edges = rows_.size();
      const std::uint64_t rows = piece.rows;
      add_row(scanner.fields(), scanner.row_line(), piece);
      if (layout_->columns.fixed && piece.rows > rows)
        note_fixed(scanner, *layout_->columns.fixed, rows_.size() > edges, piece);
      for (std::size_t edge = edges; edge < rows_.size() && options_->keep_rows; ++edge) piece.keep(scanner.row_text());
      if (scanner.lines() != scanner.row_line() && rows_.size() > edges && piece.broken_label_line == 0 &&
          has_broken_label())
        piece.broken_label_line = scanner.row_line();
    };
    scan_piece(window, layout_->delimiter, piece, add, [&] { piece.batch = collector_->seal(rows_); });
  }

 private:
  void add_row(std::span<const Field> fields, std::uint64_t line, EdgePiece& piece) {
    const ColumnChoice& columns = layout_->columns;
    const std::size_t roles = columns.positions.size();
    std::size_t role = 0;
    const bool fits = fits_table(fields, columns);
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

  void check_numbered_ends(const NumberedEnds& ends, EdgePiece& piece) {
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
  void keep_endpoints(std::span<const Field> fields, EdgePiece& piece) {
    for (const std::size_t role : {0, 1}) {
      const std::size_t position = layout_->columns.positions[role];
      if (position < fields.size() && take_value(fields[position], role, piece) &&
          !is_missing(values_[role], false, *options_))
        rows_.add_vertex(values_[role], role == 1);
    }
  }

  // False if the field is empty.
  bool take_value(const Field& field, std::size_t role, EdgePiece& piece) {
    values_[role] = clean_cell(field, layout_->delimiter, ascii_, scratch_[role], piece.not_utf8);
    return !values_[role].empty();
  }

  void note_fixed(const RowScanner& scanner, std::size_t column, bool is_edge, EdgePiece& piece) const {
    const std::size_t position = column + (layout_->row_names ? 1 : 0);
    std::string scratch;
    const std::string_view cell =
        position < scanner.fields().size()
            ? clean_cell(scanner.fields()[position], layout_->delimiter, ascii_, scratch, piece.not_utf8)
            : "";
    const std::optional<bool> is_chosen = is_missing_mark(cell) ? std::nullopt : parse_fixed(cell, options_->fixed);
    if (is_chosen == true && !is_edge)
      throw Error("the row must be chosen, but is dropped: it is a loop, incomplete or forbidden");
    if (is_chosen && is_edge)
      piece.fixed_edges.push_back({{std::string(values_[0]), std::string(values_[1]), std::string(values_[2])},
                                   rows_.size() - 1,
                                   scanner.row_line(),
                                   *is_chosen});
  }

  // A row that is no edge: empty, a comment, incomplete at `role`, or one that does not fit the table.
  void pass_over(std::span<const Field> fields, bool fits, std::size_t role, EdgePiece& piece) {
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
      refuse_ragged(*layout_, fields.size());
    }
  }

  [[noreturn]] void refuse_incomplete(std::size_t role) const {
    const ColumnChoice& columns = layout_->columns;
    Diagnostic cause = "column " + excerpt(columns.names[role]) + " has no value";
    if (!values_[role].empty()) cause += ", only " + excerpt(values_[role]);
    if (values_[role].empty() && !columns.emptiness[role].empty()) cause += ", and " + columns.emptiness[role];
    throw InputFault(0, cause, {skip_incomplete_hint("rows")});
  }

  [[nodiscard]] bool has_broken_label() const {
    return std::ranges::any_of(
        values_, [](std::string_view value) { return value.find_first_of("\r\n") != std::string_view::npos; });
  }

  const TableLayout* layout_;
  const ReadOptions* options_;
  RowCollector* collector_;
  RowBuffer rows_;
  bool ascii_ = false;  // the row at hand
  std::array<std::string_view, 4> values_;
  std::array<std::string, 4> scratch_;
};

class TableReader {
 public:
  TableReader(const TableLayout& layout, const ReadOptions& options, const Context& context, RowCollector& collector)
      : layout_(&layout), options_(&options), context_(&context), collector_(&collector) {}

  Findings read(TextWindow& window) {
    read_in_pieces<EdgePiece>(window, PieceReader(*layout_, *options_, *collector_), *context_,
                              [&](const EdgePiece& piece, std::uint64_t lines_before) { accept(piece, lines_before); });
    Findings findings = tally_.findings(*layout_);
    report_ = findings.report;
    report_.incomplete = std::accumulate(incomplete_.begin(), incomplete_.end(), std::uint64_t{0});
    warn_if_none_is_left();
    if (layout_->numbered_ends && !other_ends_) add_numbered_vertices(*layout_->numbered_ends);
    findings.report = report_;
    findings.fixed_edges = std::move(fixed_edges_);
    return findings;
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

  void accept(const EdgePiece& piece, std::uint64_t lines_before) {
    collector_->append(piece.batch);
    tally_.append(piece, lines_before);
    for (std::size_t role = 0; role < incomplete_.size(); ++role) incomplete_[role] += piece.incomplete[role];
    other_ends_ = other_ends_ || piece.other_ends;
    for (const FixedEdge& edge : piece.fixed_edges)
      fixed_edges_.push_back({edge.labels, edges_ + edge.row, lines_before + edge.line, edge.is_chosen});
    edges_ += piece.batch.size;
  }

  const TableLayout* layout_;
  const ReadOptions* options_;
  const Context* context_;
  RowCollector* collector_;
  RowTally tally_;
  ReadReport report_;
  std::array<std::uint64_t, 4> incomplete_{};
  bool other_ends_ = false;
  std::uint64_t edges_ = 0;
  std::vector<FixedEdge> fixed_edges_;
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
