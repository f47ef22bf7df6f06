// GraphML, by Expat. A document that declares or needs an entity is refused, so nothing outside the file is ever read.
#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "io/graph_file.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

std::string_view xml_attribute(const XML_Char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (name == attributes[0]) return attributes[1];
  }
  return {};
}

class GraphmlParser {
 public:
  // The text is UTF-8 by now, whatever the declaration says.
  GraphmlParser() : parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const XML_Char* name, const XML_Char** attributes) {
          guarded(self, [&](GraphmlParser& it) { it.open(name, attributes); });
        },
        [](void* self, const XML_Char* /*name*/) { guarded(self, [](GraphmlParser& it) { it.close(); }); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const XML_Char* text, int length) {
      guarded(self, [&](GraphmlParser& it) { it.take_text({text, static_cast<std::size_t>(length)}); });
    });
    XML_SetEntityDeclHandler(
        parser_.get(), [](void* self, const XML_Char*, int, const XML_Char*, int, const XML_Char*, const XML_Char*,
                          const XML_Char*, const XML_Char*) { refuse_entity(self); });
    XML_SetSkippedEntityHandler(parser_.get(), [](void* self, const XML_Char*, int) { refuse_entity(self); });
  }

  GraphFile parse(TextWindow& window, const Budget& budget) {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    const std::string_view blanks = window.pending().substr(0, window.pending().find_first_not_of(" \t\r\n"));
    lines_before_ = window.line() - 1 + static_cast<std::uint64_t>(std::ranges::count(blanks, '\n'));
    window.consume(blanks.size(), 0);
    for (bool last = false; !last;) {
      budget.check();
      last = window.is_last();
      const std::string_view text = window.pending();
      if (XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), last ? 1 : 0) != XML_STATUS_OK) fail();
      window.consume(text.size(), 0);
      if (!last) window.extend();
    }
    // igraph numbers its nodes n0, n1, ... and keeps their names in an attribute.
    const auto is_numbered = [](const auto& node) {
      return node.first.starts_with('n') && node.first.find_first_not_of("0123456789", 1) == std::string::npos;
    };
    if (std::ranges::all_of(nodes_, is_numbered)) graph_.name_nodes(nodes_);
    return std::move(graph_);
  }

 private:
  enum class Element : std::uint8_t { other, key, key_default, node, edge, data };
  struct Key {
    std::string name;
    bool for_edges = false;
    bool numeric = false;
  };

  // An exception must not pass through Expat's C frames.
  template <class Handler>
  static void guarded(void* self, const Handler& handler) {
    auto& it = *static_cast<GraphmlParser*>(self);
    if (it.failure_) return;
    try {
      handler(it);
    } catch (const Error& error) {
      it.failure_ = std::make_exception_ptr(InputFault(it.line(), error.what()));
    } catch (...) {
      it.failure_ = std::current_exception();
    }
    if (it.failure_) XML_StopParser(it.parser_.get(), XML_FALSE);
  }

  static void refuse_entity(void* self) {
    guarded(self,
            [](GraphmlParser& /*it*/) { throw Error("XML entities are not read; write their text in their place"); });
  }

  [[nodiscard]] std::uint64_t line() const { return lines_before_ + XML_GetCurrentLineNumber(parser_.get()); }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error code = XML_GetErrorCode(parser_.get());
    if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    throw InputFault(line(),
                     std::string("the XML is broken: ")
                         .append(XML_ErrorString(code))
                         .append(code == XML_ERROR_INVALID_TOKEN ? "; if it is not UTF-8, give --encoding" : ""));
  }

  void open(std::string_view name, const XML_Char** attributes) {
    name.remove_prefix(name.find(':') + 1);
    if (open_.empty() && name != "graphml")
      throw Error("this XML is " + excerpt(name) + ", and not GraphML; save the graph as GraphML or the table as CSV");
    if (open_.size() == max_nesting)
      throw Error("the elements are nested deeper than the limit of " + std::to_string(max_nesting));
    const Element parent = open_.empty() ? Element::other : open_.back();
    Element element = Element::other;
    if (in_value_) {
      // Markup within a value, as yEd writes it, adds only its text.
    } else if (name == "key") {
      element = Element::key;
      open_key(attributes);
    } else if (name == "node") {
      element = Element::node;
      nodes_.emplace_back(xml_attribute(attributes, "id"), "");
    } else if (name == "edge") {
      element = Element::edge;
      graph_.begin_edge(line());
      for (const char* own : {"source", "target"}) graph_.set(own, xml_attribute(attributes, own));
      if (const auto id = xml_attribute(attributes, "id"); !id.empty() && !has_id_key_) graph_.set("id", id);
    } else if (name == "hyperedge" || (name == "graph" && parent == Element::edge)) {
      throw Error("hyperedges and graphs within an edge have no meaning here");
    } else if (name == "graph" && open_.size() == 1 && ++graphs_ > 1) {
      throw Error("the file holds a second graph; save each in a file of its own");
    } else if ((name == "default" && parent == Element::key) ||
               (name == "data" && (parent == Element::edge || parent == Element::node))) {
      element = parent == Element::key ? Element::key_default : Element::data;
      if (element == Element::data) key_id_ = xml_attribute(attributes, "key");
      in_value_ = true;
      value_.clear();
    }
    open_.push_back(element);
  }

  void open_key(const XML_Char** attributes) {
    key_id_ = xml_attribute(attributes, "id");
    const std::string_view name = xml_attribute(attributes, "attr.name");
    const std::string_view domain = xml_attribute(attributes, "for");
    const std::string_view type = xml_attribute(attributes, "attr.type");
    Key& key =
        keys_[key_id_] = {std::string(name.empty() ? key_id_ : name),
                          domain.empty() || domain == "edge" || domain == "all", type == "double" || type == "float"};
    // The endpoints have these two names already.
    if (key.name == "source" || key.name == "target") key.name += " data";
    if (key.for_edges) graph_.declare(key.name, "");
    has_id_key_ = has_id_key_ || (key.for_edges && key.name == "id");
  }

  void take_text(std::string_view text) {
    if (in_value_) value_ += text;
    if (value_.size() > TextWindow::longest_row) throw Error("the value is longer than the limit of 16 MiB");
  }

  void close() {
    const Element element = open_.back();
    open_.pop_back();
    if (element != Element::data && element != Element::key_default) return;
    in_value_ = false;
    value_.erase(value_.find_last_not_of(" \t\r\n") + 1).erase(0, value_.find_first_not_of(" \t\r\n"));
    const Key& key = keys_.try_emplace(key_id_, Key{key_id_}).first->second;
    if (key.numeric && (value_ == "NaN" || value_ == "nan")) value_.clear();  // igraph's mark for a missing number
    if (element == Element::key_default) {
      if (key.for_edges) graph_.declare(key.name, value_);
    } else if (open_.back() == Element::edge) {
      graph_.set(key.name, value_);
    } else if (key.name == "name") {
      nodes_.back().second = value_;
    }
  }

  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::exception_ptr failure_;
  std::uint64_t lines_before_ = 0;
  GraphFile graph_;
  std::map<std::string, Key> keys_;
  std::vector<std::pair<std::string, std::string>> nodes_;  // id and name
  std::vector<Element> open_;
  std::string key_id_;
  std::string value_;
  int graphs_ = 0;
  bool in_value_ = false;
  bool has_id_key_ = false;
};

}  // namespace

GraphFile parse_graphml(TextWindow& window, const Budget& budget) { return GraphmlParser().parse(window, budget); }

}  // namespace rainbow
