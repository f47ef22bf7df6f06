#include "relaxation/child/child_process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "core/first_failure.hpp"
#include "rainbow/bound.hpp"

namespace rainbow {
namespace {

constexpr const char* worker_argument = "--as-worker";

// At the start of the memory that both processes share. The numbers follow, and then the request.
struct ChildReport {
  enum class End : std::uint64_t { unknown, finished, failed, out_of_memory };

  pid_t parent;
  std::size_t count;
  std::size_t request_bytes;
  End end;
  std::array<char, 504> message;

  [[nodiscard]] std::span<double> numbers() { return {reinterpret_cast<double*>(this + 1), count}; }
  [[nodiscard]] char* request() { return reinterpret_cast<char*>(numbers().data() + count); }
};

struct OwnedDescriptor {
  explicit OwnedDescriptor(int opened) : number(opened) {}
  OwnedDescriptor(const OwnedDescriptor&) = delete;
  OwnedDescriptor& operator=(const OwnedDescriptor&) = delete;
  ~OwnedDescriptor() {
    if (number >= 0) close(number);
  }

  int number;
};

class SharedMemory {
 public:
  SharedMemory(int file, std::size_t bytes)
      : bytes_(bytes), start_(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)) {
    if (start_ == MAP_FAILED) throw std::bad_alloc();
  }
  SharedMemory(const SharedMemory&) = delete;
  SharedMemory& operator=(const SharedMemory&) = delete;
  ~SharedMemory() { munmap(start_, bytes_); }

  [[nodiscard]] ChildReport& report() const { return *static_cast<ChildReport*>(start_); }

 private:
  std::size_t bytes_;
  void* start_;
};

[[noreturn]] void run_as_child(ChildReport& report, ChildStep step) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != report.parent) _exit(1);
  // A library's exit() must not run the parent's handlers, which expect threads that do not exist here.
  std::atexit([] { _exit(1); });
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  // No parameter file can lie in this directory.
  if (chdir("/proc/self") != 0 && chdir("/dev") != 0) _exit(1);
  try {
    step({report.request(), report.request_bytes}, report.numbers());
    report.end = ChildReport::End::finished;
  } catch (const std::bad_alloc&) {
    report.end = ChildReport::End::out_of_memory;
  } catch (const std::exception& error) {
    std::strncpy(report.message.data(), error.what(), report.message.size() - 1);
    report.end = ChildReport::End::failed;
  }
  _exit(0);
}

// Both return the child, or -1 with errno set.
pid_t fork_child(ChildReport& report, ChildStep step) {
  const pid_t child = fork();
  if (child == 0) run_as_child(report, step);
  return child;
}

// The worker finds the memory on its standard input, and holds the pipe open until it ends.
pid_t spawn_worker(const std::string& program, int memory, int pipe_end) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, memory, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipe_end, STDERR_FILENO + 1);
  // A terminal or a scheduler signals the whole group, and what a signal means is for the parent to say.
  sigset_t blocked;
  sigemptyset(&blocked);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2}) sigaddset(&blocked, number);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const std::array<char*, 3> arguments = {const_cast<char*>("rainbow"), const_cast<char*>(worker_argument), nullptr};
  pid_t child = -1;
  const int error = posix_spawn(&child, program.c_str(), &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  errno = error;
  return error == 0 ? child : -1;
}

// The pipe closes when the child ends, which wakes the wait at once. Returns its status, or nothing after a limit.
std::optional<int> wait_for_child(pid_t child, int pipe_end, const Context& context,
                                  const std::function<void()>& watch) {
  int status = 0;
  for (pollfd closed{pipe_end, POLLIN, 0}; waitpid(child, &status, poll(&closed, 1, 20) > 0 ? 0 : WNOHANG) == 0;) {
    FirstFailure failure;
    if (failure.guard(watch) && !context.exhausted()) continue;
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    failure.rethrow();
    return std::nullopt;
  }
  return status;
}

}  // namespace

