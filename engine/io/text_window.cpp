#include "io/text_window.hpp"

#include <algorithm>
#include <utility>

#include "core/settings.hpp"
#include "io/input_fault.hpp"

namespace rainbow {

TextWindow::TextWindow(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {
  extend();
  const std::string_view head(bytes_.data(), bytes_.size());
  if (const std::size_t zero = head.find('\0'); zero != std::string_view::npos) {
    throw InputFault(1 + static_cast<std::uint64_t>(std::ranges::count(head.substr(0, zero), '\n')),
                     "there is a zero byte, so this is not text; save the table as CSV, or name its encoding with " +
                         setting("encoding"));
  }
  while (pending().starts_with("\xEF\xBB\xBF")) consume(3, 0);
}

void TextWindow::extend(std::size_t bytes) {
  const std::size_t kept = bytes_.size() - begin_;
  if (kept > longest_row) {
    throw InputFault(line_, "the row is longer than the limit of 16 MiB; is a closing quote missing?");
  }
  bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<std::ptrdiff_t>(begin_));
  begin_ = 0;

  // Doubling keeps the rescans of a long row linear. One byte more than is left finds the end at once.
  std::size_t wanted = std::max(bytes, std::min(kept, longest_row + 1 - kept));
  if (const auto left = source_->remaining()) wanted = std::min<std::uint64_t>(wanted, *left + 1);
  bytes_.resize(kept + wanted);
  const std::size_t count = source_->read({&bytes_[kept], wanted});
  bytes_.resize(kept + count);
  last_ = count < wanted;
  end_ = bytes_.size();
  if (last_) return;

  if (bytes_.back() == '\r') --end_;  // it may be half of a CRLF
  while (end_ > 0 && bytes_[end_ - 1] != '\n' && bytes_[end_ - 1] != '\r') --end_;
}

}  // namespace rainbow
