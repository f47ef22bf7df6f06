// Runs programs under limits, from a small process of its own.
//
// A child's peak memory starts at the size of the process that forked it, so a Launcher is made before its owner grows
// or starts a thread. It outlives a killed owner just long enough to end every process of the run.
#pragma once

#include <sched.h>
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
  cpu_set_t processors = {};  // If there are any, the run is pinned to them.
};

struct Launch {
  std::vector<std::string> arguments;  // The first is the program's path.
  std::string directory;
  LaunchLimits limits;
  std::vector<std::string> variables = {};  // NAME=VALUE, beside those of this process
  std::string scratch_folder = {};          // removed if the owner ends before it launches another
};

enum class Ending { exited, signaled, time, memory, output, not_started };

struct Usage {
  Ending ending = Ending::exited;
  int code = 0;  // the exit code, the signal, or errno
  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::uint64_t peak_bytes = 0;  // of all its processes together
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

  // Throws Stopped once `cancel` is set, and is of no further use then.
  [[nodiscard]] Launched run(const Launch& launch, const std::atomic<bool>& cancel);

 private:
  pid_t process_ = -1;
  int socket_ = -1;
};

}  // namespace rainbow::bench
