// Unpacks gzip with zlib, member after member. Data that is cut short or damaged is an error, and never a shorter
// table.
#include <zlib.h>

#include <algorithm>
#include <vector>

#include "io/decoding.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

class GzipSource final : public ByteSource {
 public:
  GzipSource(std::unique_ptr<ByteSource> packed, const Context& context)
      : packed_(std::move(packed)), context_(context) {
    constexpr int gzip_only = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> into) override {
    std::size_t filled = 0;
    while (filled < into.size()) {
      context_.check();
      if (stream_.avail_in == 0 && !input_ended_) {
        stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
        stream_.avail_in = static_cast<uInt>(packed_->read(input_));
        input_ended_ = stream_.avail_in < input_.size();
      }
      if (between_members_) {
        // Tapes and some tools pad with zeros.
        for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in) ++stream_.next_in;
        if (stream_.avail_in == 0 && input_ended_) break;
        if (stream_.avail_in == 0) continue;
        inflateReset(&stream_);
      }
      const auto room = static_cast<uInt>(std::min<std::size_t>(into.size() - filled, 1 << 20));
      stream_.next_out = reinterpret_cast<Bytef*>(into.data() + filled);
      stream_.avail_out = room;
      const int status = inflate(&stream_, Z_NO_FLUSH);
      filled += room - stream_.avail_out;
      between_members_ = status == Z_STREAM_END;
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR && input_ended_) throw InputFault(0, "the gzip data is cut short");
      if (status == Z_DATA_ERROR || status == Z_NEED_DICT) throw InputFault(0, "the gzip data is damaged");
    }
    return filled;
  }

  [[nodiscard]] std::optional<std::uint64_t> remaining() const override { return std::nullopt; }

 private:
  std::unique_ptr<ByteSource> packed_;
  const Context& context_;
  std::vector<char> input_ = std::vector<char>(1 << 16);
  z_stream stream_{};
  bool input_ended_ = false;
  bool between_members_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> open_gzip_source(std::unique_ptr<ByteSource> packed, const Context& context) {
  return std::make_unique<GzipSource>(std::move(packed), context);
}

}  // namespace rainbow
