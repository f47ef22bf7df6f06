// Output on file descriptors. A file is written beside its destination and renamed, so a failure loses nothing.
#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "cli/text.hpp"
#include "rainbow/export.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::cli {
namespace {

[[noreturn]] void fail_to_write(const std::string& name, int code = errno) {
  throw Error(fmt::format("cannot write {}: {}", name, std::strerror(code)));
}

bool same_file(const struct stat& a, const struct stat& b) { return a.st_dev == b.st_dev && a.st_ino == b.st_ino; }

// The wait for the other end of a pipe. A reader that is there should still get the result of a run that was stopped.
class PipeWait {
 public:
  static constexpr int step_milliseconds = 20;

  PipeWait(const std::string& name, const LimitWatch* watch) : name_(name), watch_(watch) {}

  void check() const {
    constexpr std::chrono::milliseconds patience(500);
    if (watch_ == nullptr || std::chrono::steady_clock::now() - start_ < patience) return;
    try {
      watch_->check();
    } catch (const Stopped&) {
      note(fmt::format("gave up writing {}, since nothing reads it", name_));
      throw;
    }
  }

 private:
  const std::string& name_;
  const LimitWatch* watch_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// A plain open() of a named pipe would wait for its reader past any limit.
int open_without_blocking(const std::string& path, bool is_pipe, const LimitWatch& watch) {
  for (const PipeWait wait(path, &watch);; wait.check()) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC | (is_pipe ? O_NONBLOCK : 0));
    if (descriptor >= 0) return descriptor;
    if (!is_pipe || errno != ENXIO) fail_to_write(path);
    poll(nullptr, 0, PipeWait::step_milliseconds);
  }
}

void fill_descriptor(int descriptor, const std::string& name, const std::function<void(Output&)>& fill,
                     const LimitWatch* watch = nullptr) {
  Output out(descriptor, name, watch);
  fill(out);
  out.flush();
}

void fill_and_close(int descriptor, const std::string& name, const std::function<void(Output&)>& fill,
                    const LimitWatch& watch) {
  try {
    fill_descriptor(descriptor, name, fill, &watch);
  } catch (...) {
    close(descriptor);
    throw;
  }
  if (close(descriptor) != 0) fail_to_write(name);
}

}  // namespace

Output::Output() : Output(STDOUT_FILENO, "standard output") {}

void Output::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno == EAGAIN) {
      pollfd writable{descriptor_, POLLOUT, 0};
      for (const PipeWait wait(name_, watch_); poll(&writable, 1, PipeWait::step_milliseconds) <= 0;) wait.check();
    } else if (written < 0 && errno != EINTR) {
      fail_to_write(name_);
    }
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  buffer_.clear();
}

void note(std::string_view message) {
  // A message may quote a label, which must not steer the terminal.
  std::string text = "rainbow: ";
  for (std::size_t at = 0; at <= message.size();) {
    const std::size_t end = std::min(message.find('\n', at), message.size());
    text.append(printable(message.substr(at, end - at))).append("\n");
    at = end + 1;
  }
  std::fputs(text.c_str(), stderr);
}

void check_output_path(const std::string& path, const std::string& input_path) {
  if (path == "-") return;
  if (path.empty()) throw Error("the name of the output file is empty");
  struct stat output = {};
  if (stat(path.c_str(), &output) == 0) {
    if (S_ISDIR(output.st_mode)) fail_to_write(path, EISDIR);
    if (!S_ISREG(output.st_mode)) return;
    struct stat input = {};
    const int failed = input_path == "-" ? fstat(STDIN_FILENO, &input) : stat(input_path.c_str(), &input);
    if (failed == 0 && same_file(input, output)) throw Error(fmt::format("cannot write {}: it is the input", path));
    if (access(path.c_str(), W_OK) != 0) fail_to_write(path);
  }
  const DraftFile trial(path);
}

void write_file(const std::string& path, const std::function<void(Output&)>& fill, const Limits& limits) {
  struct stat old = {};
  struct stat standard = {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && fstat(STDOUT_FILENO, &standard) == 0 && same_file(old, standard)))
    return fill_descriptor(STDOUT_FILENO, "standard output", fill);
  if (exists && !S_ISREG(old.st_mode)) {
    const LimitWatch watch(limits);
    return fill_and_close(open_without_blocking(path, S_ISFIFO(old.st_mode), watch), path, fill, watch);
  }

  DraftFile draft(path);
  fill_descriptor(draft.descriptor(), path, fill);
  draft.publish();
}

}  // namespace rainbow::cli
