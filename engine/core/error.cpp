#include "rainbow/error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rainbow {
namespace {

struct AsInitializer {
  std::string operator()(std::monostate /*nothing*/) const { return ""; }
  std::string operator()(bool on) const { return fmt::format(" = {}", on); }
  std::string operator()(char mark) const { return mark == '\t' ? " = '\\t'" : fmt::format(" = '{}'", mark); }
  std::string operator()(const Diagnostic::Setting::Figure& figure) const { return " = " + figure.text; }
  std::string operator()(const std::string& choice) const { return " = " + choice; }
  std::string operator()(const std::vector<std::string>& list) const {
    return fmt::format(R"( = {{"{}"}})", fmt::join(list, R"(", ")"));
  }
};

}  // namespace

Diagnostic::Diagnostic(std::string text) {
  if (!text.empty()) parts_.emplace_back(std::move(text));
}

Diagnostic& Diagnostic::operator+=(const Diagnostic& more) {
  for (std::size_t i = 0, count = more.parts_.size(); i < count; ++i) parts_.push_back(more.parts_[i]);
  return *this;
}

std::string Diagnostic::text(const Wording& wording) const {
  std::string all;
  for (const auto& part : parts_) {
    const auto* settings = std::get_if<std::vector<Setting>>(&part);
    all += settings != nullptr ? wording(*settings) : std::get<std::string>(part);
  }
  return all;
}

std::string Diagnostic::text() const {
  return text([](std::span<const Setting> settings) {
    std::string all;
    for (const auto& [name, value] : settings)
      all += (all.empty() ? "." : ", .") + name + std::visit(AsInitializer(), value);
    return all;
  });
}

}  // namespace rainbow
