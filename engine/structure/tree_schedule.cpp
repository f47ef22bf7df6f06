#include "structure/tree_schedule.hpp"

#include <oneapi/tbb/flow_graph.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "core/backwards.hpp"
#include "core/first_failure.hpp"

namespace rainbow {
namespace {

// Roughly in tens of nanoseconds.
std::uint64_t block_cost(const BlockTree& tree, std::uint32_t block) {
  const std::uint64_t edges = std::min(tree.edge_count(block), 4096U);
  return 20 + 4 * edges + edges * edges / 4;
}

struct Batches {
  std::vector<std::uint32_t> start;  // into `blocks`
  Buffer<std::uint32_t> blocks;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> dependencies;  // (earlier, later), ascending

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(start.size() - 1); }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::uint32_t batch) const {
    return {blocks.data() + start[batch], blocks.data() + start[batch + 1]};
  }
};

Batches make_batches(const BlockTree& tree, std::uint64_t grain) {
  Buffer<std::uint64_t> subtree_cost(tree.size(), 0);
  Buffer<std::uint8_t> heavy_children(tree.size(), 0);
  for (const std::uint32_t block : tree.order()) {
    subtree_cost[block] += block_cost(tree, block);
    const std::uint32_t parent = tree.parent(block);
    if (parent == none) continue;
    subtree_cost[parent] += subtree_cost[block];
    if (subtree_cost[block] > grain && heavy_children[parent] < 2) ++heavy_children[parent];
  }

  Batches batches;
  Buffer<std::uint32_t> batch_of(tree.size());
  std::vector<std::uint64_t> batch_cost;
  const auto join = [&](std::uint32_t batch, std::uint64_t cost) {
    if (batch == none || batch_cost[batch] + cost > grain) {
      batch = static_cast<std::uint32_t>(batch_cost.size());
      batch_cost.push_back(0);
    }
    batch_cost[batch] += cost;
    return batch;
  };
  std::uint32_t leaf_batch = none;
  for (const std::uint32_t block : backwards(tree.order())) {
    const std::uint32_t parent = tree.parent(block);
    if (parent != none && subtree_cost[parent] <= grain) {
      batch_of[block] = batch_of[parent];
    } else if (subtree_cost[block] <= grain) {
      batch_of[block] = leaf_batch = join(leaf_batch, subtree_cost[block]);
    } else {
      batch_of[block] =
          join(parent != none && heavy_children[parent] == 1 ? batch_of[parent] : none, block_cost(tree, block));
    }
    if (parent != none && batch_of[parent] != batch_of[block]) {
      const std::pair dependency(batch_of[block], batch_of[parent]);
      if (batches.dependencies.empty() || batches.dependencies.back() != dependency)
        batches.dependencies.push_back(dependency);
    }
  }
  std::ranges::sort(batches.dependencies);
  batches.dependencies.erase(std::unique(batches.dependencies.begin(), batches.dependencies.end()),
                             batches.dependencies.end());

  batches.start.assign(batch_cost.size() + 2, 0);
  for (const std::uint32_t batch : batch_of) ++batches.start[batch + 2];
  std::partial_sum(batches.start.begin(), batches.start.end(), batches.start.begin());
  batches.blocks.resize(tree.size());
  for (const std::uint32_t block : tree.order()) batches.blocks[batches.start[batch_of[block] + 1]++] = block;
  batches.start.pop_back();
  return batches;
}

// One batch at a time, each from when its last input ended.
void run_on_clock(const Batches& batches, const Context& context,
                  const std::function<void(std::span<const std::uint32_t>)>& run) {
  std::vector<std::uint32_t> inputs(batches.size());
  for (const auto& [earlier, later] : batches.dependencies) ++inputs[later];
  std::vector<std::uint32_t> runnable;
  for (std::uint32_t batch = 0; batch < batches.size(); ++batch) {
    if (inputs[batch] == 0) runnable.push_back(batch);
  }
  std::vector<double> ready(batches.size());
  ParallelPart part(context.clock());
  while (!runnable.empty()) {
    const std::uint32_t batch = runnable.back();
    runnable.pop_back();
    const double ended = part.run(ready[batch], [&] { run(batches[batch]); });
    for (auto edge = std::ranges::lower_bound(batches.dependencies, std::pair(batch, 0U));
         edge != batches.dependencies.end() && edge->first == batch; ++edge) {
      const std::uint32_t later = edge->second;
      ready[later] = std::max(ready[later], ended);
      if (--inputs[later] == 0) runnable.push_back(later);
    }
  }
}

}  // namespace

void run_bottom_up(const BlockTree& tree, const Context& context,
                   const std::function<void(std::span<const std::uint32_t>)>& run) {
  constexpr std::uint64_t least_grain = 10'000;
  std::uint64_t total = 0;
  for (std::uint32_t block = 0; block < tree.size(); ++block) total += block_cost(tree, block);
  if (context.clock() != nullptr)
    return run_on_clock(make_batches(tree, std::max(least_grain, total / (256 * 64))), context, run);
  if (context.threads() == 1 || tree.size() == 1 || total < 4 * least_grain) return run(tree.order());

  const Batches batches = make_batches(tree, std::max(least_grain, total / (std::uint64_t{256} * context.threads())));
  context.in_parallel([&] {
    using Message = tbb::flow::continue_msg;
    tbb::task_group_context group(tbb::task_group_context::isolated);
    FirstFailure failure;
    tbb::flow::graph graph(group);
    std::deque<tbb::flow::continue_node<Message>> nodes;
    for (std::uint32_t batch = 0; batch < batches.size(); ++batch) {
      nodes.emplace_back(graph, [&, batch](const Message& /*ready*/) {
        if (!failure.guard([&] { run(batches[batch]); })) group.cancel_group_execution();
      });
    }
    std::vector<bool> waits(batches.size());
    for (const auto& [earlier, later] : batches.dependencies) {
      tbb::flow::make_edge(nodes[earlier], nodes[later]);
      waits[later] = true;
    }
    for (std::uint32_t batch = 0; batch < batches.size(); ++batch) {
      if (!waits[batch]) nodes[batch].try_put(Message());
    }
    graph.wait_for_all();
    failure.rethrow();
  });
}

}  // namespace rainbow
