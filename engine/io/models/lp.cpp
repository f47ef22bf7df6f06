// CPLEX's LP format. A section opens with a keyword at the start of a line, and within it line breaks mean nothing.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/models/program.hpp"
#include "io/table_preamble.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

enum class LpSection : std::uint8_t {
  none_yet,
  minimize,
  maximize,
  constraints,
  bounds,
  binary,
  general,
  refused,
  end
};

// Takes the keyword off the line, if it opens with one.
std::optional<LpSection> take_keyword(std::string_view& line) {
  using enum LpSection;
  constexpr std::array<std::pair<std::string_view, LpSection>, 29> keywords = {{{"minimize", minimize},
                                                                                {"minimise", minimize},
                                                                                {"minimum", minimize},
                                                                                {"min", minimize},
                                                                                {"maximize", maximize},
                                                                                {"maximise", maximize},
                                                                                {"maximum", maximize},
                                                                                {"max", maximize},
                                                                                {"subject to", constraints},
                                                                                {"such that", constraints},
                                                                                {"s.t.", constraints},
                                                                                {"st.", constraints},
                                                                                {"st", constraints},
                                                                                {"lazy constraints", constraints},
                                                                                {"bounds", bounds},
                                                                                {"bound", bounds},
                                                                                {"binaries", binary},
                                                                                {"binary", binary},
                                                                                {"bin", binary},
                                                                                {"general constraints", refused},
                                                                                {"generals", general},
                                                                                {"general", general},
                                                                                {"gen", general},
                                                                                {"integers", general},
                                                                                {"semi-continuous", refused},
                                                                                {"semis", refused},
                                                                                {"semi", refused},
                                                                                {"sos", refused},
                                                                                {"end", end}}};
  constexpr std::size_t longest = 20;
  const std::string_view text = without_leading_blanks(line);
  const std::string start = lower_case(text.substr(0, longest));
  for (const auto& [keyword, section] : keywords) {
    if (!start.starts_with(keyword) || text.size() < keyword.size()) continue;
    const std::string_view rest = text.substr(keyword.size());
    const std::string_view after = without_leading_blanks(rest);
    // A constraint or a variable may have such a name.
    if (!rest.empty() && (after.size() == rest.size() || after.find_first_of(":<>=") == 0)) continue;
    line = rest;
    return section;
  }
  return std::nullopt;
}

struct LpToken {
  enum Kind : std::uint8_t { name, number, sign, relation, colon };

  Kind kind;
  std::string text;
  std::uint64_t line;
};

void add_tokens(std::string_view text, std::uint64_t line, std::vector<LpToken>& tokens) {
  constexpr std::string_view digits = "0123456789.";
  while (!(text = without_leading_blanks(text)).empty()) {
    if (text.starts_with("->")) throw Error("an indicator constraint is not taken");
    if (text.find_first_of("[*^") == 0) throw Error("a quadratic term is not taken");
    LpToken::Kind kind = LpToken::name;
    std::size_t length = text.find_first_of(" \t+-<>=:*^");
    if (length == 0) {
      kind = text[0] == ':' ? LpToken::colon : text[0] == '+' || text[0] == '-' ? LpToken::sign : LpToken::relation;
      length = kind == LpToken::relation ? text.find_first_not_of("<>=") : 1;
    } else if (digits.find(text[0]) != std::string_view::npos) {
      kind = LpToken::number;
      length = text.find_first_not_of(digits);
      const std::size_t exponent =
          length < text.size() && (text[length] | ' ') == 'e' ? text.find_first_not_of("+-", length + 1) : text.size();
      if (exponent < text.size() && digits.find(text[exponent]) != std::string_view::npos)
        length = text.find_first_not_of(digits, exponent);
    }
    const std::string_view word = text.substr(0, length);
    tokens.push_back({is_infinity(word) ? LpToken::number : kind, std::string(word), line});
    text.remove_prefix(word.size());
  }
}

class LpReader {
 public:
  Program read(TextWindow& window, const Context& context) {
    program_.format = "LP";
    for_each_line(window, context, [&](std::string_view text, std::uint64_t line) {
      if (section_ == LpSection::end) return;
      text = text.substr(0, text.find('\\'));
      if (const std::optional<LpSection> next = take_keyword(text)) {
        finish_section(context);
        section_ = *next;
        opener_ = line;
      }
      add_tokens(text, line, tokens_);
      if (section_ == LpSection::none_yet && !tokens_.empty())
        throw Error("expected Minimize or Maximize, as CPLEX's LP format has, but found " + excerpt(tokens_[0].text));
    });
    if (section_ != LpSection::end) throw Error("there is no End, so the file is cut short or is not in the LP format");
    return std::move(program_);
  }

 private:
  void finish_section(const Context& context) {
    if (section_ == LpSection::refused && !tokens_.empty())
      throw InputFault(opener_,
                       "special ordered sets, semi-continuous variables and general constraints are not taken");
    if (section_ == LpSection::minimize) program_.minimizes = true;
    try {
      for (at_ = 0; at_ < tokens_.size();) {
        context.check();
        if (section_ <= LpSection::maximize) take_objective();
        if (section_ == LpSection::constraints) take_constraint();
        if (section_ == LpSection::bounds) take_bound();
        if (section_ == LpSection::binary || section_ == LpSection::general) take_integer();
      }
    } catch (const Error& error) {
      throw InputFault::placed(error, tokens_[std::min(std::max<std::size_t>(at_, 1), tokens_.size()) - 1].line);
    }
    tokens_.clear();
  }

