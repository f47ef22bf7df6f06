#include "core/instance_rows.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "core/instance_grouping.hpp"
#include "core/instance_repeats.hpp"
#include "core/instance_storage.hpp"
#include "core/instance_weights.hpp"

namespace rainbow {

void RowBuffer::clear() {
  for (Labels& labels : mentions_) labels.clear();
  weights_.clear();
  loops_ = 0;
}

RowBatch RowCollector::seal(const RowBuffer& rows) {
  RowBatch batch;
  for (std::size_t space = 0; space < label_spaces; ++space) {
    batch.mentions[space] = partition_mentions(rows.mentions_[space], label_pools_[space]);
  }
  batch.weights = weight_pool_.take<Decimal>(rows.weights_.size());
  std::copy(rows.weights_.begin(), rows.weights_.end(), batch.weights.begin());
  batch.loops = rows.loops_;
  return batch;
}

void RowCollector::append(const RowBatch& batch) {
  const std::size_t rows = batch.mentions[color_space].keys.size();
  if (rows_ + rows > max_edges) throw Error("there are more edges than the limit of " + std::to_string(max_edges));
  rows_ += rows;
  loops_ += batch.loops;
  if (rows > 0) batches_.push_back(batch);
}

Buffer<std::uint32_t> RowCollector::number(LabelSpace space, const BuildTasks& tasks, Labels& labels) {
  std::vector<const MentionBatch*> mentions;
  for (const RowBatch& batch : batches_) {
    if (!batch.mentions[space].keys.empty()) mentions.push_back(&batch.mentions[space]);
  }
  Buffer<std::uint32_t> numbers = number_labels(mentions, tasks, labels);
  label_pools_[space].clear();
  return numbers;
}

Buffer<Decimal> RowCollector::gather_weights(const BuildTasks& tasks, bool even_ones) {
  if (!even_ones && std::ranges::all_of(batches_, [](const RowBatch& batch) { return batch.weights.empty(); }))
    return {};
  std::vector<std::size_t> start{0};
  for (const RowBatch& batch : batches_) start.push_back(start.back() + batch.mentions[color_space].keys.size());
  Buffer<Decimal> weights(rows_);
  tasks.for_each(batches_.size(), [&](std::size_t b) {
    if (batches_[b].weights.empty()) std::fill_n(&weights[start[b]], start[b + 1] - start[b], unit_weight);
    std::ranges::copy(batches_[b].weights, &weights[start[b]]);
  });
  weight_pool_.clear();
  return weights;
}

BuiltInstance RowCollector::build(const WeightRules& rules, const Budget& budget,
                                  std::vector<std::uint64_t>* edge_rows) {
  const BuildTasks tasks(budget, rows_);
  const auto storage = std::make_shared<InstanceStorage>();
  storage->two_sided = two_sided_;

  Buffer<EdgeRow> rows;
  {
    const Buffer<std::uint32_t> first = number(vertex_space, tasks, storage->vertex_labels);
    const Buffer<std::uint32_t> second = number(second_side_space, tasks, storage->second_side_labels);
    const Buffer<std::uint32_t> colors = number(color_space, tasks, storage->color_labels);
    const auto by_color = [&, side = storage->vertex_labels.size()](std::size_t i, const auto& emit) {
      const auto row = static_cast<std::uint32_t>(i);
      emit(colors[i],
           two_sided_ ? EdgeRow{first[i], side + second[i], row} : EdgeRow{first[2 * i], first[2 * i + 1], row});
    };
    group_by_key(rows_, storage->color_labels.size(), by_color, tasks, rows, storage->color_start);
  }
  {
    const Buffer<Decimal> weights = merge_repeats(std::move(rows), gather_weights(tasks, rules.round.has_value()),
                                                  rules.keep_least, tasks, *storage, edge_rows);
    if (!weights.empty()) scale_weights(weights, rules.round, tasks, *storage);
  }

  const auto by_vertex = [edges = storage->edges.data()](std::size_t i, const auto& emit) {
    const Incidence incidence{static_cast<EdgeId>(i), edges[i].color};
    emit(index(edges[i].u), incidence);
    emit(index(edges[i].v), incidence);
  };
  group_by_key(storage->edges.size(), storage->vertex_labels.size() + storage->second_side_labels.size(), by_vertex,
               tasks, storage->incidences, storage->vertex_start);
  return {Instance(storage), loops_, rows_ - storage->edges.size()};
}

}  // namespace rainbow
