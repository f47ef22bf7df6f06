#include "io/guess/hint_trial.hpp"

#include <algorithm>

#include "io/decoding.hpp"
#include "io/formats.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

constexpr std::size_t trial_text_bytes = std::size_t{1} << 20U;
// Enough for that much text in UTF-32, and for what a decoder reads ahead.
constexpr std::size_t kept_pipe_bytes = 6 * trial_text_bytes;

class RecordingSource final : public ByteSource {
 public:
  RecordingSource(ByteSource& pipe, std::string& start) : pipe_(&pipe), start_(&start) {}

  std::size_t read(std::span<char> into) override {
    const std::size_t count = pipe_->read(into);
    start_->append(into.data(), std::min(count, kept_pipe_bytes - start_->size()));
    return count;
  }
  [[nodiscard]] std::optional<std::uint64_t> remaining() const override { return pipe_->remaining(); }

 private:
  ByteSource* pipe_;
  std::string* start_;
};

// What was kept of a pipe, and then what has not been read of it yet.
class ReplayedSource final : public ByteSource {
 public:
  ReplayedSource(std::string_view start, ByteSource& pipe)
      : start_(start), rest_(start.size() < kept_pipe_bytes ? &pipe : nullptr) {}

  std::size_t read(std::span<char> into) override {
    const std::size_t count = start_.copy(into.data(), into.size());
    start_.remove_prefix(count);
    return count + (rest_ != nullptr && count < into.size() ? rest_->read(into.subspan(count)) : 0);
  }
  [[nodiscard]] std::optional<std::uint64_t> remaining() const override { return std::nullopt; }

 private:
  std::string_view start_;
  ByteSource* rest_;
};

}  // namespace

std::unique_ptr<ByteSource> HintTrial::first_reading() {
  std::unique_ptr<ByteSource> source = open_();
  if (source->can_be_reopened()) return source;
  pipe_ = std::move(source);
  return std::make_unique<RecordingSource>(*pipe_, pipe_start_);
}

void HintTrial::load_text() {
  const auto source =
      decoded(pipe_ ? std::make_unique<ReplayedSource>(pipe_start_, *pipe_) : open_(), options_.encoding, context_);
  std::string text(std::min<std::uint64_t>(trial_text_bytes, source->remaining().value_or(trial_text_bytes) + 1), '\0');
  const std::size_t count = source->read(text);
  whole_ = count < text.size();
  text.resize(whole_ ? count : text.find_last_of("\r\n") + 1);
  text_ = std::move(text);
}

bool HintTrial::works(const Hint& hint, const std::string& topic) const {
  ReadOptions options = options_;
  hint.follow(options);
  try {
    check_read_options(options);
    TextWindow window(open_memory_source(*text_, context_));
    options.format = settle_format(window, options);
    // The start of such a file is no file, so its reader gives only hints that it has checked on all edges.
    if (!whole_ && has_named_attributes(options.format)) return true;
    const Reading reading = read_format(window, options, whole_, context_);
    return reading.instance.edge_count() > 0 && std::ranges::count(reading.findings.doubts, topic, &Doubt::topic) == 0;
  } catch (const Error&) {
    return false;
  }
}

Diagnostic HintTrial::working(const Hints& hints, const std::string& topic) {
  Diagnostic text;
  try {
    if (!hints.empty() && !text_) load_text();
    for (const Hint& hint : hints) {
      if ((text.empty() || !hint.last_resort) && works(hint, topic)) text += "; " + hint.text;
    }
  } catch (const Stopped&) {
    return text;
  } catch (const Error&) {
    text_.emplace();  // The bytes are damaged further on, so no hint works.
  }
  return text;
}

}  // namespace rainbow
