// Output on file descriptors. A file is written beside its destination and renamed, so a failure loses nothing.
#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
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

void fill_descriptor(int descriptor, const std::string& name, const std::function<void(Output&)>& fill) {
  Output out(descriptor, name);
  fill(out);
  out.flush();
}

void fill_and_close(int descriptor, const std::string& name, const std::function<void(Output&)>& fill) {
  try {
    fill_descriptor(descriptor, name, fill);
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
      poll(&writable, 1, -1);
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

void write_file(const std::string& path, const std::function<void(Output&)>& fill) {
  struct stat old = {};
  struct stat standard = {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && fstat(STDOUT_FILENO, &standard) == 0 && same_file(old, standard)))
    return fill_descriptor(STDOUT_FILENO, "standard output", fill);
  if (exists && !S_ISREG(old.st_mode)) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor < 0) fail_to_write(path);
    return fill_and_close(descriptor, path, fill);
  }

  DraftFile draft(path);
  fill_descriptor(draft.descriptor(), path, fill);
  draft.publish();
}

}  // namespace rainbow::cli