  [[nodiscard]] bool comes(LpToken::Kind kind, std::size_t ahead = 0) const {
    return at_ + ahead < tokens_.size() && tokens_[at_ + ahead].kind == kind;
  }
  [[nodiscard]] bool comes_limit() const {
    const std::size_t signs = comes(LpToken::sign) ? 1 : 0;
    return comes(LpToken::number, signs) && comes(LpToken::relation, signs + 1);
  }
  const std::string& take(LpToken::Kind kind, const char* what) {
    if (comes(kind)) return tokens_[at_++].text;
    throw Error(fmt::format("expected {}, but {}", what,
                            at_ < tokens_.size() ? "found " + excerpt(tokens_[at_++].text) : "the section ends"));
  }
  // With its signs. A coefficient of 1 may be left out.
  std::string take_number(bool is_coefficient) {
    bool is_negative = false;
    while (comes(LpToken::sign)) is_negative = is_negative != (tokens_[at_++].text == "-");
    return (is_negative ? "-" : "") +
           (is_coefficient && !comes(LpToken::number) ? "1" : take(LpToken::number, "a number"));
  }
  std::uint32_t take_variable() {
    const std::string& variable = take(LpToken::name, "a variable");
    return program_.variable(variable, tokens_[at_ - 1].line);
  }
  std::string take_name() {
    if (!comes(LpToken::colon, 1)) return "";
    at_ += 2;
    return tokens_[at_ - 2].text;
  }
  // For "what has these limits, the relation, the number", or with `is_mirrored` the other way round.
  static void limit(double& lower, double& upper, const std::string& relation, const std::string& number,
                    bool is_mirrored) {
    const bool is_less = relation.find('<') != std::string::npos;
    const bool is_greater = relation.find('>') != std::string::npos;
    if (is_less && is_greater) throw Error("the relation " + excerpt(relation) + " is not taken");
    if (!(is_mirrored ? is_greater : is_less)) lower = real_number(number, "a number");
    if (!(is_mirrored ? is_less : is_greater)) upper = real_number(number, "a number");
  }
  void take_left_limit(double& lower, double& upper) {
    const std::string number = take_number(false);
    limit(lower, upper, take(LpToken::relation, "<=, >= or ="), number, true);
  }
  void take_right_limit(double& lower, double& upper) {
    const std::string relation = take(LpToken::relation, "<=, >= or =");
    limit(lower, upper, relation, take_number(false), false);
  }

  void take_objective() {
    for (take_name(); at_ < tokens_.size();) {
      const bool is_constant =
          comes(LpToken::number, comes(LpToken::sign) ? 1 : 0) && !comes(LpToken::name, comes(LpToken::sign) ? 2 : 1);
      const Decimal weight = finite_weight(take_number(true));
      if (is_constant && weight.digits != 0)
        throw Error("the objective has a constant, which is not taken; remove it, and add it to the value afterwards");
      if (is_constant) continue;
      Program::Variable& own = program_.variables[take_variable()];
      if (std::exchange(own.weight, weight).digits != 0)
        throw Error(excerpt(own.name) + " comes twice in the objective");
      if (at_ < tokens_.size() && !comes(LpToken::sign)) take(LpToken::sign, "+ or -");
    }
  }

  void take_constraint() {
    const std::string own_name = take_name();
    const auto number = static_cast<std::uint32_t>(program_.constraints.size());
    Program::Constraint& own = program_.constraints.emplace_back(
        Program::Constraint{own_name.empty() ? fmt::format("R{}", number + 1) : own_name});
    if (comes_limit()) take_left_limit(own.lower, own.upper);
    for (bool is_first = true; is_first ? !comes(LpToken::relation) : comes(LpToken::sign); is_first = false) {
      const double coefficient = real_number(take_number(true), "a coefficient");
      program_.enter(take_variable(), number, coefficient);
    }
    take_right_limit(own.lower, own.upper);
  }

  void take_bound() {
    double lower = std::nan("");
    double upper = lower;
    const bool has_left_limit = comes_limit();
    if (has_left_limit) take_left_limit(lower, upper);
    Program::Variable& own = program_.variables[take_variable()];
    if (comes(LpToken::name) && lower_case(tokens_[at_].text) == "free") {
      ++at_;
      lower = -HUGE_VAL;
    } else if (!has_left_limit || comes(LpToken::relation)) {
      take_right_limit(lower, upper);
    }
    if (!std::isnan(lower)) own.lower = lower;
    if (!std::isnan(upper)) own.upper = upper;
  }

  void take_integer() {
    Program::Variable& own = program_.variables[take_variable()];
    own.is_integer = true;
    if (section_ != LpSection::binary) return;
    own.lower = std::max(own.lower, 0.0);
    own.upper = std::min(own.upper, 1.0);
  }

  Program program_;
  LpSection section_ = LpSection::none_yet;
  std::uint64_t opener_ = 0;     // the line of its keyword
  std::vector<LpToken> tokens_;  // of the section
  std::size_t at_ = 0;
};

}  // namespace

Program parse_lp(TextWindow& window, const Context& context) { return LpReader().read(window, context); }

}  // namespace rainbow
