// MPS, free or fixed, as long as no name holds a space.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/models/program.hpp"
#include "io/table_preamble.hpp"

namespace rainbow {
namespace {

class MpsReader {
 public:
  Program read(TextWindow& window, const Context& context) {
    program_.format = "MPS";
    program_.minimizes = true;
    for_each_line(window, context, [&](std::string_view text, std::uint64_t line) { take_line(text, line); });
    if (section_ != "endata") throw Error("there is no ENDATA, so the file is cut short or is not MPS");
    for (std::size_t number = 0; number < rows_.size(); ++number) rows_[number].limit(program_.constraints[number]);
    return std::move(program_);
  }

 private:
  using Words = std::span<const std::string_view>;

  struct Row {
    void limit(Program::Constraint& constraint) const {
      const double width = range ? std::abs(*range) : type == 'e' ? 0 : HUGE_VAL;
      const bool reaches_up = type == 'g' || (type == 'e' && range > 0);
      constraint.lower = reaches_up ? side : width == HUGE_VAL ? -width : side - width;
      constraint.upper = !reaches_up ? side : width == HUGE_VAL ? width : side + width;
    }

    char type;
    double side = 0;
    std::optional<double> range = {};
  };

  void take_line(std::string_view text, std::uint64_t line) {
    // PuLP gives the sense only in a comment.
    if (text.starts_with("*SENSE:")) take_sense(text.substr(7));
    const std::vector<std::string_view> words = words_of(text);
    if (words.empty() || text[0] == '*' || section_ == "endata") return;
    if (text[0] != ' ' && text[0] != '\t' && opens_section(words)) return;
    if (section_ == "objsense") return take_sense(words[0]);
    if (section_ == "objname") return void(objective_ = words[0]);
    if (section_ == "rows") return take_row(words);
    if (section_ == "columns") return take_column(words, line);
    if (section_ == "rhs" || section_ == "ranges") return take_sides(words);
    if (section_ == "bounds") return take_bound(words);
    throw Error("expected a section of MPS, such as ROWS, but found " + excerpt(words[0]));
  }

  // Free MPS need not indent its data.
  bool opens_section(Words words) {
    constexpr std::array taken = {"name", "objsense", "objname", "rows",  "columns",
                                  "rhs",  "ranges",   "bounds",  "endata"};
    constexpr std::array refused = {"sos",      "sets",       "quadobj",  "qmatrix",  "qsection", "qcmatrix",
                                    "csection", "indicators", "lazycons", "usercuts", "gencons",  "pwlobj"};
    const std::string word = lower_case(words[0]);
    if (words.size() > 2 && (word != "name" || section_ == "columns")) return false;
    if (std::ranges::count(refused, word) > 0)
      throw Error("the section " + excerpt(words[0]) +
                  " is not taken; a model has only linear constraints on variables of 0 or 1");
    if (std::ranges::count(taken, word) == 0) return false;
    section_ = word;
    if (word == "objsense" && words.size() > 1) take_sense(words[1]);
    if (word == "objname" && words.size() > 1) objective_ = words[1];
    return true;
  }

  void take_sense(std::string_view word) {
    const std::string sense = lower_case(word);
    if (!sense.starts_with("min") && !sense.starts_with("max"))
      throw Error("the sense is MIN or MAX, and not " + excerpt(word));
    program_.minimizes = sense.starts_with("min");
  }

  void take_row(Words words) {
    const std::string type = lower_case(words[0]);
    if (words.size() != 2 || type.size() != 1 || type.find_first_of("nelg") != 0)
      throw Error("expected N, E, L or G, and a name without spaces");
    const std::string row(words[1]);
    if (free_rows_.contains(row) || program_.constraint_numbers.contains(row))
      throw Error("there are two rows named " + excerpt(row));
    if (type == "n") {
      free_rows_.insert(row);
      if (objective_.empty()) objective_ = row;
      return;
    }
    program_.constraint(row);
    rows_.push_back({type[0]});
  }

  // Nothing for a row of type N.
  [[nodiscard]] std::optional<std::uint32_t> row_named(std::string_view word) const {
    const std::string row(word);
    if (const auto found = program_.constraint_numbers.find(row); found != program_.constraint_numbers.end())
      return found->second;
    if (!free_rows_.contains(row)) throw Error("ROWS has no row named " + excerpt(row));
    return std::nullopt;
  }

  void take_column(Words words, std::uint64_t line) {
    if (words.size() == 3 && words[1] == "'MARKER'") {
      if (words[2] != "'INTORG'" && words[2] != "'INTEND'")
        throw Error("the marker " + excerpt(words[2]) + " is not taken");
      return void(among_integers_ = words[2] == "'INTORG'");
    }
    if (words.size() != 3 && words.size() != 5)
      throw Error("expected a variable, and one or two pairs of a row and a number");
    const std::uint32_t variable = program_.variable(words[0], line);
    Program::Variable& own = program_.variables[variable];
    own.is_integer = own.is_integer || among_integers_;
    for (std::size_t at = 1; at < words.size(); at += 2) {
      if (const std::optional<std::uint32_t> row = row_named(words[at])) {
        program_.enter(variable, *row, real_number(words[at + 1], "a coefficient"));
      } else if (words[at] == objective_) {
        if (own.weight.digits != 0) throw Error(excerpt(own.name) + " comes twice in the objective");
        own.weight = finite_weight(words[at + 1]);
      }
    }
  }

  // The name of their set may be left out.
  void take_sides(Words words) {
    if (words.size() < 2 || words.size() > 5) throw Error("expected one or two pairs of a row and a number");
    for (std::size_t at = words.size() % 2; at < words.size(); at += 2) {
      const double number = real_number(words[at + 1], "a number");
      if (const std::optional<std::uint32_t> row = row_named(words[at])) {
        section_ == "rhs" ? void(rows_[*row].side = number) : void(rows_[*row].range = number);
      } else if (words[at] == objective_ && number != 0) {
        throw Error("the objective has a constant, which is not taken; remove it, and add it to the value afterwards");
      }
    }
  }

  void take_bound(Words words) {
    const std::string type = lower_case(words[0]);
    const bool has_number = type == "up" || type == "lo" || type == "fx" || type == "ui" || type == "li";
    if (!has_number && type != "bv" && type != "fr" && type != "mi" && type != "pl")
      throw Error("a bound of the type " + excerpt(words[0]) + " is not taken");
    if (words.size() < (has_number ? 3U : 2U) || words.size() > 4)
      throw Error("expected the type of a bound, its set, a variable and a number");
    const std::string_view variable = words[has_number ? words.size() - 2 : std::min<std::size_t>(words.size() - 1, 2)];
    const auto found = program_.variable_numbers.find(std::string(variable));
    if (found == program_.variable_numbers.end()) throw Error("COLUMNS has no variable named " + excerpt(variable));
    Program::Variable& own = program_.variables[found->second];
    const double number = has_number ? real_number(words.back(), "a bound") : 0;
    own.is_integer = own.is_integer || type == "bv" || type == "ui" || type == "li";
    if (type != "up" && type != "ui" && type != "pl") own.lower = type == "fr" || type == "mi" ? -HUGE_VAL : number;
    if (type != "lo" && type != "li" && type != "mi") own.upper = has_number ? number : type == "bv" ? 1 : HUGE_VAL;
  }

  Program program_;
  std::string section_;
  std::string objective_;
  std::unordered_set<std::string> free_rows_;
  std::vector<Row> rows_;  // by constraint
  bool among_integers_ = false;
};

}  // namespace

Program parse_mps(TextWindow& window, const Context& context) { return MpsReader().read(window, context); }

}  // namespace rainbow
