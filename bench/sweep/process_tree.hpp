// The descendants of this process, as /proc shows them.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <vector>

namespace rainbow::bench {

[[nodiscard]] std::vector<pid_t> descendants();

// The memory of all descendants together.
class MemoryWatch {
 public:
  explicit MemoryWatch(pid_t child) : processes_{child}, newest_pid_(child) {}

  // Pages of files, which are mostly the same libraries in each process, count only for the one that has most.
  [[nodiscard]] std::uint64_t resident_bytes();

 private:
  std::vector<pid_t> processes_;
  pid_t newest_pid_;  // on the machine, at the last search
  std::chrono::steady_clock::time_point next_search_;
};

}  // namespace rainbow::bench
