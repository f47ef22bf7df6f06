// Buffered output that reports a failed write, and files that appear whole or not at all.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "rainbow/limits.hpp"

namespace rainbow::cli {

// Call flush() at the end. Throws Error if a write fails.
class Output {
 public:
  Output();  // standard output
  // A descriptor that does not block is waited for only as far as `watch` allows, if there is one.
  Output(int descriptor, std::string name, const LimitWatch* watch = nullptr)
      : descriptor_(descriptor), name_(std::move(name)), watch_(watch) {}

  void write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() >= 1 << 16) flush();
  }
  void flush();

 private:
  int descriptor_;
  std::string name_;
  const LimitWatch* watch_;
  std::string buffer_;
};

// Writes "rainbow: MESSAGE" on standard error.
void note(std::string_view message);

// Throws Error if `path` is the input or plainly cannot be written. Call it before long work.
void check_output_path(const std::string& path, const std::string& input_path);

// Replaces the file once all of `fill` is written. A pipe, a device and "-" (standard output) are written directly.
// Once a limit is reached, a named pipe is given up if nothing reads it for a moment; that throws Stopped.
void write_file(const std::string& path, const std::function<void(Output&)>& fill, const Limits& limits = {});

}  // namespace rainbow::cli
