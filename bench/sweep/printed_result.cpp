// A streaming parse, since a witness may be large and a double would round a value.
#include "bench/sweep/printed_result.hpp"

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <optional>

#include "bench/sweep/files.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

class PrintedEvents final : public nlohmann::json_sax<nlohmann::json> {
 public:
  bool null() override { return note('0'); }
  bool boolean(bool value) override { return note(value ? 't' : 'f'); }
  bool binary(binary_t&) override { return note('b'); }
  bool number_integer(number_integer_t value) override { return number(std::to_string(value), false); }
  bool number_unsigned(number_unsigned_t value) override { return number(std::to_string(value), true); }
  bool number_float(number_float_t, const string_t& text) override { return number(text, false); }
  bool string(string_t& text) override { return field('s', text); }
  bool start_object(std::size_t) override {
    count_item();
    return descend('{');
  }
  bool start_array(std::size_t) override {
    if (keys_.size() == 1) result.lists[keys_[0]] = 0;
    return descend('[');
  }
  bool end_object() override { return ascend(); }
  bool end_array() override { return ascend(); }
  bool key(string_t& text) override {
    keys_.back() = text;
    return note('k', text);
  }
  bool parse_error(std::size_t, const std::string&, const nlohmann::json::exception& error) override {
    const std::string message = error.what();
    throw Error("its output is not JSON: " + message.substr(message.find(' ') + 1, 200));
  }

  PrintedResult result;
  std::string claim;

 private:
  bool note(char kind, const std::string& text = {}) {
    if (keys_.empty() || keys_[0] != "stats") claim += kind + std::to_string(text.size()) + ':' + text;
    return true;
  }

  void count_item() {
    if (keys_.size() == 2 && result.lists.contains(keys_[0])) ++result.lists[keys_[0]];
  }

  bool field(char kind, const std::string& text) {
    if (keys_.size() == 1) result.fields[keys_[0]] = text;
    return note(kind, text);
  }

  // Numbers directly under `stats` count too: whole ones as counters, and others as seconds.
  bool number(const std::string& text, bool whole) {
    count_item();
    const bool direct = keys_.size() == 2 && keys_[1] != "threads";
    if ((direct || keys_.size() == 3) && keys_[0] == "stats" && !keys_.back().empty()) {
      if (whole && (direct || keys_[1] == "counters")) {
        result.counters[keys_.back()] = std::strtoull(text.c_str(), nullptr, 10);
      } else if (!direct && keys_[1] == "counters") {
        result.real_counters[keys_.back()] = std::strtod(text.c_str(), nullptr);
      } else if (direct || keys_[1] == "seconds") {
        result.phase_seconds[keys_.back()] = std::strtod(text.c_str(), nullptr);
      }
    }
    return field('n', text);
  }

  bool descend(char kind) {
    note(kind);
    if (keys_.size() == 100) throw Error("its output is nested more than 100 deep");
    keys_.emplace_back();
    return true;
  }

  bool ascend() {
    note('}');
    keys_.pop_back();
    return true;
  }

  std::vector<std::string> keys_;  // of the open objects, and empty for open lists
};

// Of the well-formed object that the text starts with.
std::size_t object_length(std::string_view text) {
  std::size_t at = 0;
  for (int depth = 0; at == 0 || depth > 0; ++at) {
    if (text[at] == '"') {
      while (text[++at] != '"') at += text[at] == '\\' ? 1 : 0;
    } else {
      depth += text[at] == '{' ? 1 : text[at] == '}' ? -1 : 0;
    }
  }
  return at;
}

PrintedResult parse_object(std::string_view text) {
  PrintedEvents events;
  nlohmann::json::sax_parse(text, &events, nlohmann::json::input_format_t::json, /*strict=*/false);
  events.result.claim_hash = hash_of_text(events.claim);
  events.result.json = text.substr(0, object_length(text));
  return std::move(events.result);
}

}  // namespace

PrintedResult parse_printed_result(const std::string& text) {
  if (text.empty()) throw Error("it printed nothing");
  std::optional<PrintedResult> result;
  std::optional<PrintedResult> other;
  std::string fault;
  for (std::size_t at = text.find('{'); at != std::string::npos; at = text.find('{', at)) {
    try {
      PrintedResult found = parse_object(std::string_view(text).substr(at));
      at += found.json.size();
      (found.fields.contains("status") ? result : other) = std::move(found);
    } catch (const Error& error) {
      if (fault.empty()) fault = error.what();
      at = text.find('\n', at);
    }
  }
  if (result) return std::move(*result);
  // After a fault, the other objects are likely to be pieces of the broken one.
  if (!fault.empty() || !other) throw Error(fault.empty() ? "its output holds no JSON object" : fault);
  return std::move(*other);
}

}  // namespace rainbow::bench