std::vector<double> run_in_child(const ChildTask& task, const Context& context) {
  context.check();
  const auto require = [&](bool succeeded) {
    if (succeeded) return;
    if (errno == ENOMEM) throw std::bad_alloc();
    const char* cause = std::strerror(errno);
    throw SolverFailure(
        fmt::format("cannot start {}{}{}: {}", task.what, task.worker.empty() ? "" : " in ", task.worker, cause));
  };
  const std::size_t bytes = sizeof(ChildReport) + task.count * sizeof(double) + task.request.size();
  const OwnedDescriptor file(memfd_create("rainbow", MFD_CLOEXEC));
  require(file.number >= 0 && ftruncate(file.number, static_cast<off_t>(bytes)) == 0);
  const SharedMemory memory(file.number, bytes);
  ChildReport& report = memory.report();
  report = {getpid(), task.count, task.request.size(), ChildReport::End::unknown, {}};
  task.request.copy(report.request(), task.request.size());

  std::array<int, 2> ends{};
  require(pipe2(ends.data(), O_CLOEXEC) == 0);
  const OwnedDescriptor watched(ends[0]);
  pid_t child = -1;
  {
    const OwnedDescriptor handed_over(ends[1]);
    child = task.worker.empty() ? fork_child(report, task.step) : spawn_worker(task.worker, file.number, ends[1]);
    require(child > 0);
  }
  const auto watch = [&] {
    if (task.watch) task.watch(report.numbers());
  };
  const std::optional<int> status = wait_for_child(child, watched.number, context, watch);
  watch();

  if (!status) throw Stopped();
  if (report.end == ChildReport::End::finished) return {report.numbers().begin(), report.numbers().end()};
  if (report.end == ChildReport::End::out_of_memory || (WIFSIGNALED(*status) && WTERMSIG(*status) == SIGPROF))
    throw std::bad_alloc();
  if (report.end == ChildReport::End::failed)
    throw SolverFailure(fmt::format("{} failed: {}", task.what, report.message.data()));
  context.check();
  throw SolverFailure(WIFSIGNALED(*status) ? fmt::format("{} was ended by signal {}", task.what, WTERMSIG(*status))
                                           : fmt::format("{} gave up, most likely for lack of memory", task.what));
}

void serve_parent(int argc, const char* const* argv, ChildStep step) {
  if (argc != 2 || std::strcmp(argv[1], worker_argument) != 0) return;
  // Only a file in memory has seals, so a user who types the argument gets the program's usual answer.
  struct stat file {};
  if (fcntl(STDIN_FILENO, F_GET_SEALS) < 0 || fstat(STDIN_FILENO, &file) != 0 || file.st_nlink != 0 ||
      static_cast<std::size_t>(file.st_size) < sizeof(ChildReport))
    return;
  try {
    run_as_child(SharedMemory(STDIN_FILENO, static_cast<std::size_t>(file.st_size)).report(), step);
  } catch (const std::bad_alloc&) {
    _exit(1);
  }
}

void run_out_of_memory_after(int seconds) {
  std::signal(SIGPROF, SIG_DFL);
  const itimerval timer{{}, {seconds, 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

SharedLibrary::SharedLibrary(const char* file, const char* package) : handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ != nullptr) return;
  const std::string cause = dlerror();
  if (cause.find("failed to map") != std::string::npos || cause.find("cannot map") != std::string::npos ||
      cause.find("allocate memory") != std::string::npos)
    throw std::bad_alloc();
  throw Error(fmt::format("{} (it is in the package {})", cause, package));
}

bool SharedLibrary::has(const char* name) const { return dlsym(handle_, name) != nullptr; }

void* SharedLibrary::address(const char* name) const {
  void* found = dlsym(handle_, name);
  if (found == nullptr) throw Error(fmt::format("the library has no function {}", name));
  return found;
}

}  // namespace rainbow
