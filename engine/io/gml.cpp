// GML as NetworkX and igraph write it: nested lists of keys and values, with characters escaped as in HTML.
//
// Edges name their nodes by id. Results use the nodes' `label`, or else their `name`, where those tell all nodes apart.
#include <algorithm>
#include <array>
#include <charconv>

#include "io/graph_file.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"

namespace rainbow {
namespace {

// An entity that is not known stays as it is written.
std::string without_entities(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> named = {
      {{"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at, 12).find(';') : std::string_view::npos;
    std::uint32_t point = 0;
    if (length != std::string_view::npos) {
      const std::string_view name = text.substr(at + 1, length - 1);
      for (const auto& [word, character] : named) point = name == word ? character : point;
      const bool hexadecimal = name.starts_with("#x");
      const char* end = name.data() + name.size();
      if (name.starts_with('#') &&
          std::from_chars(name.data() + (hexadecimal ? 2 : 1), end, point, hexadecimal ? 16 : 10).ptr != end)
        point = 0;
    }
    if (point == 0 || point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) {
      plain += text[at];
    } else {
      append_utf8(plain, point);
      at += length;
    }
  }
  return plain;
}

class GmlTokens {
 public:
  enum class Kind : std::uint8_t { end, open, close, word, string };

  GmlTokens(TextWindow& window, const Budget& budget) : window_(window), budget_(budget) {}

  Kind next() {
    budget_.check_at(++count_);
    text_.clear();
    int c = peek();
    for (bool comment = false; c != EOF && (comment || c == '#' || (c <= ' ' && c > 0)); c = advance())
      comment = (comment || c == '#') && c != '\n' && c != '\r';
    line_ = window_.line();
    if (c == EOF) return Kind::end;
    if (c == '[' || c == ']') {
      advance();
      return c == '[' ? Kind::open : Kind::close;
    }
    if (c != '"') {
      for (; c != EOF && (c > ' ' || c == 0) && c != '[' && c != ']' && c != '"'; c = advance()) append(c);
      return Kind::word;
    }
    for (c = advance(); c != '"'; c = advance()) {
      if (c == EOF) throw InputFault(line_, "a quote opens here and is never closed");
      append(c);
    }
    advance();
    text_ = without_entities(text_);
    return Kind::string;
  }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

 private:
  int peek() {
    if (window_.pending().empty() && !window_.is_last()) window_.extend();
    return window_.pending().empty() ? EOF : static_cast<unsigned char>(window_.pending()[0]);
  }

  int advance() {
    const int passed = peek();
    window_.consume(1, 0);
    const int next = peek();
    if (passed == '\n' || (passed == '\r' && next != '\n')) window_.consume(0, 1);
    return next;
  }

  void append(int c) {
    if (c == 0) throw InputFault(line_, "there is a zero byte, so this is not text");
    if (text_.size() == TextWindow::longest_row)
      throw InputFault(line_, "the value is longer than the limit of 16 MiB");
    text_ += static_cast<char>(c);
  }

  TextWindow& window_;
  const Budget& budget_;
  std::string text_;
  std::uint64_t line_ = 0;
  std::uint64_t count_ = 0;
};

class GmlParser {
 public:
  GmlParser(TextWindow& window, const Budget& budget) : tokens_(window, budget) {}

  GraphFile parse() {
    using enum GmlTokens::Kind;
    for (auto kind = tokens_.next(); kind != end; kind = tokens_.next()) {
      if (kind == close && !lists_.empty()) {
        lists_.pop_back();
        continue;
      }
      const std::string key = tokens_.text();
      if (kind != word || (std::isalpha(static_cast<unsigned char>(key[0])) == 0 && key[0] != '_'))
        refuse("a key was expected here");
      kind = tokens_.next();
      if (kind == end || kind == close) refuse("the key " + excerpt(key) + " has no value");
      kind == open ? open_list(key) : take_value(key, kind == word);
    }
    if (!lists_.empty()) refuse("the file ends before the list " + excerpt(lists_.back()) + " is closed");
    if (graphs_ == 0) throw InputFault(0, "there is no list 'graph'");
    for (std::size_t field = 0; field < names_.size(); ++field) graph_.name_nodes(names_[field]);
    return std::move(graph_);
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const { throw InputFault(tokens_.line(), cause); }
  [[nodiscard]] bool within(std::string_view list) const {
    return lists_.size() >= 2 && lists_[0] == "graph" && lists_[1] == list;
  }

  void open_list(const std::string& key) {
    if (lists_.size() == max_nesting)
      refuse("the lists are nested deeper than the limit of " + std::to_string(max_nesting));
    lists_.push_back(key);
    if (lists_.size() == 1 && key == "graph" && ++graphs_ > 1)
      refuse("the file holds a second graph; save each in a file of its own");
    if (lists_.size() != 2) return;
    if (within("edge")) graph_.begin_edge(tokens_.line());
    if (!within("node")) return;
    for (auto& names : names_) names.emplace_back();
  }

  void take_value(const std::string& key, bool bare) {
    const std::string& value = tokens_.text();
    if (within("edge")) {
      // A nested attribute goes by its path, such as graphics.fill.
      std::string path;
      for (std::size_t i = 2; i < lists_.size(); ++i) path.append(lists_[i]).append(".");
      graph_.set(path + key, bare && (value == "NaN" || value == "NAN") ? "" : value);
    } else if (within("node") && lists_.size() == 2) {
      constexpr std::array<std::string_view, 3> fields = {"id", "name", "label"};
      for (std::size_t field = 0; field < fields.size(); ++field) {
        if (key == "id") names_[field].back().first = value;
        if (key == fields[field]) names_[field].back().second = value;
      }
    }
  }

  GmlTokens tokens_;
  GraphFile graph_;
  std::vector<std::string> lists_;  // the keys of those that are open
  std::array<std::vector<std::pair<std::string, std::string>>, 3>
      names_;  // by id, name and label; the last that serves wins
  int graphs_ = 0;
};

}  // namespace

GraphFile parse_gml(TextWindow& window, const Budget& budget) { return GmlParser(window, budget).parse(); }

}  // namespace rainbow
