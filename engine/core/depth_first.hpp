// Parallel depth-first search over nodes that carry all of their own state.
//
// Each task keeps a stack, and hands its shallowest node, which is likely the largest subtree, to an idle thread.
#pragma once

#include <mutex>
#include <utility>
#include <vector>

#include "core/work_pool.hpp"

namespace rainbow {

// make_expander() gives each task a callable, and expander(node, stack) pushes the node's children, the first one last.
// It may clear the stack to end the task, and it must poll the context. Nothing is shared for the first `warm_up` nodes
// of a task. Once pause() is true the tasks end, and leave in `stacks` what a later call has to go on with.
template <class Node, class MakeExpander, class Pause>
void resume_depth_first(std::vector<std::vector<Node>>& stacks, std::uint64_t warm_up, const Context& context,
                        const MakeExpander& make_expander, const Pause& pause) {
  std::mutex stacks_mutex;
  std::function<void(std::vector<Node>, WorkPool&)> explore = [&](std::vector<Node> stack, WorkPool& pool) {
    auto expand = make_expander();
    ParallelPart part(context.clock());
    std::vector<double> ready(stack.size());  // by node, while the critical path is measured
    for (std::uint64_t steps = 0; !stack.empty(); ++steps) {
      if (pause()) {
        const std::lock_guard lock(stacks_mutex);
        return stacks.push_back(std::move(stack));
      }
      if (steps >= warm_up && stack.size() > 1 && pool.hungry()) {
        pool.share([&explore, &pool, node = std::move(stack.front())] { explore({node}, pool); });
        stack.erase(stack.begin());
      }
      Node node = std::move(stack.back());
      stack.pop_back();
      const double ended = part.run(ready.back(), [&] { expand(std::move(node), stack); });
      if (context.clock() == nullptr) continue;
      ready.pop_back();
      ready.resize(stack.size(), ended);
    }
  };
  WorkPool::run_each(context, std::exchange(stacks, {}), explore);
}

// The same from one root to the end.
template <class Node, class MakeExpander>
void search_depth_first(Node root, std::uint64_t warm_up, const Context& context, const MakeExpander& make_expander) {
  std::vector<std::vector<Node>> stacks(1);
  stacks[0].push_back(std::move(root));
  resume_depth_first(stacks, warm_up, context, make_expander, [] { return false; });
}

}  // namespace rainbow
