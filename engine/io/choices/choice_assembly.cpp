// Puts the batches of a table together: numbers the labels, orders the rows by color, and lists each row's limits.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/bits.hpp"
#include "core/instance_grouping.hpp"
#include "io/choices/choice_rows.hpp"
#include "io/choices/table_parts.hpp"
#include "io/input_fault.hpp"

namespace rainbow {

class ChoiceCollector::Assembly {
 public:
  Assembly(ChoiceCollector& collector, const Context& context)
      : collector_(collector),
        rules_(collector.rules_),
        context_(context),
        tasks_(context, collector.rows_),
        labels_(rules_.keys.size()) {}

  BuiltTable run() {
    number_all_labels();
    number_edges();
    list_entries();
    for (std::size_t rule = 0; rule < rules_.shape.at_once.size(); ++rule) add_stays(rule);
    numbers_.clear();
    Buffer<Decimal> weights = take_figures();
    collector_.figure_pool_.clear();
    edge_of_ = {};
    if (!table_.has_colors) color_each_edge(table_, *graph_, context_);
    built_.instance = finished_table(std::move(table_), graph_, std::move(weights), rules_.shape.round, tasks_);
    return std::move(built_);
  }

 private:
  // A row that was not dropped.
  struct Row {
    const ChoiceBatch& batch;
    std::size_t at;  // in the batch
    std::uint32_t position;
    std::span<const std::span<const std::uint32_t>> labels;  // by key
  };

  static ChoiceMark mark_of(const ChoiceBatch& batch, std::size_t at) {
    return batch.marks.empty() ? ChoiceMark::free : batch.marks[at];
  }
  [[nodiscard]] std::uint32_t edge_of(const Row& row) const {
    return edge_of_.empty() ? row.position : edge_of_[row.position];
  }

  template <class Visit>
  void for_each_in(std::size_t number, const Visit& visit) const {
    const ChoiceBatch& batch = collector_.batches_[number];
    std::vector<std::span<const std::uint32_t>> labels;
    for (std::size_t key = 0; key < numbers_.size(); ++key)
      labels.emplace_back(numbers_[key].data() + first_mention_[key][number], 0);
    for (std::size_t at = 0; at < batch.size; ++at) {
      for (std::size_t key = 0; key < labels.size(); ++key) {
        const std::span<const std::uint32_t> counts = batch.keys[key].counts;
        labels[key] = {labels[key].data() + labels[key].size(), !counts.empty()                         ? counts[at]
                                                                : batch.keys[key].mentions.keys.empty() ? 0U
                                                                                                        : 1U};
      }
      if (mark_of(batch, at) < ChoiceMark::incomplete)
        visit(Row{batch, at, static_cast<std::uint32_t>(first_row_[number] + at), labels});
    }
  }
  template <class Visit>
  void for_each_in_parallel(const Visit& visit) const {
    tasks_.for_each(collector_.batches_.size(), [&](std::size_t number) { for_each_in(number, visit); });
  }
  template <class Visit>
  void for_each_in_order(const Visit& visit) const {
    for (std::size_t number = 0; number < collector_.batches_.size(); ++number) {
      context_.check();
      for_each_in(number, visit);
    }
  }

  void number_all_labels() {
    for (const ChoiceBatch& batch : collector_.batches_) {
      first_row_.push_back(first_row_.back() + batch.size);
      built_.incomplete += std::ranges::count(batch.marks, ChoiceMark::incomplete);
      built_.forbidden += std::ranges::count(batch.marks, ChoiceMark::forbidden);
    }
    std::uint64_t all_mentions = 0;
    for (std::size_t key = 0; key < rules_.keys.size(); ++key) {
      std::vector<const MentionBatch*> mentions;
      std::vector<std::size_t>& firsts = first_mention_.emplace_back(1, 0);
      for (const ChoiceBatch& batch : collector_.batches_) {
        if (!batch.keys[key].mentions.keys.empty()) mentions.push_back(&batch.keys[key].mentions);
        firsts.push_back(firsts.back() + batch.keys[key].mentions.keys.size());
      }
      if ((all_mentions += firsts.back()) > std::uint64_t{2} * max_edges)
        throw Error(fmt::format("the rows have more labels in all than the limit of {}", 2 * max_edges));
      numbers_.push_back(number_labels(mentions, tasks_, labels_[key]));
      collector_.label_pools_[key].clear();
      if (key >= rules_.labeled_keys) continue;
      const Budget budget = key < rules_.shape.per.size() ? rules_.shape.per[key].budget : Budget();
      table_.families.push_back({rules_.keys[key].name, budget, table_.limit_count, std::move(labels_[key])});
      table_.labeled_limits = table_.limit_count += table_.families.back().labels.size();
    }
  }

  void number_edges() {
    table_.has_colors = rules_.shape.color.has_value();
    edges_ = static_cast<std::uint32_t>(collector_.rows_ - built_.incomplete - built_.forbidden);
    if (!table_.has_colors && edges_ == collector_.rows_) return;
    Buffer<std::uint32_t> colors;
    std::vector<std::uint32_t> color_of_label(table_.has_colors ? table_.families.back().labels.size() : 0, none);
    for_each_in_order([&](const Row& row) {
      table_.positions.push_back(row.position);
      if (!table_.has_colors) return;
      const std::uint32_t label = row.labels[rules_.labeled_keys - 1][0];
      if (color_of_label[label] == none) {
        color_of_label[label] = graph_->color_labels.size();
        const std::string_view text = table_.families.back().labels[label];
        graph_->color_labels.push_back(text, inline_key(text));
      }
      colors.push_back(color_of_label[label]);
    });
    if (table_.has_colors) {
      const Buffer<std::uint32_t> unsorted = std::exchange(table_.positions, {});
      const auto by_color = [&](std::size_t at, const auto& emit) { emit(colors[at], unsorted[at]); };
      group_by_key(edges_, graph_->color_labels.size(), by_color, tasks_, table_.positions, graph_->color_start);
    }
    edge_of_.resize(collector_.rows_);
    for (std::uint32_t edge = 0; edge < edges_; ++edge) edge_of_[table_.positions[edge]] = edge;
  }

