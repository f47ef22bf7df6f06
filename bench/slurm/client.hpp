// Calling Slurm's programs, without a shell.
#pragma once

#include <string>
#include <vector>

namespace rainbow::bench {

struct SlurmReply {
  bool ok = false;
  std::string out;
  std::string err;  // on one line
};

// Throws Error if the program cannot be started.
[[nodiscard]] SlurmReply call_slurm(std::vector<std::string> command);

}  // namespace rainbow::bench
