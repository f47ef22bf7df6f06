// The edges of a GraphML, GML or multinet file with all of their attributes, from which the options then choose.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/instance_rows.hpp"
#include "io/guess/hint.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

inline constexpr std::size_t max_nesting = 100;

class GraphFile {
 public:
  // Unless the options choose, the color is the first of these attributes that an edge has.
  explicit GraphFile(std::vector<std::string> color_names) : color_names_(std::move(color_names)) {}

  // The attributes that follow belong to this edge. Its endpoints are the attributes "source" and "target".
  void begin_edge(std::uint64_t line) { edges_.push_back({line, cells_.size()}); }
  // A second value for one edge counts as an error only if the attribute is chosen.
  void set(std::string_view attribute, std::string_view value);
  // An attribute that edges may have, with the value of those that do not.
  void declare(std::string_view attribute, std::string_view default_value);
  // It is a vertex even if no edge meets it.
  void add_node(std::string_view id) { nodes_.emplace_back(id); }
  // What to call the nodes, by id. Used only if it gives each its own name.
  void name_nodes(const std::vector<std::pair<std::string, std::string>>& names);

  // Throws InputFault and Stopped.
  [[nodiscard]] Findings collect(const char* format, const ReadOptions& options, const Context& context,
                                 RowCollector& collector) const;

 private:
  struct EdgeStart {
    std::uint64_t line;
    std::size_t first_cell;
  };
  struct Cell {
    std::uint32_t attribute;
    std::uint32_t size;
    std::size_t offset;  // into text_
  };

  std::uint32_t number_of(std::string_view attribute);
  [[nodiscard]] Diagnostic listing(bool uncolored = false) const;
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  [[nodiscard]] std::vector<std::size_t> given_attributes(const ReadOptions& options) const;
  [[nodiscard]] std::vector<std::size_t> usual_attributes(bool uncolored, std::vector<Diagnostic>& warnings) const;
  [[nodiscard]] std::size_t usual_color() const;
  void add_nodes(RowBuffer& rows, bool two_sided) const;
  [[nodiscard]] Hints other_colors(const std::vector<std::size_t>& chosen) const;
  [[noreturn]] void refuse_incomplete(const std::vector<std::size_t>& chosen, std::size_t role,
                                      std::string_view mark) const;
  [[nodiscard]] std::size_t edges_with(std::size_t attribute) const {
    return defaults_[attribute].empty() ? filled_[attribute] : edges_.size();
  }
  [[nodiscard]] std::string_view value_of(std::size_t edge, std::size_t attribute) const;

  std::vector<std::string> color_names_;
  std::map<std::string, std::uint32_t, std::less<>> numbers_ = {{"source", 0}, {"target", 1}};
  std::vector<std::string> attributes_ = {"source", "target"};
  std::vector<std::string> defaults_ = {"", ""};
  std::vector<std::size_t> filled_ = {0, 0};  // how many values each attribute has
  std::map<std::string, std::string, std::less<>> node_names_;
  std::vector<std::string> nodes_;
  std::vector<EdgeStart> edges_;
  std::vector<Cell> cells_;
  std::string text_;
};

// These look at the start of a text.
[[nodiscard]] bool looks_like_gml(std::string_view text);
[[nodiscard]] bool looks_like_multinet(std::string_view text, bool is_whole);

// Each reads the whole window, and throws InputFault and Stopped.
[[nodiscard]] GraphFile parse_graphml(TextWindow& window, const Context& context);
[[nodiscard]] GraphFile parse_gml(TextWindow& window, const Context& context);
[[nodiscard]] GraphFile parse_multinet(TextWindow& window, const Context& context);

}  // namespace rainbow
