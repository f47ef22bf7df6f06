// The text of a VIPR certificate on its way to disk.
//
// The format wants the conclusion and the number of steps before the steps, so a gap of blanks is kept for them.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <mutex>

#include "rainbow/export.hpp"

namespace rainbow {

// Holds every product and sum of a proof.
using Exact = __int128_t;

// A constraint's place in the file. Those of the model come first, and then the steps.
using ConstraintNumber = std::uint64_t;

// Words and numbers, with a space before each.
class Words {
 public:
  Words& operator<<(std::string_view word) {
    text_.push_back(' ');
    text_.append(word);
    return *this;
  }
  Words& operator<<(Exact number);

  [[nodiscard]] std::string_view text() const { return {text_.data(), text_.size()}; }
  void clear() { text_.clear(); }

 private:
  fmt::memory_buffer text_;
};

// Everything throws Error if the file cannot be written.
class ProofFile {
 public:
  struct Mark {
    std::uint64_t bytes;
    ConstraintNumber constraints;
  };

  explicit ProofFile(const std::string& path) : draft_(path) {}

  // For the model.
  void write(std::string_view text);
  // After the model's constraints. The conclusion may take so many bytes.
  void start_steps(ConstraintNumber constraints, std::size_t conclusion_bytes);

  // Takes a statement and its reason, from any thread.
  ConstraintNumber add_step(const Words& step);

  // The same while no other thread writes, for one that is too long to hold. `write_step` calls write().
  ConstraintNumber add_long_step(const std::function<void()>& write_step);

  // While no other thread writes: the present end, and dropping all that came after it.
  [[nodiscard]] Mark mark() const { return {flushed_ + pending_.size(), constraints_}; }
  void go_back_to(Mark mark);

  [[nodiscard]] std::uint64_t steps() const { return constraints_ - gap_.constraints; }
  // `conclusion` has the sections RTP and SOL.
  void publish(std::string_view conclusion);

 private:
  void flush();

  DraftFile draft_;
  std::mutex mutex_;
  std::string pending_;
  std::uint64_t flushed_ = 0;
  ConstraintNumber constraints_ = 0;
  Mark gap_{};
  std::size_t gap_bytes_ = 0;
};

}  // namespace rainbow
