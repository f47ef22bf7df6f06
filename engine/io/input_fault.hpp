// What is wrong with an input and on which line. The reader's entry points add the file's name.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "io/guess/hint.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

class InputFault : public Error {
 public:
  // Lines count from 1; line 0 stands for the whole input.
  InputFault(std::uint64_t line, const Diagnostic& cause, Hints hints = {})
      : Error(cause), line_(line), hints_(std::make_shared<Hints>(std::move(hints))) {}

  // The error as a fault on `line`, unless it is one that has a line of its own.
  [[nodiscard]] static InputFault placed(const Error& error, std::uint64_t line) {
    const auto* fault = dynamic_cast<const InputFault*>(&error);
    if (fault == nullptr) return {line, error.diagnostic()};
    return {fault->line_ > 0 ? fault->line_ : line, error.diagnostic(), fault->hints()};
  }
  // For a fault whose line was counted within a piece of the input.
  [[nodiscard]] InputFault moved_down(std::uint64_t lines) const { return {line_ + lines, diagnostic(), hints()}; }

  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] const Hints& hints() const { return *hints_; }

  // The message without its hints, for the input of this name.
  [[nodiscard]] Diagnostic located_in(const std::string& name) const {
    return name + (line_ > 0 ? ", line " + std::to_string(line_) : "") + ": " + diagnostic();
  }

 private:
  std::uint64_t line_;
  std::shared_ptr<const Hints> hints_;  // shared, since copying an exception must not throw
};

// A piece of the input, quoted, shortened and without control characters, for a message.
[[nodiscard]] inline std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues_character = (byte & 0xC0U) == 0x80;
    if (shown.size() > longest + (continues_character ? 3 : 0)) return shown + "...'";
    shown += byte < ' ' || byte == 0x7F ? '?' : c;
  }
  return shown + "'";
}

}  // namespace rainbow
