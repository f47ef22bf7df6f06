#include "io/decoding.hpp"

#include <algorithm>
#include <array>

#include "io/guess/header_guess.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

using namespace std::string_view_literals;

// Lets the first bytes be seen before they are read.
class PeekingSource final : public ByteSource {
 public:
  explicit PeekingSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)), head_(256, '\0') {
    const std::size_t count = source_->read(head_);
    ended_ = count < head_.size();
    head_.resize(count);
  }

  [[nodiscard]] std::string_view head() const { return head_; }

  std::size_t read(std::span<char> into) override {
    const std::size_t count = head_.copy(into.data(), into.size());
    head_.erase(0, count);
    return count + (ended_ ? 0 : source_->read(into.subspan(count)));
  }
  [[nodiscard]] std::optional<std::uint64_t> remaining() const override {
    const std::optional<std::uint64_t> rest = ended_ ? 0 : source_->remaining();
    return rest ? std::optional(*rest + head_.size()) : std::nullopt;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string head_;
  bool ended_ = false;
};

void refuse_binary(std::string_view head) {
  constexpr const char* save = "; save the table as CSV, and give that file";
  constexpr const char* unpack = "; unpack it first, or pack it with gzip";
  constexpr std::array<std::array<std::string_view, 3>, 10> kinds = {{
      {"PK\x03\x04", "a spreadsheet (.xlsx, .ods) or a zip archive", save},
      {"\xD0\xCF\x11\xE0", "an old Excel or Office file (.xls)", save},
      {"%PDF-", "a PDF", save},
      {"{\\rtf", "an RTF document", save},
      {"PAR1\x15", "a Parquet file", save},
      {"SQLite format 3\0"sv, "an SQLite database", save},
      {"\x89PNG", "a picture", save},
      {"\xFF\xD8\xFF", "a picture", save},
      {"\xFD"
       "7zXZ",
       "xz data", unpack},
      {"\x28\xB5\x2F\xFD", "zstd data", unpack},
  }};
  for (const auto& [mark, kind, advice] : kinds) {
    if (head.starts_with(mark)) throw InputFault(0, std::string("this is ").append(kind).append(advice));
  }
  // After the level of compression comes the mark of a block, or that of the end.
  if (head.size() > 4 && head.starts_with("BZh") && head[3] >= '1' && head[3] <= '9' &&
      (head.substr(4).starts_with("1AY&SY") || head.substr(4).starts_with("\x17rE8P\x90")))
    throw InputFault(0, std::string("this is bzip2 data") + unpack);
}

std::string encoding_by_mark(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  return head.starts_with("\xEF\xBB\xBF") ? "UTF-8" : "";
}

std::string encoding_by_content(std::string_view head) {
  // Delimiters, digits and line breaks put zeros in one half of UTF-16's bytes, and hardly anything in the other.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  for (const std::size_t half : {0, 1}) {
    if (zeros[half] >= 3 && zeros[half] > head.size() / 8 && zeros[half] > 8 * zeros[1 - half])
      return half == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  if (!head.starts_with("<?xml")) return "";
  const std::string_view declaration = head.substr(0, head.find("?>"));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return "";
  const std::string_view name = declaration.substr(quote + 1, declaration.find_first_of("\"'", quote + 1) - quote - 1);
  // A declaration that can be read as single bytes is not in UTF-16, whatever it says.
  return folded_name(name).starts_with("utf") ? "" : std::string(name);
}

}  // namespace

std::unique_ptr<ByteSource> decoded(std::unique_ptr<ByteSource> source, const std::string& encoding,
                                    const Context& context) {
  auto peeking = std::make_unique<PeekingSource>(std::move(source));
  if (peeking->head().starts_with("\x1F\x8B"))
    peeking = std::make_unique<PeekingSource>(open_gzip_source(std::move(peeking), context));
  refuse_binary(peeking->head());
  std::string name = encoding_by_mark(peeking->head());
  if (name.empty()) name = encoding.empty() ? encoding_by_content(peeking->head()) : encoding;
  if (name.empty() || folded_name(name) == "utf8") return peeking;
  return open_transcoding_source(std::move(peeking), name);
}

std::string read_text_file(const std::string& path, std::size_t most, const Limits& limits) {
  constexpr std::size_t piece = 1 << 16;
  const Context context(limits);
  std::string text;
  try {
    const auto source = decoded(open_file_source(path, context), "", context);
    for (std::size_t count = piece; count == piece;) {
      if (text.size() > most)
        throw InputFault(0, "the text is longer than the limit of " + std::to_string(most >> 20) + " MiB");
      text.resize(text.size() + piece);
      count = source->read({text.data() + text.size() - piece, piece});
      text.resize(text.size() - piece + count);
    }
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(path == "-" ? "standard input" : path));
  }
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  return text;
}

}  // namespace rainbow
