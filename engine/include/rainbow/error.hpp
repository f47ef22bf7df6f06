// Errors and warnings. They hold the settings that they speak of as data, so each program can name those as its own
// users write them.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace rainbow {

// A message: text, with settings in between.
class Diagnostic {
 public:
  struct Setting {
    // A number, or a letter that stands for one.
    struct Figure {
      std::string text;
    };

    std::string name;  // that of a field in an options struct, such as "two_sided"
    // Nothing where the message speaks of the setting itself. A choice, such as a method, is given by its name().
    std::variant<std::monostate, bool, char, Figure, std::string, std::vector<std::string>> value = {};
  };
  // It gets the settings that are meant to be given together, which is mostly one.
  using Wording = std::function<std::string(std::span<const Setting>)>;

  Diagnostic() = default;
  Diagnostic(std::string text);
  Diagnostic(const char* text) : Diagnostic(std::string(text)) {}
  explicit Diagnostic(std::vector<Setting> settings) : parts_{std::move(settings)} {}

  Diagnostic& operator+=(const Diagnostic& more);
  friend Diagnostic operator+(Diagnostic first, const Diagnostic& second) { return std::move(first += second); }

  [[nodiscard]] bool empty() const { return parts_.empty(); }
  [[nodiscard]] std::string text(const Wording& wording) const;
  // With the settings as a designated initializer has them: `.two_sided = true`.
  [[nodiscard]] std::string text() const;

 private:
  std::vector<std::variant<std::string, std::vector<Setting>>> parts_;
};

// Bad input, a bad argument or a stated size limit. The message names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  explicit Error(Diagnostic message)
      : std::runtime_error(message.text()), message_(std::make_shared<const Diagnostic>(std::move(message))) {}

  // what() is its text().
  [[nodiscard]] Diagnostic diagnostic() const { return message_ ? *message_ : Diagnostic(what()); }

 private:
  std::shared_ptr<const Diagnostic> message_;  // shared, since copying an exception must not throw
};

}  // namespace rainbow
