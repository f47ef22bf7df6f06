// GML as NetworkX, igraph, yEd and Cytoscape write it: nested lists of keys and values, with characters escaped as in
// HTML.
//
// Edges name their nodes by id. Results use the nodes' `label`, or else their `name`, where those tell all nodes apart.
#include <algorithm>
#include <array>

#include "io/graph_file.hpp"
#include "io/html_entities.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/table_preamble.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

class GmlTokens {
 public:
  enum class Kind : std::uint8_t { end, open, close, word, string };

  GmlTokens(TextWindow& window, const Context& context) : window_(window), context_(context) {}

  Kind next() {
    context_.check_at(++count_);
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
  const Context& context_;
  std::string text_;
  std::uint64_t line_ = 0;
  std::uint64_t count_ = 0;
};

class GmlParser {
 public:
  GmlParser(TextWindow& window, const Context& context) : tokens_(window, context) {}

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
      if (key == "id") graph_.add_node(value);
      constexpr std::array<std::string_view, 3> fields = {"id", "name", "label"};
      for (std::size_t field = 0; field < fields.size(); ++field) {
        if (key == "id") names_[field].back().first = value;
        if (key == fields[field]) names_[field].back().second = value;
      }
    }
  }

  GmlTokens tokens_;
  GraphFile graph_{{"color", "colour", "label", "layer", "graphics.fill"}};
  std::vector<std::string> lists_;  // the keys of those that are open
  std::array<std::vector<std::pair<std::string, std::string>>, 3>
      names_;  // by id, name and label; the last that serves wins
  int graphs_ = 0;
};

}  // namespace

bool looks_like_gml(std::string_view text) {
  // Keys such as Creator may come first, each with a string or with the rest of its line.
  for (text = without_leading_blanks(text); !text.empty(); text = without_leading_blanks(text)) {
    const std::string_view key = text.substr(0, text.find_first_of(" \t\r\n[\""));
    const std::string_view value = without_leading_blanks(text.substr(key.size()));
    if (key == "graph") return value.starts_with('[');
    const std::string word = lower_case(key);
    const bool known = word == "creator" || word == "version" || word == "comment";
    if (!known && !key.starts_with('#')) return false;
    if (known && value.starts_with('"')) {
      text = value.substr(std::min(value.find('"', 1), value.size() - 1) + 1);
    } else if (known && is_number(value.substr(0, value.find_first_of(" \t\r\n")))) {
      text = value.substr(std::min(value.find_first_of(" \t\r\n"), value.size()));
    } else {
      text = after_first_line(text);
    }
  }
  return false;
}

GraphFile parse_gml(TextWindow& window, const Context& context) { return GmlParser(window, context).parse(); }

}  // namespace rainbow
