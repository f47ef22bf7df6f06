// The edges of a GraphML or GML file with all of their attributes, from which the options then choose.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/instance_rows.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

inline constexpr std::size_t max_nesting = 100;

class GraphFile {
 public:
  // The attributes that follow belong to this edge. Its endpoints are the attributes "source" and "target".
  void begin_edge(std::uint64_t line) { edges_.push_back({line, cells_.size()}); }
  // A second value for one edge counts as an error only if the attribute is chosen.
  void set(std::string_view attribute, std::string_view value);
  // An attribute that edges may have, with the value of those that do not.
  void declare(std::string_view attribute, std::string_view default_value);
  // What to call the nodes, by id. Used only if it gives each its own name.
  void name_nodes(const std::vector<std::pair<std::string, std::string>>& names);

  // Throws InputFault and Stopped.
  [[nodiscard]] ReadReport collect(const char* format, const ReadOptions& options, const Budget& budget,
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
  [[nodiscard]] std::vector<std::size_t> chosen_attributes(const ReadOptions& options,
                                                           std::vector<std::string>& warnings) const;
  [[nodiscard]] std::string_view value_of(std::size_t edge, std::size_t attribute) const;

  std::map<std::string, std::uint32_t, std::less<>> numbers_ = {{"source", 0}, {"target", 1}};
  std::vector<std::string> attributes_ = {"source", "target"};
  std::vector<std::string> defaults_ = {"", ""};
  std::map<std::string, std::string, std::less<>> node_names_;
  std::vector<EdgeStart> edges_;
  std::vector<Cell> cells_;
  std::string text_;
};

// Each reads the whole window, and throws InputFault and Stopped.
[[nodiscard]] GraphFile parse_graphml(TextWindow& window, const Budget& budget);
[[nodiscard]] GraphFile parse_gml(TextWindow& window, const Budget& budget);

}  // namespace rainbow
