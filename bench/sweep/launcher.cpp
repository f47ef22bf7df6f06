// The launcher's process, and the messages between it and its owner.
//
// Memory is limited by watching resident size. A limit on address space would stop programs that reserve much and touch
// little, as those with many threads do.
#include "bench/sweep/launcher.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <string_view>

#include "bench/sweep/process_tree.hpp"
#include "bench/sweep/scratch_folder.hpp"
#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"

namespace rainbow::bench {
namespace {

constexpr int owner_socket = 3;
constexpr int watch_milliseconds = 10;
constexpr std::size_t kept_error_bytes = 2048;
constexpr std::array owner_signals = {SIGINT, SIGTERM, SIGHUP};

enum class Message : std::uint64_t { limits, directory, argument, variable, scratch, start, out, err, usage };

struct MessageHead {
  Message kind;
  std::uint64_t size;
};

template <class Plain>
std::string_view bytes_of(const Plain& plain) {
  return {reinterpret_cast<const char*>(&plain), sizeof plain};
}

// A peer that is gone shows at the next receive.
void send_message(int socket, Message kind, std::string_view body) {
  const MessageHead head{kind, body.size()};
  const std::string whole = std::string(bytes_of(head)).append(body);
  for (std::string_view rest = whole; !rest.empty();) {
    const ssize_t sent = send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    if (sent > 0) rest.remove_prefix(sent);
  }
}

bool receive_bytes(int socket, void* target, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got = read(socket, static_cast<char*>(target) + done, size - done);
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    if (got > 0) done += got;
  }
  return true;
}

bool receive_message(int socket, Message& kind, std::string& body) {
  MessageHead head{};
  if (!receive_bytes(socket, &head, sizeof head)) return false;
  kind = head.kind;
  body.resize(head.size);
  return receive_bytes(socket, body.data(), body.size());
}

// One run, inside the launcher's process.
class Supervision {
 public:
  explicit Supervision(Launch& launch) : launch_(launch), limits_(launch.limits) {}

  void run() {
    if (start()) {
      watch();
      usage_.wall_seconds = elapsed();
      reap();
      while (drain(out_) || drain(err_)) {
      }
    }
    for (const int file : {out_, err_, exit_}) close(file);
    send_message(owner_socket, Message::err, error_text_);
    send_message(owner_socket, Message::usage, bytes_of(usage_));
  }

 private:
  bool start() {
    std::vector<char*> words(launch_.arguments.size() + 1);
    std::ranges::transform(launch_.arguments, words.begin(), [](std::string& word) { return word.data(); });
    std::array<int, 2> out{-1, -1}, err{-1, -1}, failure{-1, -1};
    const bool piped =
        pipe2(out.data(), O_CLOEXEC) == 0 && pipe2(err.data(), O_CLOEXEC) == 0 && pipe2(failure.data(), O_CLOEXEC) == 0;
    start_ = std::chrono::steady_clock::now();
    child_ = piped ? fork() : -1;
    if (child_ == 0) {
      setpgid(0, 0);
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      for (const int number : owner_signals) std::signal(number, SIG_DFL);
      const rlimit no_core{0, 0};
      setrlimit(RLIMIT_CORE, &no_core);
      dup2(out[1], STDOUT_FILENO);
      dup2(err[1], STDERR_FILENO);
      for (std::string& variable : launch_.variables) putenv(variable.data());
      const bool placed = CPU_COUNT(&limits_.processors) == 0 ||
                          sched_setaffinity(0, sizeof limits_.processors, &limits_.processors) == 0;
      if (placed && chdir(launch_.directory.c_str()) == 0) execv(words[0], words.data());
      const int cause = errno;
      _exit(write(failure[1], &cause, sizeof cause) < 0 ? 126 : 127);
    }
    usage_.code = errno;
    for (const int file : {out[1], err[1], failure[1]}) close(file);
    out_ = out[0];
    err_ = err[0];
    const bool failed = child_ < 0 || receive_bytes(failure[0], &usage_.code, sizeof usage_.code);
    close(failure[0]);
    if (failed) {
      if (child_ > 0) waitpid(child_, nullptr, 0);
      usage_.ending = Ending::not_started;
      return false;
    }
    for (const int file : {out_, err_}) fcntl(file, F_SETFL, O_NONBLOCK);
    exit_ = static_cast<int>(syscall(SYS_pidfd_open, child_, 0));
    return true;
  }

  // Returns when the child has ended, a limit is passed, or the owner is gone.
  void watch() {
    MemoryWatch memory(child_);
    double next_look = watch_milliseconds / 1000.0;
    while (usage_.ending == Ending::exited) {
      std::array<pollfd, 4> files = {
          {{owner_socket, POLLIN, 0}, {out_, POLLIN, 0}, {err_, POLLIN, 0}, {exit_, POLLIN, 0}}};
      poll(files.data(), files.size(), exit_ < 0 ? 1 : watch_milliseconds);  // Old kernels have no pidfd.
      siginfo_t ended{};
      waitid(P_PID, child_, &ended, WEXITED | WNOHANG | WNOWAIT);
      if (ended.si_pid != 0 || files[0].revents != 0) return;
      if (files[1].revents != 0) drain(out_);
      if (files[2].revents != 0) drain(err_);
      const double now = elapsed();
      if (limits_.seconds > 0 && now >= limits_.seconds) usage_.ending = Ending::time;
      if (now < next_look) continue;
      next_look = now + watch_milliseconds / 1000.0;
      usage_.peak_bytes = std::max(usage_.peak_bytes, memory.resident_bytes());
      if (limits_.memory_bytes != 0 && usage_.peak_bytes > limits_.memory_bytes) usage_.ending = Ending::memory;
    }
  }

