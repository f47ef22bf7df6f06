// Runs sbatch, squeue or scancel to its end and captures what it prints.
#include "bench/slurm/client.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <string_view>

#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

class SlurmCapture {
 public:
  SlurmCapture() {
    if (descriptor < 0) throw Error(std::string("cannot capture Slurm's output: ") + std::strerror(errno));
  }
  SlurmCapture(const SlurmCapture&) = delete;
  SlurmCapture& operator=(const SlurmCapture&) = delete;
  ~SlurmCapture() { close(descriptor); }

  [[nodiscard]] std::string text() const {
    std::string all;
    std::array<char, 4096> block{};
    for (ssize_t size = 0; (size = pread(descriptor, block.data(), block.size(), all.size())) > 0;)
      all.append(block.data(), size);
    while (all.ends_with('\n')) all.pop_back();
    return all;
  }

  const int descriptor = memfd_create("slurm", MFD_CLOEXEC);
};

// A user's default filters could hide a running array from us, and --wait would delay Ctrl-C.
std::vector<char*> environment_for_slurm() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (!text.starts_with("SQUEUE_") && !text.starts_with("SCANCEL_") && !text.starts_with("SBATCH_WAIT="))
      kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

}  // namespace

SlurmReply call_slurm(std::vector<std::string> command) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
  const std::vector<char*> environment = environment_for_slurm();
  const SlurmCapture out;
  const SlurmCapture err;

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.descriptor, STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  // In a group of its own, so that Ctrl-C cannot leave it unknown whether a submission went through.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, &attributes, words.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw Error("cannot run " + command[0] + ": " + std::strerror(error) +
                "; --slurm needs Slurm's programs on the PATH. With another scheduler, use --shard and merge");
  }

  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  SlurmReply reply{status == 0, out.text(), err.text()};
  std::ranges::replace(reply.err, '\n', ' ');
  return reply;
}

}  // namespace rainbow::bench
