#include "core/work_pool.hpp"

#include <oneapi/tbb/task_group.h>

#include <utility>

#include "core/first_failure.hpp"

namespace rainbow {

struct WorkPool::Group {
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::task_group tasks{context};
  FirstFailure failure;

  void guard(const std::function<void()>& task) {
    if (!failure.guard(task)) tasks.cancel();
  }
};

void WorkPool::run(const Context& context, const std::function<void(WorkPool&)>& root) {
  WorkPool pool(static_cast<int>(context.threads()) - 1);
  if (!pool.hungry()) return root(pool);
  context.in_parallel([&] {
    Group group;
    pool.group_ = &group;
    group.tasks.run_and_wait([&] {
      group.guard([&] { root(pool); });
      ++pool.idle_;
    });
    group.failure.rethrow();
  });
}

void WorkPool::share(std::function<void()> task) {
  --idle_;
  group_->tasks.run([this, task = std::move(task)] {
    group_->guard(task);
    ++idle_;
  });
}

}  // namespace rainbow
