#include "core/instance_rows.hpp"

#include <algorithm>
#include <charconv>
#include <memory>
#include <numeric>
#include <string>
#include <utility>

#include "core/instance_grouping.hpp"
#include "core/instance_repeats.hpp"
#include "core/instance_weights.hpp"
#include "core/settings.hpp"

namespace rainbow {

void RowBuffer::add_vertex(std::string_view label, bool as_v) {
  declared_[as_v && rules_.two_sided ? 1 : 0].push_back(label, inline_key(label));
}

void RowBuffer::forbid(std::string_view u, std::string_view v, Decimal weight) {
  if ((weight.digits > 0) != rules_.costs) {
    throw Error(rules_.costs ? Diagnostic("a cost of -inf leaves no optimum; it is inf that forbids an edge")
                             : "a weight of inf leaves no optimum; it forbids an edge only as a cost, with " +
                                   setting("minimize", true) + ", and otherwise -inf does");
  }
  ++dropped_.forbidden;
  add_vertex(u, false);
  add_vertex(v, true);
}

void RowBuffer::clear() {
  for (Labels& labels : mentions_) labels.clear();
  for (Labels& labels : declared_) labels.clear();
  weights_.clear();
  size_ = 0;
  dropped_ = {};
}

RowBatch RowCollector::seal(const RowBuffer& rows) {
  RowBatch batch;
  for (std::size_t space = 0; space < label_spaces; ++space) {
    batch.mentions[space] = partition_mentions(rows.mentions_[space], label_pools_[space]);
  }
  for (const LabelSpace side : {vertex_space, second_side_space}) {
    if (rows.declared_[side].size() > 0)
      batch.declared[side] =
          std::make_shared<MentionBatch>(partition_mentions(rows.declared_[side], label_pools_[side]));
  }
  batch.weights = weight_pool_.take<Decimal>(rows.weights_.size());
  std::copy(rows.weights_.begin(), rows.weights_.end(), batch.weights.begin());
  batch.size = rows.size_;
  batch.dropped = rows.dropped_;
  return batch;
}

void RowCollector::append(const RowBatch& batch) {
  if (rows_ + batch.size > max_edges)
    throw Error("there are more edges than the limit of " + std::to_string(max_edges));
  rows_ += batch.size;
  dropped_.loops += batch.dropped.loops;
  dropped_.forbidden += batch.dropped.forbidden;
  if (batch.size > 0 || batch.declared[0] || batch.declared[1]) batches_.push_back(batch);
}

void RowCollector::take(RowBuffer& rows) {
  append(seal(rows));
  rows.clear();
}

std::vector<const MentionBatch*> RowCollector::mentions_in(LabelSpace space) const {
  std::vector<const MentionBatch*> mentions;
  for (const RowBatch& batch : batches_) {
    if (!batch.mentions[space].keys.empty()) mentions.push_back(&batch.mentions[space]);
  }
  return mentions;
}

// Labels are numbered by first mention. So with the declared vertices mentioned last, the isolated ones end the list.
Buffer<std::uint32_t> RowCollector::number_vertices(LabelSpace side, const BuildTasks& tasks, GraphStorage& graph) {
  std::vector<const MentionBatch*> mentions = mentions_in(side);
  std::size_t declared = 0;
  for (const RowBatch& batch : batches_) {
    if (batch.declared[side]) declared += mentions.emplace_back(batch.declared[side].get())->keys.size();
  }
  Labels& labels = graph.vertex_labels[side];
  Buffer<std::uint32_t> numbers = number_labels(mentions, tasks, labels);
  label_pools_[side].clear();
  if (declared == 0) return numbers;

  numbers.resize(numbers.size() - declared);
  const std::uint32_t with_edges = numbers.empty() ? 0 : std::ranges::max(numbers) + 1;
  for (std::uint32_t vertex = with_edges; vertex < labels.size(); ++vertex) {
    tasks.context().check_at(vertex);
    graph.isolated_labels[side].push_back(labels[vertex], inline_key(labels[vertex]));
  }
  labels.keys.resize(with_edges);
  return numbers;
}

Buffer<std::uint32_t> RowCollector::number_colors(const BuildTasks& tasks, Labels& labels) {
  if (!rules_.uncolored) {
    Buffer<std::uint32_t> numbers = number_labels(mentions_in(color_space), tasks, labels);
    label_pools_[color_space].clear();
    return numbers;
  }
  Buffer<std::uint32_t> numbers(rows_);
  std::iota(numbers.begin(), numbers.end(), 0U);
  labels.keys.reserve(rows_);
  std::array<char, 16> digits{};
  for (const std::uint32_t row : numbers) {
    tasks.context().check_at(row);
    const std::string_view label(digits.data(), std::to_chars(digits.begin(), digits.end(), row + 1).ptr);
    labels.push_back(label, inline_key(label));
  }
  return numbers;
}

Buffer<Decimal> RowCollector::gather_weights(const BuildTasks& tasks, bool even_ones) {
  if (!even_ones && std::ranges::all_of(batches_, [](const RowBatch& batch) { return batch.weights.empty(); }))
    return {};
  std::vector<std::size_t> start{0};
  for (const RowBatch& batch : batches_) start.push_back(start.back() + batch.size);
  Buffer<Decimal> weights(rows_);
  tasks.for_each(batches_.size(), [&](std::size_t b) {
    if (batches_[b].weights.empty()) std::fill_n(weights.data() + start[b], batches_[b].size, unit_weight);
    std::ranges::copy(batches_[b].weights, weights.data() + start[b]);
  });
  weight_pool_.clear();
  return weights;
}

BuiltInstance RowCollector::build(std::optional<int> round, const Context& context,
                                  std::vector<std::uint64_t>* edge_rows) {
  const BuildTasks tasks(context, rows_);
  const auto graph = std::make_shared<GraphStorage>();
  graph->two_sided = rules_.two_sided;

  Buffer<EdgeRow> rows;
  {
    const Buffer<std::uint32_t> first = number_vertices(vertex_space, tasks, *graph);
    const Buffer<std::uint32_t> second = number_vertices(second_side_space, tasks, *graph);
    const Buffer<std::uint32_t> colors = number_colors(tasks, graph->color_labels);
    const auto by_color = [&, side = graph->vertex_labels[0].size()](std::size_t i, const auto& emit) {
      const auto row = static_cast<std::uint32_t>(i);
      emit(colors[i],
           rules_.two_sided ? EdgeRow{first[i], side + second[i], row} : EdgeRow{first[2 * i], first[2 * i + 1], row});
    };
    group_by_key(rows_, graph->color_labels.size(), by_color, tasks, rows, graph->color_start);
  }
  Buffer<Decimal> weights =
      merge_repeats(std::move(rows), gather_weights(tasks, round.has_value()), rules_.costs, tasks, *graph, edge_rows);
  const auto storage = std::make_shared<InstanceStorage>(scale_weights(graph, weights, round, tasks));
  if ((storage->rounding || storage->decimals < 0) && !round) graph->exact_weights = std::move(weights);
  weights = Buffer<Decimal>();

  const auto by_vertex = [edges = graph->edges.data()](std::size_t i, const auto& emit) {
    const Incidence incidence{static_cast<EdgeId>(i), edges[i].color};
    emit(index(edges[i].u), incidence);
    emit(index(edges[i].v), incidence);
  };
  group_by_key(graph->edges.size(), graph->vertex_labels[0].size() + graph->vertex_labels[1].size(), by_vertex, tasks,
               graph->incidences, graph->vertex_start);
  return {Instance(storage), dropped_, rows_ - graph->edges.size()};
}

}  // namespace rainbow
