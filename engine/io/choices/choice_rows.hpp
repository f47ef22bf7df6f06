// From rows of cells to a table of choices, for files and for rows in memory.
//
// Any thread fills a ChoiceBuffer and seals it into a batch, and the batches are appended in the order of the input. A
// row that is dropped keeps its position, and its labels still exist.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/label_numbering.hpp"
#include "core/moment.hpp"
#include "io/weight_style.hpp"
#include "rainbow/table.hpp"

namespace rainbow {

// Nothing for an empty cell. Throws Error unless it is such as 1, yes or false.
[[nodiscard]] std::optional<bool> parse_fixed(std::string_view cell, const std::string& column);

// A shape, with what follows from it.
struct ChoiceRules {
  // Throws Error if the shape names a column that it does not have.
  explicit ChoiceRules(TableShape of_shape);

  TableShape shape;
  std::vector<TableKey> keys;    // those of `per`, of the color, and of `at_once`
  std::size_t labeled_keys = 0;  // the first two kinds
  std::vector<std::size_t> used_columns;
  std::vector<std::size_t> needed_columns;  // in which a cell must have a value
  std::vector<bool> is_split;               // by column
};

enum class ChoiceMark : std::uint8_t { free, fixed_in, fixed_out, incomplete, forbidden };

// The first line of each kind of moment, or 0.
using MomentLines = std::array<std::uint64_t, 4>;

struct ChoiceBatch {
  struct Key {
    MentionBatch mentions;
    std::span<std::uint32_t> counts;  // by row; empty if all are 1
  };

  std::vector<Key> keys;
  std::size_t size = 0;
  std::span<ChoiceMark> marks;  // empty if all are free
  std::span<Decimal> weights;   // empty without that column
  std::span<Decimal> times;     // by row, a start and an end for each of `at_once`
  std::vector<MomentLines> moment_lines;
};

class ChoiceBuffer {
 public:
  // Keeps the reference.
  explicit ChoiceBuffer(const ChoiceRules& rules);

  // The cells are clean text, by column. Throws Error.
  void add(std::span<const std::string_view> cells, WeightStyle& numbers, std::uint64_t line);
  void clear();

 private:
  friend class ChoiceCollector;
  struct Key {
    Labels mentions;
    Buffer<std::uint32_t> counts;
  };

  [[nodiscard]] ChoiceMark add_figures(std::span<const std::string_view> cells, WeightStyle& numbers,
                                       std::uint64_t line);
  void add_labels(const TableKey& key, std::span<const std::string_view> cells, Key& into);
  void list_things(const std::vector<std::size_t>& pool, std::span<const std::string_view> cells,
                   std::vector<std::string_view>& things) const;
  void add_combinations(std::size_t pool, std::size_t pools, Labels& into);

  const ChoiceRules* rules_;
  std::vector<Key> keys_;
  std::size_t size_ = 0;
  Buffer<ChoiceMark> marks_;
  Buffer<Decimal> weights_;
  Buffer<Decimal> times_;
  std::vector<MomentLines> moment_lines_;
  // Of the row at hand.
  std::vector<std::vector<std::string_view>> things_;  // by pool
  std::string combination_;
};

class ChoiceCollector {
 public:
  // Keeps the reference.
  explicit ChoiceCollector(const ChoiceRules& rules)
      : rules_(rules), label_pools_(rules.keys.size()), moment_lines_(rules.shape.at_once.size()) {}

  // Any thread may call this. The batch lives in the collector's memory.
  [[nodiscard]] ChoiceBatch seal(const ChoiceBuffer& rows);
  // The batch's lines count from `lines_before`. Throws InputFault if kinds of moments are mixed.
  void append(const ChoiceBatch& batch, std::uint64_t lines_before);
  // Uses up the collector. Throws Error past a limit, and Stopped.
  [[nodiscard]] BuiltTable build(const Context& context);

 private:
  class Assembly;

  const ChoiceRules& rules_;
  std::vector<BatchPool> label_pools_;  // by key
  BatchPool figure_pool_;
  std::vector<ChoiceBatch> batches_;
  std::size_t rows_ = 0;
  std::vector<MomentLines> moment_lines_;
};

}  // namespace rainbow
