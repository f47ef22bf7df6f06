// Reads a recipe's parameters, with errors that name the family and the parameter.
#pragma once

#include <initializer_list>

#include "rainbow/generate.hpp"

namespace rainbow {

class Parameters {
 public:
  explicit Parameters(const Recipe& recipe) : recipe_(recipe) {}

  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  // Required unless there is a fallback.
  [[nodiscard]] std::uint32_t count(const std::string& name, std::uint64_t least,
                                    std::optional<std::uint64_t> fallback = {}) const;
  [[nodiscard]] double real(const std::string& name, double least, double most, double fallback) const;
  // The first word is the default.
  [[nodiscard]] std::string word(const std::string& name, const std::vector<std::string>& words) const;

  // Refuses an instance past the limit on edges, given as a product.
  void limit_edges(std::initializer_list<std::uint64_t> factors) const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  const Recipe& recipe_;
};

}  // namespace rainbow
