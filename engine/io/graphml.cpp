// GraphML, by Expat. A document that declares or needs an entity is refused, so nothing outside the file is ever read.
#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "core/settings.hpp"
#include "io/graph_file.hpp"
#include "io/input_fault.hpp"
#include "io/table_preamble.hpp"
#include "io/xml_namespaces.hpp"

namespace rainbow {
namespace {

std::string_view xml_attribute(const XML_Char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (name == attributes[0]) return attributes[1];
  }
  return {};
}

std::string_view trimmed(std::string_view text) {
  return without_leading_blanks(text.substr(0, text.find_last_not_of(" \t\r\n") + 1));
}

// The first entity in a tag that is not one of XML's own, or nothing.
std::string_view undefined_entity(std::string_view tag) {
  for (std::size_t at = tag.find('&'); at != std::string_view::npos; at = tag.find('&', at + 1)) {
    const std::string_view name = tag.substr(at + 1, tag.find(';', at) - at - 1);
    if (!name.starts_with('#') && name != "amp" && name != "lt" && name != "gt" && name != "quot" && name != "apos")
      return name;
  }
  return {};
}

[[noreturn]] void refuse_entity(std::string_view name) {
  throw Error("XML entities such as " + excerpt(std::string("&").append(name).append(";")) +
              " are not read; write their text in their place");
}

// yEd keeps an edge's look in its own markup. These are what we call the two parts that can be a color.
constexpr const char* yed_label = "EdgeLabel";
constexpr const char* yed_line_color = "LineStyle.color";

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
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, const XML_Char* name, int, const XML_Char*, int,
                                               const XML_Char*, const XML_Char*, const XML_Char*, const XML_Char*) {
      guarded(self, [&](GraphmlParser&) { refuse_entity(name); });
    });
    XML_SetSkippedEntityHandler(parser_.get(), [](void* self, const XML_Char* name, int) {
      guarded(self, [&](GraphmlParser&) { refuse_entity(name); });
    });
    XML_SetNotStandaloneHandler(parser_.get(), [](void* self) {
      static_cast<GraphmlParser*>(self)->has_outside_dtd_ = true;
      return 1;
    });
  }

  GraphFile parse(TextWindow& window, const Context& context) {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    const std::string_view blanks = window.pending().substr(0, window.pending().find_first_not_of(" \t\r\n"));
    lines_before_ = window.line() - 1 + static_cast<std::uint64_t>(std::ranges::count(blanks, '\n'));
    window.consume(blanks.size(), 0);
    for (bool last = false; !last;) {
      context.check();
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
    graph_.name_nodes(node_labels_);
    if (std::ranges::all_of(nodes_, is_numbered)) graph_.name_nodes(nodes_);
    return std::move(graph_);
  }

 private:
  enum class Element : std::uint8_t { other, key, key_default, node, edge, data, other_data, label };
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
      it.failure_ = std::make_exception_ptr(InputFault(it.line(), error.diagnostic()));
    } catch (...) {
      it.failure_ = std::current_exception();
    }
    if (it.failure_) XML_StopParser(it.parser_.get(), XML_FALSE);
  }

  [[nodiscard]] std::uint64_t line() const {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    return lines_before_ + XML_GetCurrentLineNumber64(parser_.get());
#else
    return lines_before_ + XML_GetCurrentLineNumber(parser_.get());
#endif
  }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error code = XML_GetErrorCode(parser_.get());
    if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    Diagnostic cause = std::string("the XML is broken: ") + XML_ErrorString(code);
    if (code == XML_ERROR_INVALID_TOKEN) cause += "; if it is not UTF-8, give " + setting("encoding");
    throw InputFault(line(), cause);
  }

  // Where a DTD outside the file might define it, Expat drops an entity from an attribute and tells no handler.
  void check_entities_of_tag() {
    tag_.clear();
    XML_SetDefaultHandlerExpand(parser_.get(), [](void* self, const XML_Char* text, int length) {
      guarded(self, [&](GraphmlParser& it) { it.tag_.append(text, static_cast<std::size_t>(length)); });
    });
    XML_DefaultCurrent(parser_.get());
    XML_SetDefaultHandlerExpand(parser_.get(), nullptr);
    if (const std::string_view name = undefined_entity(tag_); !name.empty()) refuse_entity(name);
  }

  void open(std::string_view name, const XML_Char** attributes) {
    if (has_outside_dtd_) check_entities_of_tag();
    namespaces_.open(open_.size(), attributes);
    const std::string_view space = namespaces_.of(name);
    name.remove_prefix(name.find(':') + 1);
    if (open_.empty() && name != "graphml")
      throw Error("this XML is " + excerpt(name) + ", and not GraphML; save the graph as GraphML or the table as CSV");
    if (open_.size() == max_nesting)
      throw Error("the elements are nested deeper than the limit of " + std::to_string(max_nesting));
    if (open_.empty()) root_namespace_ = space;
    if (in_value_) {
      open_.push_back(open_markup(name, attributes));
    } else {
      const bool own =
          space == root_namespace_ || space.empty() || space.starts_with("http://graphml.graphdrawing.org/");
      open_.push_back(own ? open_own(name, attributes) : Element::other);
    }
  }

  Element open_own(std::string_view name, const XML_Char** attributes) {
    const Element parent = open_.empty() ? Element::other : open_.back();
    if (name == "key") {
      open_key(attributes);
      return Element::key;
    }
    if (name == "node") {
      graph_.add_node(xml_attribute(attributes, "id"));
      open_nodes_.push_back(nodes_.size());
      node_labels_.push_back(nodes_.emplace_back(xml_attribute(attributes, "id"), ""));
      return Element::node;
    }
    if (name == "edge") {
      graph_.begin_edge(line());
      for (const char* own : {"source", "target"}) graph_.set(own, xml_attribute(attributes, own));
      if (const auto id = xml_attribute(attributes, "id"); !id.empty() && !has_id_key_) graph_.set("id", id);
      return Element::edge;
    }
    if (name == "hyperedge" || (name == "graph" && parent == Element::edge))
      throw Error("hyperedges and graphs within an edge have no meaning here");
    if (name == "graph" && open_.size() == 1 && ++graphs_ > 1)
      throw Error("the file holds a second graph; save each in a file of its own");
    if (name != "data" && (name != "default" || parent != Element::key)) return Element::other;
    in_value_ = true;
    has_label_ = false;
    value_.clear();
    value_owner_ = parent;
    if (name == "default") return Element::key_default;
    key_id_ = xml_attribute(attributes, "key");
    return parent == Element::edge || parent == Element::node ? Element::data : Element::other_data;
  }

  // Markup within a value adds only its text, apart from yEd's labels and line colors.
  Element open_markup(std::string_view name, const XML_Char** attributes) {
    if (value_owner_ == Element::edge && name == "LineStyle")
      graph_.set(yed_line_color, xml_attribute(attributes, "color"));
    if (has_label_ || name != (value_owner_ == Element::edge ? yed_label : "NodeLabel")) return Element::other;
    label_start_ = value_.size();
    return Element::label;
  }

  // Of several labels, the first that has text counts.
  void close_label() {
    const std::string_view label = trimmed(std::string_view(value_).substr(label_start_));
    if (has_label_ || label.empty()) return;
    has_label_ = true;
    if (value_owner_ == Element::edge) graph_.set(yed_label, label);
    if (value_owner_ == Element::node) node_labels_[open_nodes_.back()].second = label;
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
    if (in_value_ && value_owner_ != Element::other) value_ += text;
    if (value_.size() > TextWindow::longest_row) throw Error("the value is longer than the limit of 16 MiB");
  }

  void close() {
    const Element element = open_.back();
    open_.pop_back();
    if (element == Element::node) open_nodes_.pop_back();
    if (element == Element::label) close_label();
    if (element == Element::other_data) in_value_ = false;
    if (element != Element::data && element != Element::key_default) return;
    in_value_ = false;
    value_ = std::string(trimmed(value_));
    const Key& key = keys_.try_emplace(key_id_, Key{key_id_}).first->second;
    if (key.numeric && (value_ == "NaN" || value_ == "nan")) value_.clear();  // igraph's mark for a missing number
    if (element == Element::key_default) {
      if (key.for_edges) graph_.declare(key.name, value_);
    } else if (open_.back() == Element::edge) {
      graph_.set(key.name, value_);
    } else if (key.name == "name") {
      nodes_[open_nodes_.back()].second = value_;
    }
  }

  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::exception_ptr failure_;
  std::uint64_t lines_before_ = 0;
  GraphFile graph_{{"color", "colour", "label", "layer", yed_label, yed_line_color}};
  XmlNamespaces namespaces_;
  std::string root_namespace_;
  std::map<std::string, Key> keys_;
  std::vector<std::pair<std::string, std::string>> nodes_;        // id and name
  std::vector<std::pair<std::string, std::string>> node_labels_;  // id and yEd's label
  std::vector<std::size_t> open_nodes_;                           // a group's node holds others
  std::vector<Element> open_;
  std::string key_id_;
  std::string value_;
  Element value_owner_ = Element::other;
  std::size_t label_start_ = 0;  // in value_
  std::string tag_;
  int graphs_ = 0;
  bool has_label_ = false;  // the value so far
  bool has_outside_dtd_ = false;
  bool in_value_ = false;
  bool has_id_key_ = false;
};

}  // namespace

GraphFile parse_graphml(TextWindow& window, const Context& context) { return GraphmlParser().parse(window, context); }

}  // namespace rainbow
