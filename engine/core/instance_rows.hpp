// From rows of labels to an Instance, for every source of edges.
//
// Any thread fills a RowBuffer and seals it into a batch. The batches are appended in the order of the input, and
// only that order decides the ids: vertices and colors by first mention, and the edges of a color by first row.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/context.hpp"
#include "core/decimal.hpp"
#include "core/instance_storage.hpp"
#include "core/label_numbering.hpp"
#include "core/labels.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

// Each has its own labels. Without two sides, the first holds both endpoints of each row.
enum LabelSpace : std::uint8_t { vertex_space, second_side_space, color_space, label_spaces };

struct RowRules {
  bool two_sided = false;
  bool costs = false;      // Of repeated rows the lightest stays, and it is plus infinity that forbids an edge.
  bool uncolored = false;  // Each edge gets a color of its own.
};

struct DroppedRows {
  std::uint64_t loops = 0;
  std::uint64_t forbidden = 0;
};

class RowBuffer {
 public:
  explicit RowBuffer(RowRules rules) : rules_(rules) {}

  // The rows that were not dropped.
  [[nodiscard]] std::size_t size() const { return size_; }

  // Throws Error if the weight is infinitely good.
  void add(std::string_view u, std::string_view v, std::string_view color, Decimal weight) {
    const LabelKey u_key = inline_key(u);
    const LabelKey v_key = inline_key(v);
    if (!rules_.two_sided && u_key == v_key && (u_key != 0 || u == v)) {
      ++dropped_.loops;
      return add_vertex(u, false);
    }
    if (weight.is_infinite()) return forbid(u, v, weight);
    if (!weight.is_one() || !weights_.empty()) {
      weights_.resize(size_, unit_weight);
      weights_.push_back(weight);
    }
    mentions_[vertex_space].push_back(u, u_key);
    mentions_[rules_.two_sided ? second_side_space : vertex_space].push_back(v, v_key);
    if (!rules_.uncolored) mentions_[color_space].push_back(color, inline_key(color));
    ++size_;
  }
  // It will exist even if no edge meets it. `as_v` counts only where there are two sides.
  void add_vertex(std::string_view label, bool as_v);

  void take_as_costs() { rules_.costs = true; }
  void clear();

 private:
  friend class RowCollector;

  void forbid(std::string_view u, std::string_view v, Decimal weight);

  RowRules rules_;
  std::array<Labels, label_spaces> mentions_;
  std::array<Labels, 2> declared_;  // vertices, by side
  Buffer<Decimal> weights_;         // empty while all are 1
  std::size_t size_ = 0;
  DroppedRows dropped_;
};

struct RowBatch {
  std::array<MentionBatch, label_spaces> mentions;
  std::array<std::shared_ptr<const MentionBatch>, 2> declared;  // by side; null for none
  std::span<Decimal> weights;                                   // empty if all are 1
  std::size_t size = 0;
  DroppedRows dropped;
};

struct BuiltInstance {
  Instance instance;
  DroppedRows dropped;
  std::uint64_t repeats = 0;
};

class RowCollector {
 public:
  explicit RowCollector(RowRules rules) : rules_(rules) {}

  // For a file that says so itself, before its first row.
  void make_two_sided() { rules_.two_sided = true; }
  void take_as_costs() { rules_.costs = true; }
  [[nodiscard]] const RowRules& rules() const { return rules_; }

  // Any thread may call this. The batch lives in the collector's memory.
  [[nodiscard]] RowBatch seal(const RowBuffer& rows);
  void append(const RowBatch& batch);
  // Both at once, which leaves the buffer empty.
  void take(RowBuffer& rows);
  // Uses up the collector. `round` asks for so many decimals. `edge_rows`, if given, gets the row of each edge, with
  // dropped rows not counted. Throws Error past a limit, and Stopped.
  [[nodiscard]] BuiltInstance build(std::optional<int> round, const Context& context,
                                    std::vector<std::uint64_t>* edge_rows = nullptr);

 private:
  [[nodiscard]] std::vector<const MentionBatch*> mentions_in(LabelSpace space) const;
  // Both return the number of each mention in a row.
  Buffer<std::uint32_t> number_vertices(LabelSpace side, const BuildTasks& tasks, GraphStorage& graph);
  Buffer<std::uint32_t> number_colors(const BuildTasks& tasks, Labels& labels);
  Buffer<Decimal> gather_weights(const BuildTasks& tasks, bool even_ones);

  RowRules rules_;
  std::array<BatchPool, label_spaces> label_pools_;
  BatchPool weight_pool_;
  std::vector<RowBatch> batches_;
  std::size_t rows_ = 0;  // without those dropped
  DroppedRows dropped_;
};

}  // namespace rainbow
