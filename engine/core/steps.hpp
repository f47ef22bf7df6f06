// A computation that pauses now and then, so that several can share the time, whatever moment a limit comes at.
//
// A function that returns Steps is a coroutine. It does nothing until advance() is called, and then runs to its next
// `co_yield work`, which says what the step cost. `co_yield steps` takes all the steps of another such function.
// What a function takes by reference must outlive its steps.
#pragma once

#include <algorithm>
#include <coroutine>
#include <cstdint>
#include <exception>
#include <memory>
#include <utility>

#include "core/context.hpp"

namespace rainbow {

// An estimate of nanoseconds on one core. It comes from counting and never from a clock, so one thread repeats exactly.
using Work = std::int64_t;

inline constexpr Work microsecond = 1'000;
inline constexpr Work millisecond = 1'000'000;

// A long search pauses after a slice of work. Slices grow with the work spent, since each pause makes the threads wait
// for each other, but stay short enough for progress to show.
inline constexpr Work shortest_slice = 5 * millisecond;
[[nodiscard]] inline Work slice_after(Work spent, const Context& context) {
  constexpr Work longest_slice = 250 * millisecond;
  constexpr Work slices_in_spent = 8;
  return std::clamp(spent / slices_in_spent, shortest_slice, longest_slice * context.threads());
}

class Steps {
 public:
  struct promise_type {
    Work work = 0;
    std::unique_ptr<Steps> inner;
    std::exception_ptr failure;

    Steps get_return_object() { return Steps(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(Work spent) {
      work = spent;
      return {};
    }
    std::suspend_always yield_value(Steps&& steps) {
      inner = std::make_unique<Steps>(std::move(steps));
      return {};
    }
    void return_void() {}
    void unhandled_exception() { failure = std::current_exception(); }
  };

  Steps() = default;  // ended
  Steps(Steps&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Steps& operator=(Steps&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Steps() {
    if (handle_) handle_.destroy();
  }

  // Having ended proves nothing, since a limit ends the steps too.
  [[nodiscard]] bool ended() const { return !handle_; }

  // Takes one step, and returns its work. Does not throw at a limit, and never resumes a function after one.
  Work advance(const Context& context) {
    while (!ended()) {
      promise_type& promise = handle_.promise();
      if (promise.inner) {
        const Work work = promise.inner->advance(context);
        if (!promise.inner->ended()) return work;
        promise.inner.reset();
      }
      const bool went_on = context.attempt([&] {
        context.check();
        handle_.resume();
        if (promise.failure) std::rethrow_exception(promise.failure);
      });
      if (!went_on || handle_.done()) {
        std::exchange(handle_, {}).destroy();
      } else if (!promise.inner) {
        return promise.work;
      }
    }
    return 0;
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;

  explicit Steps(Handle handle) : handle_(handle) {}

  Handle handle_;
};

}  // namespace rainbow
