// A streaming JSON writer. It holds no document, because a matching may have millions of edges.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "cli/output.hpp"

namespace rainbow::cli {

// In quotes, with escapes.
void append_json_string(std::string& text, std::string_view bytes);

// Calls chain: json.begin_object().key("value").integer(3).end(). The last end() ends the line and flushes.
class JsonWriter {
 public:
  explicit JsonWriter(Output& out) : out_(out) {}

  JsonWriter& begin_object() { return begin("{", '}'); }
  JsonWriter& begin_array() { return begin("[", ']'); }
  JsonWriter& end();

  JsonWriter& key(std::string_view name);
  JsonWriter& string(std::string_view bytes);  // any bytes; see as_utf8()
  JsonWriter& number(std::string_view text);   // already in JSON's form, so that no digit is lost
  JsonWriter& verbatim(std::string_view value) { return token(value); }
  JsonWriter& integer(std::uint64_t value) { return number(std::to_string(value)); }
  JsonWriter& real(double value);
  JsonWriter& boolean(bool value) { return token(value ? "true" : "false"); }
  JsonWriter& null() { return token("null"); }

 private:
  JsonWriter& begin(std::string_view opener, char closer);
  JsonWriter& token(std::string_view text);

  Output& out_;
  std::string closers_;  // of the open objects and arrays
  bool needs_comma_ = false;
};

}  // namespace rainbow::cli
