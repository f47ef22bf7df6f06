// From rows of labels to an Instance, for every source of edges.
//
// Any thread fills a RowBuffer and seals it into a batch. The batches are appended in the order of the input, and
// only that order decides the ids: vertices and colors by first mention, and the edges of a color by first row.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/budget.hpp"
#include "core/decimal.hpp"
#include "core/label_numbering.hpp"
#include "core/labels.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

// Each has its own labels. Without two sides, the first holds both endpoints of each row.
enum LabelSpace : std::uint8_t { vertex_space, second_side_space, color_space, label_spaces };

class RowBuffer {
 public:
  explicit RowBuffer(bool two_sided) : two_sided_(two_sided) {}

  [[nodiscard]] std::size_t size() const { return mentions_[color_space].size(); }

  void add(std::string_view u, std::string_view v, std::string_view color, Decimal weight) {
    const LabelKey u_key = inline_key(u);
    const LabelKey v_key = inline_key(v);
    if (!two_sided_ && u_key == v_key && (u_key != 0 || u == v)) {
      ++loops_;
      return;
    }
    if (!weight.is_one() || !weights_.empty()) {
      weights_.resize(size(), unit_weight);
      weights_.push_back(weight);
    }
    mentions_[vertex_space].push_back(u, u_key);
    mentions_[two_sided_ ? second_side_space : vertex_space].push_back(v, v_key);
    mentions_[color_space].push_back(color, inline_key(color));
  }

  void clear();

 private:
  friend class RowCollector;

  bool two_sided_;
  std::array<Labels, label_spaces> mentions_;
  Buffer<Decimal> weights_;  // empty while all are 1
  std::uint64_t loops_ = 0;
};

struct RowBatch {
  std::array<MentionBatch, label_spaces> mentions;
  std::span<Decimal> weights;  // empty if all are 1
  std::uint64_t loops = 0;
};

struct BuiltInstance {
  Instance instance;
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;
};

struct WeightRules {
  std::optional<int> round;  // asks for so many decimals
  bool keep_least = false;   // of repeated rows
};

class RowCollector {
 public:
  explicit RowCollector(bool two_sided) : two_sided_(two_sided) {}

  // For a file that says so itself, before its first row.
  void make_two_sided() { two_sided_ = true; }
  [[nodiscard]] bool two_sided() const { return two_sided_; }

  // Any thread may call this. The batch lives in the collector's memory.
  [[nodiscard]] RowBatch seal(const RowBuffer& rows);
  void append(const RowBatch& batch);
  // Uses up the collector. `edge_rows`, if given, gets the row of each edge, with loops not counted. Throws Error past
  // a limit, and Stopped.
  [[nodiscard]] BuiltInstance build(const WeightRules& rules, const Budget& budget,
                                    std::vector<std::uint64_t>* edge_rows = nullptr);

 private:
  Buffer<std::uint32_t> number(LabelSpace space, const BuildTasks& tasks, Labels& labels);
  Buffer<Decimal> gather_weights(const BuildTasks& tasks, bool even_ones);

  bool two_sided_;
  std::array<BatchPool, label_spaces> label_pools_;
  BatchPool weight_pool_;
  std::vector<RowBatch> batches_;
  std::size_t rows_ = 0;  // without the loops
  std::uint64_t loops_ = 0;
};

}  // namespace rainbow
