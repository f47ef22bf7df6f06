// The bytes of an input, front to back. A decompressor or transcoder is a source that wraps another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/context.hpp"

namespace rainbow {

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  // Fills all of `into` unless the input ends, and returns the count. Throws InputFault and Stopped.
  virtual std::size_t read(std::span<char> into) = 0;
  // How many bytes are likely to be left, if that is known.
  [[nodiscard]] virtual std::optional<std::uint64_t> remaining() const = 0;
  // Whether opening the input once more gives the same bytes.
  [[nodiscard]] virtual bool can_be_reopened() const { return false; }
};

// A file, pipe or device, or standard input for "-". The context is polled while it waits for bytes.
[[nodiscard]] std::unique_ptr<ByteSource> open_file_source(const std::string& path, const Context& context);
[[nodiscard]] std::unique_ptr<ByteSource> open_memory_source(std::string_view bytes, const Context& context);

}  // namespace rainbow
