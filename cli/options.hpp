// How a command declares its arguments. Only main.cpp sees the parser, which is slow to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/text.hpp"

namespace rainbow::cli {

class Options {
 public:
  // May throw Error, whose message is shown after the option's name.
  using Setter = std::function<void(const std::string&)>;

  virtual ~Options() = default;

  // A required argument without a dash.
  virtual void positional(const std::string& name, const std::string& help, std::string& target) = 0;
  // All remaining arguments without a dash, at least one. Declare it after the other positionals.
  virtual void positionals(const std::string& name, const std::string& help, std::vector<std::string>& target) = 0;
  // `names` is such as "--json" or "-o,--output".
  virtual void flag(const std::string& names, const std::string& help, std::function<void()> set) = 0;
  virtual void value(const std::string& names, const std::string& placeholder, const std::string& help, Setter set) = 0;
  // An option that may be given several times, with one value each time.
  virtual void values(const std::string& names, const std::string& placeholder, const std::string& help,
                      std::vector<std::string>& target) = 0;

  // One of some enumerators, spelled as their name().
  template <class Range, class Target>
  void choice(const std::string& names, const std::string& help, const Range& choices, Target& target) {
    std::vector<std::string> words;
    words.reserve(choices.size());
    for (const auto item : choices) words.emplace_back(name(item));
    word(names, help, words, [choices, &target](std::size_t chosen) { target = choices[chosen]; });
  }

  // One of some words; `set` gets its position.
  void word(const std::string& names, const std::string& help, const std::vector<std::string>& words,
            const std::function<void(std::size_t)>& set);
};

// The option --without, which switches some of `techniques` off.
void declare_without(Options& options, const std::vector<std::string>& techniques, std::vector<std::string>& target);

// These throw Error with what was expected.
[[nodiscard]] std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most);
[[nodiscard]] double parse_seconds(std::string_view text);
[[nodiscard]] double parse_fraction(std::string_view text);
// "0.05" or "5%".
[[nodiscard]] double parse_share(std::string_view text);

}  // namespace rainbow::cli
