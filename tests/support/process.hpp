// Running a program from a test, and a directory for its files.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rainbow::testing {

// A new directory that is removed with all it holds.
class ScratchDirectory {
 public:
  ScratchDirectory();
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;
  ~ScratchDirectory();

  [[nodiscard]] std::string path(const std::string& name) const { return root_ + "/" + name; }
  // Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::string root_;
};

struct Finished {
  int exit_code = 0;  // minus the signal, if one ended it
  std::string out;
  std::string err;
  std::uint64_t peak_bytes = 0;  // resident
};

// A running program. Its standard input stays open until close_input(). It is killed if nobody waits for it.
class Process {
 public:
  explicit Process(std::vector<std::string> command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  // Returns once the program has taken all but a buffer's worth, or has closed its input.
  void send(std::string_view bytes) const;
  void close_input();
  void signal(int number) const;
  // Until it has a handler for the signal.
  void wait_until_it_catches(int number) const;
  [[nodiscard]] Finished wait();

 private:
  ScratchDirectory captured_;
  pid_t id_ = -1;
  int input_ = -1;
};

// Runs a command to its end, without a shell.
[[nodiscard]] Finished run_process(std::vector<std::string> command, std::string_view input = {});

}  // namespace rainbow::testing
