#include "io/choices/choice_reader.hpp"

#include <algorithm>

#include "core/table_storage.hpp"
#include "io/choices/choice_rows.hpp"
#include "io/guess/choice_columns.hpp"
#include "io/missing_values.hpp"
#include "io/table_pieces.hpp"

namespace rainbow {
namespace {

struct ChoicePiece : TextPiece {
  ChoiceBatch batch;
};

// Aligned so that no two threads write to one cache line.
class alignas(128) ChoicePieceReader {
 public:
  ChoicePieceReader(const TableLayout& layout, const ReadOptions& options, const ChoiceRules& rules,
                    ChoiceCollector& collector)
      : layout_(&layout),
        options_(&options),
        rules_(&rules),
        collector_(&collector),
        rows_(rules),
        cells_(rules.shape.names.size()),
        scratch_(cells_.size()),
        holds_figures_(cells_.size()) {
    for (const std::optional<std::size_t> column : {rules.shape.weight, rules.shape.fixed}) {
      if (column) holds_figures_[*column] = 1;
    }
    for (const TableShape::AtOnce& rule : rules.shape.at_once)
      holds_figures_[rule.start] = holds_figures_[rule.end] = 1;
  }

  void read(const TextWindow& window, ChoicePiece& piece) {
    piece.weights = WeightStyle(options_->decimal_mark);
    rows_.clear();
    scan_piece(
        window, layout_->delimiter, piece,
        [&](const RowScanner& scanner, bool is_plain_text) { add_row(scanner, is_plain_text, piece); },
        [&] { piece.batch = collector_->seal(rows_); });
  }

 private:
  void add_row(const RowScanner& scanner, bool is_plain_text, ChoicePiece& piece) {
    const ColumnChoice& columns = layout_->columns;
    const std::span<const Field> all = scanner.fields();
    if (all[0].raw.empty() || all[0].raw[0] <= '%') {
      if (is_empty_row(all)) return;
      if (is_comment_row(all, columns.width) && columns.width > 1) return void(++piece.comments);
    }
    if (!fits_table(all, columns) && !(options_->skip_incomplete && all.size() < columns.width))
      refuse_ragged(*layout_, all.size());
    const std::span<const Field> fields = all.subspan(layout_->row_names ? 1 : 0);
    for (const std::size_t column : rules_->used_columns) {
      std::string_view& cell = cells_[column] =
          column < fields.size()
              ? clean_cell(fields[column], layout_->delimiter, is_plain_text, scratch_[column], piece.not_utf8)
              : "";
      if (!cell.empty() && is_missing(cell, holds_figures_[column] != 0, *options_)) cell = {};
      if (scanner.lines() != scanner.row_line() && piece.broken_label_line == 0 &&
          cell.find_first_of("\r\n") != std::string_view::npos)
        piece.broken_label_line = scanner.row_line();
    }
    if (repeats_header(scanner)) return void(++piece.headers);
    rows_.add(cells_, piece.weights, scanner.row_line());
    ++piece.rows;
    if (options_->keep_rows) piece.keep(scanner.row_text());
  }

  // With one column, a label may well be spelled as the column is.
  [[nodiscard]] bool repeats_header(const RowScanner& scanner) const {
    const std::size_t first = rules_->used_columns[0];
    return layout_->columns.header && cells_[first] == rules_->shape.names[first] && cells_.size() > 1 &&
           scanner.row_text().ends_with(layout_->header_text);
  }

  const TableLayout* layout_;
  const ReadOptions* options_;
  const ChoiceRules* rules_;
  ChoiceCollector* collector_;
  ChoiceBuffer rows_;
  // By column.
  std::vector<std::string_view> cells_;
  std::vector<std::string> scratch_;
  std::vector<std::uint8_t> holds_figures_;  // and no labels, so that NA can only be a missing value
};

// A list that is not split is one label, which is seldom what was meant.
void doubt_unsplit_lists(const ChoiceRules& rules, const TableStorage& table, Findings& findings) {
  constexpr std::uint32_t labels_looked_at = 1000;
  for (std::size_t key = 0; key < rules.shape.per.size(); ++key) {
    const std::vector<std::vector<std::size_t>>& pools = rules.keys[key].pools;
    if (pools.size() > 1 || pools[0].size() > 1 || rules.is_split[pools[0][0]]) continue;
    const Labels& labels = table.families[key].labels;
    for (std::uint32_t at = 0; at < std::min(labels.size(), labels_looked_at); ++at) {
      if (labels[at].find(';') == std::string_view::npos) continue;
      const std::string column = rules.shape.names[pools[0][0]];
      const Hint hint{"if it lists several, give " + setting("split", std::vector{column}),
                      [column](ReadOptions& changed) { changed.split.push_back(column); }};
      findings.doubts.push_back({"split " + column, excerpt(labels[at]) + " was read as one label", {hint}});
      break;
    }
  }
}

}  // namespace

Reading read_choices(TextWindow& window, const ReadOptions& options, const Context& context) {
  const std::optional<TableLayout> layout = detect_layout(window, options);
  if (!layout) throw Error("it is empty, and has not even the names of its columns");
  const ChoiceRules rules(shape_for(layout->columns.first_row, layout->columns.header, options));
  ChoiceCollector collector(rules);
  RowTally tally;
  read_in_pieces<ChoicePiece>(window, ChoicePieceReader(*layout, options, rules, collector), context,
                              [&](const ChoicePiece& piece, std::uint64_t lines_before) {
                                collector.append(piece.batch, lines_before);
                                tally.append(piece, lines_before);
                              });
  Findings findings = tally.findings(*layout);
  BuiltTable built = collector.build(context);
  findings.report.incomplete = built.incomplete;
  findings.report.forbidden = built.forbidden;
  doubt_unsplit_lists(rules, *table_of(built.instance), findings);
  if (options.keep_least && !rules.shape.weight && findings.report.rows > 0)
    findings.report.diagnostics.push_back("without " + setting("weight") + ", every cost is 1");
  return {std::move(built.instance), std::move(findings), std::move(built.problem)};
}

}  // namespace rainbow
