// The context of one call while it runs: whether to stop, the threads to run on, and the work spent so far.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <new>

#include "core/critical_path.hpp"
#include "core/tally.hpp"
#include "rainbow/limits.hpp"

namespace rainbow {

class Context {
 public:
  // Starts the clock. Throws Error on a limit that makes no sense.
  explicit Context(Limits limits = {});
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  // Polls the limits, from any thread, in about 30 ns. Once true, always true.
  [[nodiscard]] bool exhausted() const;
  // Polls, and throws Stopped.
  void check() const {
    if (exhausted()) throw Stopped();
  }
  // Polls on every 4096th value of a loop's counter.
  void check_at(std::uint64_t step) const {
    if (step % 4096 == 4095) check();
  }

  // Before a large allocation that no poll can follow. Throws Stopped, and stops the call, if so many more bytes would
  // pass the memory limit.
  void make_room(std::uint64_t bytes) const;

  // For the allocator: whether the context that this thread is in an attempt() of, if any, allows so many more bytes.
  [[nodiscard]] static bool allows_allocation(std::uint64_t bytes);

  // Stops the call, as a limit would.
  void stop() const { exhausted_ = true; }

  // Runs a step that may throw Stopped, and says whether it finished. Running out of memory stops the call too.
  // Meanwhile a large Buffer counts as that if it would pass the memory limit.
  template <class Step>
  bool attempt(const Step& step) const {
    try {
      const Watching buffers(this);
      step();
      return true;
    } catch (const Stopped&) {
      return false;
    } catch (const std::bad_alloc&) {
      out_of_memory_ = true;
      exhausted_ = true;
      return false;
    }
  }

  [[nodiscard]] std::optional<std::uint64_t> memory_limit() const { return limits_.memory_bytes; }
  [[nodiscard]] unsigned threads() const { return threads_; }
  // Runs `work` where oneTBB's algorithms use threads() threads. They start at the first call, so small jobs that
  // never come here pay nothing. A thread that waits in it may run any other task, so hold no lock.
  void in_parallel(const std::function<void()>& work) const;
  // Calls body(0), ..., body(count - 1), in parallel if there are threads, and otherwise in that order.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;

  // The same for body(first, end) on consecutive ranges of about `grain`, with a poll before each but the first.
  void for_ranges(std::size_t count, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& body) const;
  // Null unless the critical path is being measured.
  [[nodiscard]] CriticalPath* clock() const { return limits_.measure_critical_path ? &clock_ : nullptr; }

  [[nodiscard]] bool watched() const { return static_cast<bool>(limits_.on_progress); }
  void report(const Progress& progress) const;
  [[nodiscard]] Tally& tally() const { return tally_; }
  [[nodiscard]] Stats stats() const;

 private:
  struct Arena;

  // Holds the calling thread's Buffers to the memory limit of a context, or of none.
  class Watching {
   public:
    explicit Watching(const Context* context);
    Watching(const Watching&) = delete;
    Watching& operator=(const Watching&) = delete;
    ~Watching();

   private:
    const Context* outer_;
  };

  [[nodiscard]] bool over_memory_limit() const;
  [[nodiscard]] bool has_room_for(std::uint64_t bytes) const;

  Limits limits_;
  unsigned threads_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  mutable std::atomic<bool> exhausted_ = false;
  mutable std::atomic<bool> out_of_memory_ = false;
  mutable std::atomic<std::uint64_t> polls_ = 0;
  mutable std::atomic<std::chrono::steady_clock::time_point> next_memory_check_ = start_;
  mutable std::once_flag arena_started_;
  mutable std::unique_ptr<Arena> arena_;
  mutable std::mutex progress_mutex_;
  mutable CriticalPath clock_;
  mutable Tally tally_;
};

}  // namespace rainbow
