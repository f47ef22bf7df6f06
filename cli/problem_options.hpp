// The options that say which problem is meant, for each command that takes one.
#pragma once

#include <optional>
#include <string>

#include "cli/job.hpp"
#include "cli/options.hpp"
#include "rainbow/problem.hpp"

namespace rainbow::cli {

class ProblemOptions {
 public:
  void declare(Options& options, bool has_weights = true);

  // The name of one that was given, for refusing it.
  [[nodiscard]] const std::optional<std::string>& given() const { return given_; }
  // Without the table of --budgets, which needs the instance. Throws Error on a contradiction.
  [[nodiscard]] const Problem& before_reading(const std::string& instance_path) const;
  // With what the job's file asks. Throws Stopped at a limit.
  [[nodiscard]] Problem for_instance(const Instance& instance, const Job& job) const;
  // Throws Error if the file cannot be written, or is the instance or the table of --budgets.
  void check_output(const std::string& path, const std::string& instance_path) const;
  // As far as the options tell. A table of budgets is taken to have no lower limits.
  [[nodiscard]] bool allows_the_empty_matching() const {
    return !problem_.fixes_size() && problem_.color_min == 0 && problem_.vertex_min == 0;
  }
  // Such as "color budget 2, perfect". Empty if none was given.
  [[nodiscard]] std::string text() const;

 private:
  Problem problem_;
  std::optional<std::string> budgets_path_;
  std::optional<std::string> given_;
};

// The value of --size. Nothing for "max".
[[nodiscard]] std::optional<std::uint32_t> parse_size(const std::string& text);

}  // namespace rainbow::cli
