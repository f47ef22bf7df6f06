#include "io/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "io/input_fault.hpp"

namespace rainbow {
namespace {

[[noreturn]] void fail_with_errno(const char* action) {
  const int code = errno;
  throw InputFault(0, std::string(action) + ": " + std::generic_category().message(code));
}

// Reads rather than maps, so that the file takes no memory and may shrink meanwhile without a crash.
class FileSource final : public ByteSource {
 public:
  FileSource(const std::string& path, const Context& context)
      // Without O_NONBLOCK, opening a named pipe would wait for its writer, past any limit.
      : owned_(path != "-"),
        descriptor_(owned_ ? open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK) : STDIN_FILENO),
        context_(&context) {
    if (descriptor_ < 0) fail_with_errno("cannot open");
    struct stat status {};
    if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = static_cast<std::uint64_t>(status.st_size);
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override {
    if (owned_) close(descriptor_);
  }

  std::size_t read(std::span<char> into) override {
    constexpr std::size_t largest_read = std::size_t{4} << 20U;
    std::size_t filled = 0;
    while (filled < into.size()) {
      context_->check();
      if (!size_ && !becomes_readable()) continue;
      const ssize_t count = ::read(descriptor_, &into[filled], std::min(largest_read, into.size() - filled));
      if (count == 0) break;
      if (count > 0) {
        filled += static_cast<std::size_t>(count);
      } else if (errno != EINTR && errno != EAGAIN) {
        fail_with_errno("cannot read");
      }
    }
    consumed_ += filled;
    // The Ctrl-C that stops us also ends the pipe's writer, and what it left is not the whole input.
    context_->check();
    return filled;
  }

  [[nodiscard]] std::optional<std::uint64_t> remaining() const override {
    if (!size_ || consumed_ > *size_) return std::nullopt;
    return *size_ - consumed_;
  }
  [[nodiscard]] bool can_be_reopened() const override { return owned_ && size_; }

 private:
  [[nodiscard]] bool becomes_readable() const {
    constexpr int milliseconds = 25;
    pollfd request{descriptor_, POLLIN, 0};
    const int ready = poll(&request, 1, milliseconds);
    if (ready < 0 && errno != EINTR) fail_with_errno("cannot read");
    return ready > 0;
  }

  bool owned_;
  int descriptor_;
  const Context* context_;
  std::optional<std::uint64_t> size_;  // of a regular file
  std::uint64_t consumed_ = 0;
};

class MemorySource final : public ByteSource {
 public:
  MemorySource(std::string_view bytes, const Context& context) : bytes_(bytes), context_(&context) {}

  std::size_t read(std::span<char> into) override {
    context_->check();
    const std::size_t count = bytes_.copy(into.data(), into.size());
    bytes_.remove_prefix(count);
    return count;
  }
  [[nodiscard]] std::optional<std::uint64_t> remaining() const override { return bytes_.size(); }
  [[nodiscard]] bool can_be_reopened() const override { return true; }

 private:
  std::string_view bytes_;
  const Context* context_;
};

}  // namespace

std::unique_ptr<ByteSource> open_file_source(const std::string& path, const Context& context) {
  return std::make_unique<FileSource>(path, context);
}

std::unique_ptr<ByteSource> open_memory_source(std::string_view bytes, const Context& context) {
  return std::make_unique<MemorySource>(bytes, context);
}

}  // namespace rainbow
