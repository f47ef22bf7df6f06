// The multinet library's format: sections such as #ACTORS and #EDGES, of comma-separated rows. The layer is the color.
//
// An edge is "actor,actor,layer", or "actor,layer,actor,layer" under "#TYPE multilayer". The values of its attributes
// follow, in the order in which #EDGE ATTRIBUTES declares those of its layer and those of all layers.
#include <algorithm>
#include <array>

#include "io/graph_file.hpp"
#include "io/guess/header_guess.hpp"
#include "io/input_fault.hpp"
#include "io/table_preamble.hpp"
#include "io/window_rows.hpp"

namespace rainbow {
namespace {

using namespace std::string_view_literals;

// As folded_name() spells them. The type may stand on the line of its section.
constexpr std::array section_names = {
    "type"sv,           "typemultiplex"sv,   "typemultilayer"sv,  "version"sv,
    "layers"sv,         "actors"sv,          "vertices"sv,        "nodes"sv,
    "edges"sv,          "layerattributes"sv, "actorattributes"sv, "vertexattributes"sv,
    "nodeattributes"sv, "edgeattributes"sv};

// Empty unless the line opens a section.
std::string_view section_of(std::string_view line) {
  if (!line.starts_with('#')) return {};
  const std::string name = folded_name(line);
  const auto* found = std::ranges::find(section_names, name);
  return found == section_names.end() ? std::string_view() : *found;
}

class MultinetParser {
 public:
  GraphFile parse(TextWindow& window, const Context& context) {
    graph_.declare("layer", "");
    for_each_row(window, ',', context,
                 [&](std::span<const Field> fields, std::uint64_t line) { take_row(fields, line); });
    return std::move(graph_);
  }

 private:
  struct Attribute {
    std::string layer;  // empty for all
    std::string name;
  };

  void take_row(std::span<const Field> fields, std::uint64_t line) {
    if (is_empty_row(fields) || fields[0].raw.starts_with("--")) return;
    if (fields[0].raw.starts_with('#') && is_empty_row(fields.subspan(1))) {
      section_ = section_of(fields[0].raw);
      if (section_.empty()) throw Error(excerpt(fields[0].raw) + " is no section of a multinet file");
      multilayer_ = multilayer_ || section_ == "typemultilayer";
    } else if (section_ == "type") {
      multilayer_ = folded_name(fields[0].raw) == "multilayer";
    } else if (section_ == "edgeattributes") {
      declare_attribute(fields);
    } else if (section_ == "actors" || section_ == "vertices" || section_ == "nodes") {
      graph_.add_node(fields[0].value(scratch_));
    } else if (section_ == "edges") {
      take_edge(fields, line);
    }
  }

  // "name,TYPE", "layer,name,TYPE", or "layer,layer,name,TYPE" for the edges between two layers.
  void declare_attribute(std::span<const Field> fields) {
    if (fields.size() < 2 || fields.size() > 4)
      throw Error("expected an attribute, as 'NAME,TYPE' or 'LAYER,NAME,TYPE'");
    if (has_edges_) throw Error("the attributes of the edges must be declared above the edges");
    if (fields.size() == 4) return;
    Attribute& attribute = attributes_.emplace_back();
    if (fields.size() == 3) attribute.layer = fields[0].value(scratch_);
    attribute.name = fields[fields.size() - 2].value(scratch_);
    if (attribute.name == "source" || attribute.name == "target" || attribute.name == "layer")
      attribute.name += " data";
  }

  void take_edge(std::span<const Field> fields, std::uint64_t line) {
    std::size_t next = multilayer_ ? 4 : 3;
    if (fields.size() < next)
      throw Error(multilayer_ ? "expected an edge, as 'ACTOR,LAYER,ACTOR,LAYER'"
                              : "expected an edge, as 'ACTOR,ACTOR,LAYER'");
    has_edges_ = true;
    graph_.begin_edge(line);
    graph_.set("source", fields[0].value(scratch_));
    graph_.set("target", fields[multilayer_ ? 2 : 1].value(scratch_));
    const std::string layer(fields[next - 1].value(scratch_));
    // An edge between two layers has no color.
    if (multilayer_ && fields[1].value(scratch_) != layer) return;
    graph_.set("layer", layer);
    for (const Attribute& attribute : attributes_) {
      if (next < fields.size() && (attribute.layer.empty() || attribute.layer == layer))
        graph_.set(attribute.name, fields[next++].value(scratch_));
    }
    if (!is_empty_row(fields.subspan(next)))
      throw Error("the edge has more values than #EDGE ATTRIBUTES declares for the layer " + excerpt(layer));
  }

  GraphFile graph_{{"layer"}};
  std::string_view section_ = "edges";
  bool multilayer_ = false;
  bool has_edges_ = false;
  std::vector<Attribute> attributes_;
  std::string scratch_;
};

}  // namespace

bool looks_like_multinet(std::string_view text, bool is_whole) {
  std::size_t sections = 0;
  bool has_edges = false;
  for (text = without_leading_blanks(text); !text.empty(); text = without_leading_blanks(after_first_line(text))) {
    if (is_comment(text) || text.starts_with("--")) continue;
    const std::string_view section = section_of(first_line(text));
    if (section.empty() && sections == 0) return false;
    sections += section.empty() ? 0 : 1;
    has_edges = has_edges || section == "edges";
  }
  // Under a single such line there may be a plain table, and it is read rightly as one if the line is #EDGES.
  return sections > 1 || (sections == 1 && !has_edges && !is_whole);
}

GraphFile parse_multinet(TextWindow& window, const Context& context) { return MultinetParser().parse(window, context); }

}  // namespace rainbow
