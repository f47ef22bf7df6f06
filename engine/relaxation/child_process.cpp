#include "relaxation/child_process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "rainbow/bound.hpp"

namespace rainbow {
namespace {

// At the start of the memory that both processes share. The numbers follow.
struct ChildReport {
  enum class End : std::uint64_t { unknown, finished, failed, out_of_memory };

  End end;
  std::array<char, 504> message;
};

[[noreturn]] void run_as_child(pid_t parent, ChildReport& report, const std::function<void()>& step) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  // A library's exit() must not run the parent's handlers, which expect threads that do not exist here.
  std::atexit([] { _exit(1); });
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  // No parameter file can lie in this directory.
  if (chdir("/proc/self") != 0 && chdir("/dev") != 0) _exit(1);
  try {
    step();
    report.end = ChildReport::End::finished;
  } catch (const std::bad_alloc&) {
    report.end = ChildReport::End::out_of_memory;
  } catch (const std::exception& error) {
    std::strncpy(report.message.data(), error.what(), report.message.size() - 1);
    report.end = ChildReport::End::failed;
  }
  _exit(0);
}

// The pipe closes when the child ends, which wakes the wait at once. Returns its status, or nothing after a limit.
std::optional<int> wait_for_child(pid_t child, int pipe_end, const Budget& budget) {
  int status = 0;
  for (pollfd closed{pipe_end, POLLIN, 0}; waitpid(child, &status, poll(&closed, 1, 20) > 0 ? 0 : WNOHANG) == 0;) {
    if (!budget.exhausted()) continue;
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    return std::nullopt;
  }
  return status;
}

}  // namespace

std::vector<double> run_in_child(const std::string& what, std::size_t count, const Budget& budget,
                                 const std::function<void(std::span<double>)>& step) {
  budget.check();
  const std::size_t bytes = sizeof(ChildReport) + count * sizeof(double);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  const auto unmap = [bytes](ChildReport* mapped) { munmap(mapped, bytes); };
  const std::unique_ptr<ChildReport, decltype(unmap)> report(static_cast<ChildReport*>(memory), unmap);
  const std::span numbers(reinterpret_cast<double*>(report.get() + 1), count);

  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw SolverFailure(fmt::format("cannot start {}: {}", what, std::strerror(errno)));
  const pid_t parent = getpid();
  const pid_t child = fork();
  const int cause = errno;
  if (child == 0) run_as_child(parent, *report, [&] { step(numbers); });
  close(ends[1]);
  const std::optional<int> status = child > 0 ? wait_for_child(child, ends[0], budget) : 0;
  close(ends[0]);

  if (child < 0) throw SolverFailure(fmt::format("cannot start {}: {}", what, std::strerror(cause)));
  if (!status) throw Stopped();
  if (report->end == ChildReport::End::finished) return {numbers.begin(), numbers.end()};
  if (report->end == ChildReport::End::out_of_memory || (WIFSIGNALED(*status) && WTERMSIG(*status) == SIGPROF))
    throw std::bad_alloc();
  if (report->end == ChildReport::End::failed)
    throw SolverFailure(fmt::format("{} failed: {}", what, report->message.data()));
  budget.check();
  throw SolverFailure(WIFSIGNALED(*status) ? fmt::format("{} was ended by signal {}", what, WTERMSIG(*status))
                                           : fmt::format("{} gave up, most likely for lack of memory", what));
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
