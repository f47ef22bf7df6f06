// Output is captured in files, so a program that prints a lot never waits for the test to read it.
#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

namespace rainbow::testing {

ScratchDirectory::ScratchDirectory() : root_(std::filesystem::temp_directory_path() / "rainbow-test-XXXXXX") {
  if (mkdtemp(root_.data()) == nullptr) throw std::system_error(errno, std::generic_category(), root_);
}

ScratchDirectory::~ScratchDirectory() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string ScratchDirectory::write(const std::string& name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string ScratchDirectory::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
  return bytes.str();
}

Process::Process(std::vector<std::string> command) {
  std::signal(SIGPIPE, SIG_IGN);  // The program may exit without reading its input.
  std::array<int, 2> ends = {};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, captured_.path("out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, captured_.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  const int failure = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[0]);
  input_ = ends[1];
  if (failure != 0) {
    close_input();
    throw std::system_error(failure, std::generic_category(), command[0]);
  }
}

Process::~Process() {
  close_input();
  signal(SIGKILL);
  if (id_ > 0) waitpid(id_, nullptr, 0);
}

void Process::send(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(input_, bytes.data(), bytes.size());
    if (written < 0) return;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void Process::close_input() {
  if (input_ >= 0) close(input_);
  input_ = -1;
}

void Process::wait_until_it_catches(int number) const {
  for (std::uint64_t caught = 0; (caught >> (number - 1) & 1) == 0; usleep(1000)) {
    std::ifstream status("/proc/" + std::to_string(id_) + "/status");
    for (std::string word; status >> word && word != "SigCgt:";) {
    }
    status >> std::hex >> caught;
  }
}

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

Finished Process::wait() {
  int status = 0;
  rusage used{};
  if (wait4(id_, &status, 0, &used) < 0) throw std::system_error(errno, std::generic_category(), "waitpid");
  id_ = -1;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), captured_.read("out"), captured_.read("err"),
          static_cast<std::uint64_t>(used.ru_maxrss) << 10U};
}

Finished run_process(std::vector<std::string> command, std::string_view input) {
  Process process(std::move(command));
  process.send(input);
  process.close_input();
  return process.wait();
}

}  // namespace rainbow::testing
