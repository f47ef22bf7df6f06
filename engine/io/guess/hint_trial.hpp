// Tries hints by reading the input again as they say, so that no message suggests an option that fails or leaves no
// edge.
//
// Only the start of a long input is tried, so a trial costs milliseconds. A pipe is read once, so its start is kept.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "io/byte_source.hpp"
#include "io/guess/hint.hpp"

namespace rainbow {

class HintTrial {
 public:
  using Opener = std::function<std::unique_ptr<ByteSource>()>;

  HintTrial(Opener open, const ReadOptions& options, const Context& context)
      : open_(std::move(open)), options_(options), context_(context) {}

  // The input for the reading itself. Call it once, before the others.
  [[nodiscard]] std::unique_ptr<ByteSource> first_reading();

  // The hints that work, each after "; ". None does once a limit is reached.
  [[nodiscard]] Diagnostic working(const Hints& hints, const std::string& topic = "");

 private:
  void load_text();
  [[nodiscard]] bool works(const Hint& hint, const std::string& topic) const;

  Opener open_;
  const ReadOptions& options_;
  const Context& context_;
  std::unique_ptr<ByteSource> pipe_;  // an input that cannot be opened again
  std::string pipe_start_;
  std::optional<std::string> text_;  // decoded; all of the input, or its first lines
  bool whole_ = false;
};

}  // namespace rainbow