  // Heuristics do best if rows with the same last limit are consecutive, and a table is often sorted by its first key.
  void list_entries() {
    std::vector<std::size_t> keys(rules_.labeled_keys);
    std::iota(keys.begin(), keys.end(), 0U);
    std::reverse(keys.begin(), keys.begin() + std::ssize(rules_.shape.per));
    table_.entry_start.resize(edges_ + 1);
    for_each_in_parallel([&](const Row& row) {
      std::uint32_t count = 0;
      for (const std::size_t key : keys) count += row.labels[key].size();
      table_.entry_start[edge_of(row) + 1] = count;
    });
    std::partial_sum(table_.entry_start.begin(), table_.entry_start.end(), table_.entry_start.begin());
    table_.entries.resize(table_.entry_start.back());
    for_each_in_parallel([&](const Row& row) {
      std::uint32_t at = table_.entry_start[edge_of(row)];
      for (const std::size_t key : keys) {
        for (const std::uint32_t label : row.labels[key]) table_.entries[at++] = table_.families[key].first + label;
      }
    });
  }

  void add_stays(std::size_t rule) {
    const std::size_t key = rules_.labeled_keys + rule;
    const TableShape::AtOnce& own = rules_.shape.at_once[rule];
    const std::array<std::uint32_t, 1> one_group{};
    std::vector<TimedStay> stays;
    for_each_in_order([&](const Row& row) {
      const std::span<const Decimal> times = row.batch.times.subspan(2 * (row.at * rules_.shape.at_once.size() + rule));
      for (const std::uint32_t group : own.key.pools.empty() ? one_group : row.labels[key])
        stays.push_back({edge_of(row), group, times[0], times[1]});
    });
    const MomentLines& lines = collector_.moment_lines_[rule];
    const auto kind = static_cast<MomentKind>(std::ranges::max_element(lines) - lines.begin());
    add_timeline(
        {own.key.pools.empty() ? "at once" : "at once " + own.key.name, own.most, 0, std::move(labels_[key]), kind},
        stays, edges_, table_, context_);
  }

  // Returns the weights.
  Buffer<Decimal> take_figures() {
    Buffer<Decimal> weights(rules_.shape.weight ? edges_ : 0);
    if (!weights.empty())
      for_each_in_parallel([&](const Row& row) { weights[edge_of(row)] = row.batch.weights[row.at]; });
    if (!rules_.shape.fixed) return weights;
    for_each_in_order([&](const Row& row) {
      if (const ChoiceMark mark = mark_of(row.batch, row.at); mark != ChoiceMark::free)
        built_.problem.fixed.emplace(EdgeId{edge_of(row)}, mark == ChoiceMark::fixed_in);
    });
    return weights;
  }

  ChoiceCollector& collector_;
  const ChoiceRules& rules_;
  const Context& context_;
  BuildTasks tasks_;
  std::vector<std::size_t> first_row_{0};  // by batch
  // By key.
  std::vector<Labels> labels_;
  std::vector<Buffer<std::uint32_t>> numbers_;           // of its mentions
  std::vector<std::vector<std::size_t>> first_mention_;  // by batch
  std::uint32_t edges_ = 0;
  Buffer<std::uint32_t> edge_of_;  // by position; empty if they are the same
  TableStorage table_;
  std::shared_ptr<GraphStorage> graph_ = std::make_shared<GraphStorage>();
  BuiltTable built_;
};

BuiltTable ChoiceCollector::build(const Context& context) { return Assembly(*this, context).run(); }

BuiltTable build_table(const TableShape& shape, std::size_t rows, const RowFiller& fill, const Limits& limits) {
  constexpr std::size_t rows_a_batch = 8192;
  const Context context(limits);
  const ChoiceRules rules(shape);
  ChoiceCollector collector(rules);
  std::vector<ChoiceBatch> batches((rows + rows_a_batch - 1) / rows_a_batch);
  std::vector<std::optional<RowError>> faults(batches.size());
  BuildTasks(context, rows).for_each(batches.size(), [&](std::size_t number) {
    ChoiceBuffer buffer(rules);
    WeightStyle numbers('.');
    std::vector<std::string> texts(shape.names.size());
    std::vector<std::string_view> cells(texts.size());
    std::size_t row = number * rows_a_batch;
    try {
      for (; row < std::min(rows, (number + 1) * rows_a_batch); ++row) {
        fill(row, texts);
        std::ranges::copy(texts, cells.begin());
        buffer.add(cells, numbers, row + 1);
      }
      batches[number] = collector.seal(buffer);
    } catch (const Error& error) {
      Diagnostic cause = error.diagnostic();
      for (const InputFault fault = InputFault::placed(error, 0); const Hint& hint : fault.hints())
        cause += "; " + hint.text;
      faults[number].emplace(row, cause);
    }
  });
  try {
    for (std::size_t number = 0; number < batches.size(); ++number) {
      if (const std::optional<RowError>& fault = faults[number]) throw RowError(*fault);
      collector.append(batches[number], 0);
    }
  } catch (const InputFault& fault) {
    throw RowError(fault.line() - 1, fault.diagnostic());
  }
  return collector.build(context);
}

}  // namespace rainbow
