// Buffered output that reports a failed write, and files that appear whole or not at all.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace rainbow::cli {

// Call flush() at the end. Throws Error if a write fails.
class Output {
 public:
  Output();  // standard output
  Output(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  void write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() >= 1 << 16) flush();
  }
  void flush();

 private:
  int descriptor_;
  std::string name_;
  std::string buffer_;
};

// Writes "rainbow: MESSAGE" on standard error.
void note(std::string_view message);

// Throws Error if `path` is the input or plainly cannot be written. Call it before long work.
void check_output_path(const std::string& path, const std::string& input_path);

// Replaces the file once all of `fill` is written. A pipe, a device and "-" (standard output) are written directly.
void write_file(const std::string& path, const std::function<void(Output&)>& fill);

}  // namespace rainbow::cli
