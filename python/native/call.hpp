// The limits of one call from Python, and what the calling thread shares with the thread that works for it.
#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <mutex>
#include <optional>
#include <utility>

#include "rainbow/limits.hpp"

namespace rainbow::python {

struct Call {
  // The limits of a step that starts now, with the time that is left.
  [[nodiscard]] Limits limits() {
    Limits left = untimed_limits();
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    if (seconds) left.seconds = std::max(*seconds - spent.count(), 0.0);
    left.memory_bytes = memory_bytes;
    if (watched) {
      left.on_progress = [this](const Progress& reported) {
        const std::lock_guard lock(mutex);
        latest = {reported.value, reported.bound};
      };
    }
    return left;
  }

  // For loading, which has no partial result to return.
  [[nodiscard]] Limits untimed_limits() const {
    Limits left;
    left.threads = brief ? 1 : threads;
    left.cancel = &cancelled;
    return left;
  }

  // The same for a file. A pipe may never end, so the time limit holds for it.
  [[nodiscard]] Limits waiting_limits(const std::string& path) {
    Limits left = untimed_limits();
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) left.seconds = limits().seconds;
    return left;
  }

  // Runs a step that touches no Python object.
  template <class Step>
  auto run(const Step& step) const {
    std::optional<nanobind::gil_scoped_release> released;
    if (!brief) released.emplace();
    return step();
  }

  unsigned threads = 0;
  std::optional<double> seconds;
  std::optional<std::uint64_t> memory_bytes;
  bool watched = false;
  bool brief = false;  // the step is over sooner than a thread would start, so it keeps the GIL and one thread
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::atomic<bool> cancelled = false;
  std::mutex mutex;
  std::optional<std::pair<std::int64_t, std::int64_t>> latest;  // value and bound
};

}  // namespace rainbow::python
