#include "relaxation/semidefinite/team.hpp"

#include <algorithm>
#include <numeric>
#include <system_error>

namespace rainbow {

Team::Team(unsigned threads) {
  try {
    for (unsigned thread = 1; thread < threads; ++thread) helpers_.emplace_back([this, thread] { help(thread); });
  } catch (const std::system_error&) {
    return;  // Fewer threads do the same work.
  }
}

Team::~Team() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  wake_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Team::take_tasks(unsigned thread) {
  for (std::ptrdiff_t left = unclaimed_; left > 0;) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    failure_->guard([&] { (*body_)(count_ - static_cast<std::size_t>(left), thread); });
    --unfinished_;
    left = unclaimed_;
  }
}

void Team::help(unsigned thread) {
  // The next loop mostly comes within microseconds, and waking a thread takes longer than that.
  constexpr int turns_before_sleep = 5000;
  for (int idle = 0; !ended_; ++idle) {
    if (unclaimed_ > 0) {
      take_tasks(thread);
      idle = 0;
    } else if (idle < turns_before_sleep) {
      std::this_thread::yield();
    } else {
      std::unique_lock lock(mutex_);
      ++asleep_;
      wake_.wait(lock, [this] { return ended_ || unclaimed_ > 0; });
      --asleep_;
      idle = 0;
    }
  }
}

void Team::for_each(std::size_t count, const std::function<void(std::size_t, unsigned)>& body) {
  if (helpers_.empty() || count <= 1) {
    for (std::size_t task = 0; task < count; ++task) body(task, 0);
    return;
  }
  FirstFailure failure;
  body_ = &body;
  failure_ = &failure;
  unfinished_ = count_ = count;
  unclaimed_ = static_cast<std::ptrdiff_t>(count);
  if (asleep_ > 0) {
    const std::lock_guard lock(mutex_);
    wake_.notify_all();
  }
  take_tasks(0);
  while (unfinished_ > 0) std::this_thread::yield();
  failure.rethrow();
}

double Team::sum_over_ranges(std::size_t count, const std::function<double(std::size_t, std::size_t)>& body) {
  std::vector<double> parts((count + range_size - 1) / range_size);
  for_each(parts.size(), [&](std::size_t part, unsigned /*thread*/) {
    parts[part] = body(part * range_size, std::min(count, (part + 1) * range_size));
  });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

}  // namespace rainbow
