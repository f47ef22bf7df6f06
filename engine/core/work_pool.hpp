// Work sharing for tree searches, on a oneTBB task group.
//
// A search runs depth first on its own stack and gives a subtree away only when a thread has nothing to do, so tasks
// are few and large, and a single thread runs no tasks at all.
#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include "core/context.hpp"

namespace rainbow {

class WorkPool {
 public:
  // Runs `root` and all that is shared from it. Rethrows a task's exception once every task has ended.
  static void run(const Context& context, const std::function<void(WorkPool&)>& root);

  // The same for run_task(task, pool) on each of the tasks.
  template <class Task, class RunTask>
  static void run_each(const Context& context, std::vector<Task> tasks, const RunTask& run_task) {
    run(context, [&](WorkPool& pool) {
      for (Task& task : tasks) {
        if (&task != &tasks.back() && pool.hungry()) {
          pool.share([&] { run_task(std::move(task), pool); });
        } else {
          run_task(std::move(task), pool);
        }
      }
    });
  }

  [[nodiscard]] bool hungry() const { return idle_.load(std::memory_order_relaxed) > 0; }
  // To be called only after hungry() was true.
  void share(std::function<void()> task);

 private:
  struct Group;

  explicit WorkPool(int idle) : idle_(idle) {}

  alignas(64) std::atomic<int> idle_;
  Group* group_ = nullptr;
};

}  // namespace rainbow