  // Ends the group, and then whatever left it. Orphans come to this process, so their time is counted.
  void reap() {
    kill(-child_, SIGKILL);
    kill(child_, SIGKILL);
    int status = 0;
    rusage used{};
    wait4(child_, &status, 0, &used);
    account(used);
    if (usage_.ending == Ending::exited && WIFSIGNALED(status)) usage_.ending = Ending::signaled;
    usage_.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    for (pid_t other = 0; (other = wait4(-1, nullptr, WNOHANG, &used)) >= 0;) {
      if (other > 0) {
        account(used);
        continue;
      }
      for (const pid_t process : descendants()) kill(process, SIGKILL);
      poll(nullptr, 0, 1);
    }
    if (limits_.memory_bytes != 0 && usage_.peak_bytes > limits_.memory_bytes) usage_.ending = Ending::memory;
  }

  void account(const rusage& used) {
    for (const timeval& time : {used.ru_utime, used.ru_stime}) usage_.cpu_seconds += time.tv_sec + time.tv_usec / 1e6;
    usage_.peak_bytes = std::max(usage_.peak_bytes, static_cast<std::uint64_t>(used.ru_maxrss) * 1024);
  }

  // Takes one piece from a pipe, and says whether there was one.
  bool drain(int& file) {
    std::array<char, 1 << 16> piece;
    const ssize_t size = read(file, piece.data(), piece.size());
    if (size == 0) {
      close(file);
      file = -1;
    }
    if (size <= 0) return false;
    const std::string_view text(piece.data(), size);
    if (file == err_) {
      error_text_ += text;
      if (error_text_.size() > kept_error_bytes) error_text_.erase(0, error_text_.size() - kept_error_bytes);
      return true;
    }
    printed_ += size;
    if (printed_ <= limits_.output_bytes) {
      send_message(owner_socket, Message::out, text);
    } else if (usage_.ending == Ending::exited) {
      usage_.ending = Ending::output;
    }
    return true;
  }

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  Launch& launch_;
  const LaunchLimits& limits_;
  Usage usage_;
  std::chrono::steady_clock::time_point start_;
  pid_t child_ = -1;
  int out_ = -1;
  int err_ = -1;
  int exit_ = -1;
  std::uint64_t printed_ = 0;
  std::string error_text_;
};

// Its own session keeps the launcher alive when the owner's whole group is killed.
[[noreturn]] void serve_launches(int socket) noexcept {
  setsid();
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  prctl(PR_SET_NAME, "sweep-launcher");
  for (const int number : owner_signals) std::signal(number, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  dup2(socket, owner_socket);
  fcntl(owner_socket, F_SETFD, FD_CLOEXEC);
  closefrom(owner_socket + 1);
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int file : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nothing, file);

  Launch launch;
  std::string scratch_folder;
  Message kind{};
  for (std::string body; receive_message(owner_socket, kind, body);) {
    if (kind == Message::limits) std::memcpy(&launch.limits, body.data(), sizeof launch.limits);
    if (kind == Message::directory) launch.directory = body;
    if (kind == Message::argument) launch.arguments.push_back(body);
    if (kind == Message::variable) launch.variables.push_back(body);
    if (kind == Message::scratch) scratch_folder = body;
    if (kind != Message::start) continue;
    Supervision(launch).run();
    launch = {};
  }
  if (!scratch_folder.empty()) remove_scratch_folder(scratch_folder);
  _exit(0);
}

}  // namespace

Launcher::Launcher() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) process_ = fork();
  if (process_ < 0) throw Error(std::string("cannot start a process: ") + std::strerror(errno));
  if (process_ == 0) serve_launches(ends[1]);
  close(ends[1]);
  socket_ = ends[0];
}

Launcher::~Launcher() {
  close(socket_);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

Launched Launcher::run(const Launch& launch, const std::atomic<bool>& cancel) {
  send_message(socket_, Message::scratch, launch.scratch_folder);
  send_message(socket_, Message::limits, bytes_of(launch.limits));
  send_message(socket_, Message::directory, launch.directory);
  for (const std::string& argument : launch.arguments) send_message(socket_, Message::argument, argument);
  for (const std::string& variable : launch.variables) send_message(socket_, Message::variable, variable);
  send_message(socket_, Message::start, {});
  Launched launched;
  Message kind{};
  for (std::string body; !cancel;) {
    pollfd waiting{socket_, POLLIN, 0};
    if (poll(&waiting, 1, 50) <= 0) continue;
    if (!receive_message(socket_, kind, body)) throw Error("the process that launches the runs was killed");
    if (kind == Message::out) launched.out += body;
    if (kind == Message::err) launched.err = body;
    if (kind != Message::usage) continue;
    std::memcpy(&launched.usage, body.data(), sizeof launched.usage);
    return launched;
  }
  shutdown(socket_, SHUT_RDWR);
  throw Stopped();
}

}  // namespace rainbow::bench
