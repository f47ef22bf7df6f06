// A table of choices from rows in memory. For a file, see ReadOptions in io.hpp.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/problem.hpp"

namespace rainbow {

// What gives a row its labels. Each *pool* is some columns that hold one kind of thing, and a label is a combination of
// one thing from each pool.
struct TableKey {
  std::string name;
  std::vector<std::vector<std::size_t>> pools;
};

// What the columns mean. They count from 0.
struct TableShape {
  struct Per {
    TableKey key;
    Budget budget;
  };
  struct AtOnce {
    TableKey key;  // without pools, all rows count together
    std::uint32_t most = 1;
    std::size_t start = 0;
    std::size_t end = 0;
  };

  std::vector<std::string> names;  // of all columns, for messages
  std::vector<Per> per = {};
  std::vector<AtOnce> at_once = {};
  std::vector<std::size_t> split = {};  // Their cells list any number of labels.
  char separator = ';';                 // within such a cell
  std::optional<std::size_t> color = {};
  std::optional<std::size_t> weight = {};
  std::optional<std::size_t> fixed = {};
  bool costs = false;  // It is then `inf` that forbids a row, and not `-inf`.
  bool skip_incomplete = false;
  std::optional<int> round = {};
};

struct BuiltTable {
  Instance instance;
  Problem problem;               // with the rows that are fixed
  std::uint64_t incomplete = 0;  // dropped
  std::uint64_t forbidden = 0;   // dropped for an infinitely bad weight
};

// What is wrong with one row.
class RowError : public Error {
 public:
  RowError(std::size_t row, Diagnostic cause) : Error(std::move(cause)), row_(row) {}
  [[nodiscard]] std::size_t row() const { return row_; }

 private:
  std::size_t row_;
};

// Sets each cell of a row to its text, as a file would hold it. An empty one has no value.
using RowFiller = std::function<void(std::size_t row, std::span<std::string> cells)>;

// Several threads call `fill` at once. Throws RowError for the first bad row, Error past a limit, and Stopped.
[[nodiscard]] BuiltTable build_table(const TableShape& shape, std::size_t rows, const RowFiller& fill,
                                     const Limits& limits = {});

}  // namespace rainbow
