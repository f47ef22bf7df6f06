// JSON on one line, valid whatever bytes the strings hold.
#include "cli/json_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/text.hpp"

namespace rainbow::cli {

JsonWriter& JsonWriter::token(std::string_view text) {
  if (needs_comma_) out_.write(", ");
  out_.write(text);
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::begin(std::string_view opener, char closer) {
  token(opener);
  closers_ += closer;
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::end() {
  out_.write({&closers_.back(), 1});
  closers_.pop_back();
  needs_comma_ = true;
  if (closers_.empty()) {
    out_.write("\n");
    out_.flush();
  }
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  out_.write(": ");
  needs_comma_ = false;
  return *this;
}

void append_json_string(std::string& text, std::string_view bytes) {
  text += '"';
  if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
    text += bytes;
  } else {
    for (const char c : as_utf8(bytes)) {
      if (c == '"' || c == '\\') text += '\\';
      if (static_cast<unsigned char>(c) < ' ') {
        text += fmt::format("\\u{:04x}", int{c});
      } else {
        text += c;
      }
    }
  }
  text += '"';
}

JsonWriter& JsonWriter::string(std::string_view bytes) {
  std::string text;
  append_json_string(text, bytes);
  return token(text);
}

JsonWriter& JsonWriter::number(std::string_view text) { return token(text); }

JsonWriter& JsonWriter::real(double value) { return std::isfinite(value) ? token(fmt::format("{}", value)) : null(); }

}  // namespace rainbow::cli
