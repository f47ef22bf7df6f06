// The options that choose a relaxation.
#pragma once

#include <array>

#include "cli/options.hpp"
#include "rainbow/bound.hpp"

namespace rainbow::cli {

// This program serves as its own worker, even if its file has been replaced since it started.
inline constexpr const char* this_program = "/proc/self/exe";

class RelaxationOptions {
 public:
  void declare(Options& options, const std::string& default_name) {
    options.choice(
        "--relaxation", "Which relaxation (default: " + default_name + ")",
        std::array{RelaxationKind::lp, RelaxationKind::clique, RelaxationKind::theta, RelaxationKind::lasserre}, kind_);
    options.value("--level", "T", "For theta and lasserre (default: 1)",
                  [this](const std::string& text) { level_ = static_cast<unsigned>(parse_count(text, 1, 1'000'000)); });
    options.flag("--literal", "For lasserre, Definition 2 as written, without the reductions",
                 [this] { literal_ = true; });
  }

  [[nodiscard]] bool given() const { return kind_ || level_ || literal_; }
  [[nodiscard]] static bool has_level(const BoundOptions& options) {
    return options.relaxation == RelaxationKind::theta || options.relaxation == RelaxationKind::lasserre;
  }

  [[nodiscard]] BoundOptions chosen(RelaxationKind fallback) const {
    BoundOptions options{kind_.value_or(fallback), level_.value_or(1), literal_, {}, this_program};
    if (level_ && !has_level(options)) throw Error("--level needs --relaxation theta or lasserre");
    return options;
  }

 private:
  std::optional<RelaxationKind> kind_;
  std::optional<unsigned> level_;
  bool literal_ = false;
};

}  // namespace rainbow::cli
