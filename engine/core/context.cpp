#include "core/context.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <sched.h>

#include <algorithm>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "core/first_failure.hpp"
#include "core/system_limits.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {
namespace {

// The kernel kills a process at its control group's limit, so a call stops short of it. The rest is for what is
// allocated between two polls, and for printing the result.
std::optional<std::uint64_t> default_memory_limit() {
  const std::optional<std::uint64_t> bytes = cgroup_limits().memory_bytes;
  return bytes ? std::optional(*bytes - *bytes / 8) : std::nullopt;
}

// oneTBB 2021.8 takes two of its locks in one order when it starts its scheduler, and in the other when a global
// control or a scheduler handle comes or goes. Two threads that do so at once spin for ever, so they take turns here.
std::mutex scheduler_mutex;

thread_local const Context* watching = nullptr;

}  // namespace

unsigned available_cores() {
  cpu_set_t mask;
  unsigned cores = sched_getaffinity(0, sizeof mask, &mask) == 0 ? static_cast<unsigned>(CPU_COUNT(&mask))
                                                                 : std::thread::hardware_concurrency();
  if (const auto quota = cgroup_limits().cores) cores = std::min(cores, *quota);
  return std::clamp(cores, 1U, max_threads);
}

void prepare_thread() { allocate_thread_locals(); }

bool release_threads() {
  const std::lock_guard lock(scheduler_mutex);
  tbb::task_scheduler_handle scheduler{tbb::attach()};
  return tbb::finalize(scheduler, std::nothrow);
}

struct LimitWatch::Running : Context {
  using Context::Context;
};

LimitWatch::LimitWatch(const Limits& limits) : running_(std::make_shared<const Running>(limits)) {}

void LimitWatch::check() const { running_->check(); }

const char* name(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::yes:
      return "yes";
    case Status::no:
      return "no";
    case Status::within_gap:
      return "within_gap";
    case Status::infeasible:
      return "infeasible";
    case Status::limit:
      break;
  }
  return "limit";
}

