// Plain threads that are joined at the end of a scope, as by std::jthread, which libc++ has only from release 20.
#pragma once

#include <pthread.h>

#include <functional>
#include <list>
#include <system_error>
#include <utility>

namespace rainbow {

class ThreadGroup {
 public:
  ThreadGroup() = default;
  ThreadGroup(const ThreadGroup&) = delete;
  ThreadGroup& operator=(const ThreadGroup&) = delete;
  ~ThreadGroup() { join(); }

  // `body` must not throw. Throws std::system_error if the thread cannot start.
  void start(std::function<void()> body) {
    Thread& thread = threads_.emplace_back(Thread{{}, std::move(body)});
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    const int error = pthread_create(&thread.id, &attributes, run, &thread);
    pthread_attr_destroy(&attributes);
    if (error == 0) return;
    threads_.pop_back();
    throw std::system_error(error, std::generic_category(), "cannot start a thread");
  }

  void join() {
    for (const Thread& thread : threads_) pthread_join(thread.id, nullptr);
    threads_.clear();
  }

  [[nodiscard]] bool empty() const { return threads_.empty(); }

 private:
  // Fixed, since the default follows `ulimit -s`, which clusters set to more than a thread can get.
  static constexpr std::size_t stack_bytes = std::size_t{8} << 20U;

  struct Thread {
    pthread_t id;
    std::function<void()> body;
  };

  static void* run(void* thread) {
    static_cast<Thread*>(thread)->body();
    return nullptr;
  }

  std::list<Thread> threads_;
};

}  // namespace rainbow
