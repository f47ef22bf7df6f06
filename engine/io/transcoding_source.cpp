// Converts text to UTF-8 with iconv, a piece at a time.
#include <iconv.h>

#include <algorithm>
#include <cerrno>

#include "core/settings.hpp"
#include "io/decoding.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

class TranscodingSource final : public ByteSource {
 public:
  TranscodingSource(std::unique_ptr<ByteSource> encoded, const std::string& encoding)
      : encoded_(std::move(encoded)), encoding_(encoding), converter_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw InputFault(0, "the encoding " + excerpt(encoding) + " is unknown; `iconv -l` lists the names for " +
                              setting("encoding"));
    }
  }
  ~TranscodingSource() override { iconv_close(converter_); }

  std::size_t read(std::span<char> into) override {
    std::size_t filled = 0;
    while (filled < into.size() && (!output_.empty() || !ended_)) {
      if (output_.empty()) convert_more();
      const std::size_t count = output_.copy(into.data() + filled, into.size() - filled);
      output_.erase(0, count);
      filled += count;
    }
    return filled;
  }

  [[nodiscard]] std::optional<std::uint64_t> remaining() const override { return std::nullopt; }

 private:
  void convert_more() {
    constexpr std::size_t piece = 1 << 16;
    const std::size_t left_over = input_.size();
    input_.resize(left_over + piece);
    input_.resize(left_over + encoded_->read({input_.data() + left_over, piece}));
    ended_ = input_.size() < left_over + piece;

    output_.resize(12 * input_.size() + 16);  // no encoding grows more
    char* in = input_.data();
    char* out = output_.data();
    std::size_t in_left = input_.size();
    std::size_t out_left = output_.size();
    const bool invalid = iconv(converter_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) &&
                         (errno != EINVAL || ended_);
    if (ended_) iconv(converter_, nullptr, nullptr, &out, &out_left);
    output_.resize(output_.size() - out_left);
    input_.erase(0, input_.size() - in_left);
    line_ += static_cast<std::uint64_t>(std::ranges::count(output_, '\n'));
    if (invalid)
      throw InputFault(line_, "the bytes are not " + excerpt(encoding_) + " text; name the right encoding with " +
                                  setting("encoding"));
  }

  std::unique_ptr<ByteSource> encoded_;
  std::string encoding_;
  iconv_t converter_;
  std::string input_;
  std::string output_;
  std::uint64_t line_ = 1;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> open_transcoding_source(std::unique_ptr<ByteSource> encoded, const std::string& encoding) {
  return std::make_unique<TranscodingSource>(std::move(encoded), encoding);
}

}  // namespace rainbow
