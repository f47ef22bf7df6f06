// Carries an exception past oneTBB, whose C++ runtime need not be ours and could not rethrow it then.
#pragma once

#include <atomic>
#include <exception>

namespace rainbow {

class FirstFailure {
 public:
  // From any thread. Says whether the work ended without an exception.
  template <class Task>
  bool guard(const Task& task) noexcept {
    try {
      task();
      return true;
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
      return false;
    }
  }

  // Once all the work has ended.
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

}  // namespace rainbow
