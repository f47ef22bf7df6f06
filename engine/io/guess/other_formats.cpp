#include "io/guess/other_formats.hpp"

#include "io/label_text.hpp"
#include "io/table_preamble.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

constexpr std::size_t telling_bytes = 200;

std::optional<std::string> other_format(std::string_view text) {
  const std::string line = lower_case(first_line(text).substr(0, telling_bytes));
  const std::vector<std::string_view> words = words_of(line);
  if (words.empty()) return std::nullopt;
  if (words[0] == "*vertices" || words[0] == "*network") return "this is Pajek's format";
  if ((words[0] == "graph" || words[0] == "digraph" || words[0] == "strict") && words.back() == "{")
    return "this is Graphviz's DOT";
  if (words[0] == "{" || words[0].starts_with("{\"") || words[0].starts_with("[{")) return "this is JSON";
  while (text.starts_with("c ") || text.starts_with("c\n") || text.starts_with("c\r")) text = after_first_line(text);
  const std::vector<std::string_view> problem = words_of(first_line(text).substr(0, telling_bytes));
  if (problem.size() == 4 && problem[0] == "p" && problem[1] == "edge" && is_number(problem[2]) &&
      is_number(problem[3]))
    return "this is a DIMACS graph, without colors";
  return std::nullopt;
}

// Such as "4: 2,1,3" or "2: {1,3},2": so many voters, and their order of the alternatives.
bool is_ranking(std::string_view line) {
  const std::size_t colon = line.find_first_not_of("0123456789");
  return colon != 0 && colon != std::string_view::npos && line.substr(colon).starts_with(": ") &&
         line.find_first_not_of("0123456789,{} ", colon + 1) == std::string_view::npos &&
         line.find_first_of(",{") != std::string_view::npos;
}

}  // namespace

std::optional<std::string> other_format_advice(std::string_view text) {
  if (is_ranking(first_line(text)) || is_ranking(first_line(after_first_line(text))))
    return "these are PrefLib's rankings, which are not read; write a row of voter, alternative and score for each "
           "choice";
  if (const auto format = other_format(text))
    return *format + ", which is not read; save the graph as GraphML, or its edges as a table";
  const std::vector<std::string_view> words = words_of(first_line(text).substr(0, telling_bytes));
  if (words.size() > 3 && words[2].starts_with("{'") && first_line(text).ends_with('}'))
    return "the attributes are a Python dictionary; give NetworkX's write_edgelist data=['color', 'weight'], or use "
           "GraphML";
  return std::nullopt;
}

}  // namespace rainbow
