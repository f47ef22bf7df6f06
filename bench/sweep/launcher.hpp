// Runs programs under limits, from a small process of its own.
//
// A child's peak memory starts at the size of the process that forked it, so a Launcher is made before its owner grows
// or starts a thread. It outlives a killed owner just long enough to end every process of the run.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

namespace rainbow::bench {

struct LaunchLimits {
  double seconds = 0;              // 0 is none
  std::uint64_t memory_bytes = 0;  // resident, over all of the run's processes; 0 is none
  std::uint64_t output_bytes = 1 << 20;
};

enum class Ending { exited, signaled, time, memory, output, not_started };

struct Usage {
  Ending ending = Ending::exited;
  int code = 0;  // the exit code, the signal, or errno
  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::uint64_t peak_bytes = 0;
};

struct Launched {
  Usage usage;
  std::string out;
  std::string err;  // only its end
};

class Launcher {
 public:
  Launcher();
  Launcher(const Launcher&) = delete;
  Launcher& operator=(const Launcher&) = delete;
  ~Launcher();

  // The first argument is the program's path. Throws Stopped once `cancel` is set, and is of no further use then.
  [[nodiscard]] Launched run(const std::vector<std::string>& arguments, const std::string& directory,
                             const LaunchLimits& limits, const std::atomic<bool>& cancel);

 private:
  pid_t process_ = -1;
  int socket_ = -1;
};

}  // namespace rainbow::bench