struct Context::Arena {
  explicit Arena(int threads) : arena(threads) {
    const std::lock_guard lock(scheduler_mutex);
    // oneTBB starts no more threads than cores unless it is told to.
    if (threads > tbb::info::default_concurrency()) {
      oversubscription.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
    arena.initialize();
    if (has_address_limit()) start_workers(threads);
  }
  // oneTBB starts a worker when there first is work for it, and ends the process if there is no memory for it by then.
  void start_workers(int threads) {
    constexpr std::chrono::milliseconds patience(200);
    const auto end = std::chrono::steady_clock::now() + patience;
    std::atomic<int> started = 0;
    arena.execute([&] {
      tbb::parallel_for(
          0, threads,
          [&](int /*task*/) {
            allocate_thread_locals();
            for (++started; started < threads && std::chrono::steady_clock::now() < end;) std::this_thread::yield();
          },
          tbb::simple_partitioner());
    });
  }
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() {
    const std::lock_guard lock(scheduler_mutex);
    arena.terminate();
    oversubscription.reset();
  }

  std::optional<tbb::global_control> oversubscription;
  tbb::task_arena arena;
};

Context::Context(Limits limits)
    : limits_(std::move(limits)),
      threads_(limits_.measure_critical_path ? 1
               : limits_.threads == 0        ? available_cores()
                                             : limits_.threads) {
  if (threads_ > max_threads) {
    throw Error(std::to_string(threads_) + " threads are more than the limit of " + std::to_string(max_threads));
  }
  if (threads_ > 1) threads_ = std::min(threads_, threads_within_ulimits());
  if (!limits_.memory_bytes) limits_.memory_bytes = default_memory_limit();
  if (limits_.seconds && !(*limits_.seconds >= 0)) throw Error("the time limit must be zero or more seconds");
}

Context::~Context() = default;

bool Context::over_memory_limit() const {
  // Asking the system takes microseconds, so it is asked every other millisecond.
  const auto now = std::chrono::steady_clock::now();
  if (now < next_memory_check_.load(std::memory_order_relaxed)) return false;
  next_memory_check_.store(now + std::chrono::milliseconds(2), std::memory_order_relaxed);
  if (resident_bytes() > limits_.memory_bytes) out_of_memory_ = true;
  return out_of_memory_;
}

bool Context::has_room_for(std::uint64_t bytes) const {
  constexpr std::uint64_t left_to_the_polls = 1 << 20;
  if (!limits_.memory_bytes || bytes < left_to_the_polls) return true;
  // A call that was stopped needs a little more to put its result together.
  const std::uint64_t most = *limits_.memory_bytes + (exhausted_ ? *limits_.memory_bytes / 16 : 0);
  if (resident_bytes() + bytes <= most) return true;
  return_freed_memory();
  return resident_bytes() + bytes <= most;
}

void Context::make_room(std::uint64_t bytes) const {
  if (has_room_for(bytes)) return;
  out_of_memory_ = true;
  exhausted_ = true;
  throw Stopped();
}

bool Context::allows_allocation(std::uint64_t bytes) { return watching == nullptr || watching->has_room_for(bytes); }

Context::Watching::Watching(const Context* context) : outer_(std::exchange(watching, context)) {}

Context::Watching::~Watching() { watching = outer_; }

bool Context::exhausted() const {
  if (exhausted_.load(std::memory_order_relaxed)) return true;
  const bool over =
      (limits_.cancel != nullptr && limits_.cancel->load(std::memory_order_relaxed)) ||
      (limits_.polls && polls_.fetch_add(1, std::memory_order_relaxed) >= *limits_.polls) ||
      (limits_.seconds &&
       std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count() >= *limits_.seconds) ||
      (limits_.memory_bytes && over_memory_limit());
  if (over) exhausted_.store(true, std::memory_order_relaxed);
  return over;
}

void Context::in_parallel(const std::function<void()>& work) const {
  std::call_once(arena_started_,
                 [this] { arena_ = std::make_unique<Arena>(static_cast<int>(threads_with_room(threads_))); });
  FirstFailure failure;
  arena_->arena.execute([&] { failure.guard(work); });
  failure.rethrow();
}

void Context::for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
  if (threads_ == 1 || count <= 1) {
    ParallelPart part(clock());
    for (std::size_t i = 0; i < count; ++i) part.run(0, [&] { body(i); });
    return;
  }
  const Context* const callers = watching;
  in_parallel([&] {
    // An exception elsewhere must not cancel this loop silently, so it gets a context of its own.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    FirstFailure failure;
    const auto guarded = [&](std::size_t i) {
      const Watching as_the_caller(callers);
      if (context.is_group_execution_cancelled()) return;
      if (!failure.guard([&] { body(i); })) context.cancel_group_execution();
    };
    tbb::parallel_for(std::size_t{0}, count, guarded, context);
    failure.rethrow();
  });
}

void Context::for_ranges(std::size_t count, std::size_t grain,
                         const std::function<void(std::size_t, std::size_t)>& body) const {
  const std::size_t ranges = std::max<std::size_t>(1, count / grain);
  for_each(ranges, [&](std::size_t i) {
    if (i > 0) check();
    body(count * i / ranges, count * (i + 1) / ranges);
  });
}

Stats Context::stats() const {
  Stats stats = tally_.stats();
  if (limits_.measure_critical_path) {
    stats.seconds["critical_path"] = clock_.now();
    stats.seconds["work"] = clock_.work();
  }
  stats.out_of_memory = out_of_memory_;
  return stats;
}

void Context::report(const Progress& progress) const {
  if (!limits_.on_progress) return;
  const std::lock_guard lock(progress_mutex_);
  limits_.on_progress(progress);
}

}  // namespace rainbow
