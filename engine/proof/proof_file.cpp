#include "proof/proof_file.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cassert>
#include <charconv>

namespace rainbow {
namespace {

constexpr std::size_t bytes_worth_a_write = 1 << 18;

}  // namespace

Words& Words::operator<<(Exact number) {
  // A space, a sign and the digits.
  constexpr std::size_t longest = 41;
  const std::size_t size = text_.size();
  text_.resize(size + longest);
  char* end = text_.data() + size;
  *end++ = ' ';
  const auto narrow = static_cast<std::int64_t>(number);
  end = narrow == number ? std::to_chars(end, end + longest - 1, narrow).ptr
                         : fmt::format_to(end, FMT_COMPILE("{}"), number);
  text_.resize(static_cast<std::size_t>(end - text_.data()));
  return *this;
}

void ProofFile::flush() {
  draft_.write(pending_);
  flushed_ += pending_.size();
  pending_.clear();
}

void ProofFile::write(std::string_view text) {
  pending_.append(text);
  if (pending_.size() >= bytes_worth_a_write) flush();
}

void ProofFile::start_steps(ConstraintNumber constraints, std::size_t conclusion_bytes) {
  constexpr std::size_t bytes_of_the_count = 24;
  constraints_ = constraints;
  gap_ = mark();
  gap_bytes_ = conclusion_bytes + bytes_of_the_count;
  write(std::string(gap_bytes_, ' ') + '\n');
}

ConstraintNumber ProofFile::add_step(const Words& step) {
  const std::lock_guard lock(mutex_);
  // Running out of memory must not leave half a step.
  constexpr std::size_t bytes_around_it = 32;
  pending_.reserve(std::max(pending_.capacity(), pending_.size() + step.text().size() + bytes_around_it));
  // The last number would say when a checker may forget the step, which is not known yet.
  fmt::format_to(std::back_inserter(pending_), FMT_COMPILE("d{}"), constraints_);
  pending_.append(step.text());
  write(" -1\n");
  return constraints_++;
}

ConstraintNumber ProofFile::add_long_step(const std::function<void()>& write_step) {
  write(fmt::format("d{}", constraints_));
  write_step();
  write(" -1\n");
  return constraints_++;
}

void ProofFile::go_back_to(Mark mark) {
  if (mark.bytes < flushed_) {
    draft_.truncate(mark.bytes);
    flushed_ = mark.bytes;
  }
  pending_.resize(mark.bytes - flushed_);
  constraints_ = mark.constraints;
}

void ProofFile::publish(std::string_view conclusion) {
  const std::string filling = fmt::format("{}DER {}", conclusion, steps());
  assert(filling.size() <= gap_bytes_);
  flush();
  draft_.seek(gap_.bytes);
  draft_.write(filling);
  draft_.publish();
}

}  // namespace rainbow
