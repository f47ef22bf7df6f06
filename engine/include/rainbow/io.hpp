// Reading instances from files.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"
#include "rainbow/problem.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {

// Those from `mps` on are other programs' models, which become tables of choices.
enum class InputFormat {
  automatic,
  table,
  graphml,
  gml,
  latin,
  matrix_market,
  multinet,
  konect,
  matrix,
  mps,
  lp,
  dlx,
  hgr,
  cats,
  orlib
};

inline constexpr std::array input_formats = {InputFormat::automatic, InputFormat::table,  InputFormat::graphml,
                                             InputFormat::gml,       InputFormat::latin,  InputFormat::matrix_market,
                                             InputFormat::multinet,  InputFormat::konect, InputFormat::matrix,
                                             InputFormat::mps,       InputFormat::lp,     InputFormat::dlx,
                                             InputFormat::hgr,       InputFormat::cats,   InputFormat::orlib};

[[nodiscard]] const char* name(InputFormat format);  // `automatic` is "auto"

struct ReadOptions {
  std::vector<std::string> columns;  // u, v, color and perhaps weight, as header names or 1-based positions
  std::optional<bool> header;        // detected unless given
  bool two_sided = false;            // the two endpoint columns name different things
  bool skip_incomplete = false;      // drop rows that lack a value
  Limits limits;
  std::optional<char> delimiter;  // detected unless given; a space stands for any run of spaces and tabs
  InputFormat format = InputFormat::automatic;
  std::string encoding = {};                  // a name that iconv knows; detected unless given
  std::optional<char> decimal_mark = {};      // '.' or ','; detected unless given
  std::uint64_t skip_lines = 0;               // at the top
  std::optional<int> round = {};              // the weights' decimals; unless given, all of them if they fit
  std::vector<std::string> missing = {};      // words that stand for no value, such as NA
  std::vector<std::string> not_missing = {};  // such words that are labels here, and need no warning
  bool row_names = false;  // each row opens with a name that the header lacks, or with its title in a square or matrix
  // Weights are costs: of repeated rows the lightest stays, and it is `inf` that forbids an edge, and not `-inf`.
  bool keep_least = false;
  bool uncolored = false;  // each edge has a color of its own, its number from 1; `columns` is u, v and perhaps weight

  // With any of the next three, each row is one choice. Columns are header names or 1-based positions.
  std::vector<std::string> per = {};      // KEY=RANGE, such as "paper=3..3", "paper,institute=1" or "home+away,round=1"
  std::vector<std::string> at_once = {};  // N or KEY=N
  std::string color = {};
  std::vector<std::string> during = {};  // START,END: one for all of `at_once`, or one for each
  std::vector<std::string> split = {};   // columns whose cells list labels, separated by ;
  std::string weight = {};
  // The next two serve a graph's table too.
  std::string fixed = {};  // 1, yes or true: must be chosen; 0, no or false: must not
  bool keep_rows = false;  // for ReadReport::whole_rows

  [[nodiscard]] bool asks_for_choices() const { return !per.empty() || !at_once.empty() || !color.empty(); }
};

// Throws Error if the options are wrong whatever the file holds.
void check_read_options(const ReadOptions& options);

// Rows as the file has them, without their line breaks. A format without a row for each edge leaves it empty.
struct WholeRows {
  std::string header;  // empty if there is none
  char delimiter = ',';
  std::string text;
  std::vector<std::uint64_t> ends;      // in the text
  std::vector<std::uint64_t> of_edges;  // by edge: its row

  [[nodiscard]] std::string_view operator[](EdgeId edge) const {
    const std::uint64_t row = of_edges[index(edge)];
    const std::uint64_t start = row == 0 ? 0 : ends[row - 1];
    return std::string_view(text).substr(start, ends[row] - start);
  }
};

// How a file was read.
struct ReadReport {
  std::string format;  // such as "comma-separated"
  bool header = false;
  std::vector<std::string> columns = {};  // what served as u, v, color (empty if there is none) and perhaps weight
  std::uint64_t rows = 0;
  std::uint64_t loops = 0;       // dropped
  std::uint64_t repeats = 0;     // merged into an edge of the same endpoints and color
  std::uint64_t incomplete = 0;  // dropped
  std::vector<std::string> warnings = {};
  std::uint64_t forbidden = 0;               // dropped for an infinitely bad weight
  std::vector<Diagnostic> diagnostics = {};  // `warnings` has the text() of each
  Problem problem = {};                      // what the file itself asks: its fixed rows, and a model's sense
  WholeRows whole_rows = {};
};

// Callers bind these two by position, so anything new goes into the report.
struct ReadResult {
  Instance instance;
  ReadReport report;
};

// Whether that file would be read as a table of choices, which needs no look at it.
[[nodiscard]] bool names_a_table(const std::string& path, const ReadOptions& options);

// Reads a file, or standard input for "-". Throws Error with the file, line and cause, and Stopped at a limit.
[[nodiscard]] ReadResult read_instance(const std::string& path, const ReadOptions& options = {});

// The same for a file's bytes. Messages call them `name`.
[[nodiscard]] ReadResult parse_instance(std::string_view bytes, const std::string& name,
                                        const ReadOptions& options = {});

// The problem with the budgets of a table `kind,label,budget` added. Both throw Error with the file, line and cause,
// and append to `warnings` what they passed over. The first throws Stopped at a limit.
[[nodiscard]] Problem read_budgets(const std::string& path, const Instance& instance, Problem problem = {},
                                   const Limits& limits = {}, std::vector<std::string>* warnings = nullptr);
[[nodiscard]] Problem parse_budgets(std::string_view text, const std::string& name, const Instance& instance,
                                    Problem problem = {}, std::vector<std::string>* warnings = nullptr);

// Of "N" (at most N), "M..N" or "M..". Throws Error on other text.
[[nodiscard]] Budget parse_budget(std::string_view text);
[[nodiscard]] std::string to_text(Budget budget);

// A label as the readers spell it: UTF-8 in normal form C, without blanks at its ends.
[[nodiscard]] std::string normalize_label(std::string_view label);

// Graphs in graph6, one a line, as nauty writes them. Both throw Error with the file, line and cause, and the first
// Stopped at a limit.
[[nodiscard]] std::vector<SmallGraph> read_graph6(const std::string& path, const Limits& limits = {});
[[nodiscard]] std::vector<SmallGraph> parse_graph6(std::string_view text, const std::string& name);
[[nodiscard]] std::string to_graph6(const SmallGraph& graph);

}  // namespace rainbow
