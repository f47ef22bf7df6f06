#include "cli/problem_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/output.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

namespace rainbow::cli {

std::optional<std::uint32_t> parse_size(const std::string& text) {
  const auto size = parse_number<std::uint32_t>(text);
  if (!size && text != "max") throw Error(fmt::format("'{}' is neither a number of edges nor max", text));
  return size;
}

void ProblemOptions::declare(Options& options) {
  const auto value = [&](const char* option, const char* placeholder, const char* help, const Options::Setter& set) {
    options.value(option, placeholder, help, [this, option, set](const std::string& text) {
      given_ = option;
      set(text);
    });
  };
  const auto flag = [&](const char* option, const char* help, bool& target) {
    options.flag(option, help, [this, option, &target] {
      given_ = option;
      target = true;
    });
  };
  value("--color-budget", "N", "How many chosen edges may have one color (default: 1)",
        [this](const std::string& text) { problem_.color_budget = parse_count(text, 0, UINT32_MAX); });
  value("--vertex-budget", "N", "How many chosen edges may meet one vertex (default: 1)",
        [this](const std::string& text) { problem_.vertex_budget = parse_count(text, 0, UINT32_MAX); });
  value("--budgets", "TABLE", "Rows of kind,label,budget that overrule those; the kind is color or vertex, or u or v",
        [this](const std::string& text) { budgets_path_ = text; });
  value("--size", "K|max", "Exactly K edges; or as many as possible, and of those the best weight",
        [this](const std::string& text) {
          problem_.size = parse_size(text);
          problem_.max_size = !problem_.size;
        });
  flag("--perfect", "Every vertex is used exactly to its budget", problem_.perfect);
  flag("--minimize", "Weights are costs; it needs --size or --perfect", problem_.minimize);
}

const Problem& ProblemOptions::before_reading(const std::string& instance_path) const {
  if (budgets_path_ == "-" && instance_path == "-") throw Error("FILE and --budgets cannot both be standard input");
  problem_.check(Instance());
  return problem_;
}

Problem ProblemOptions::for_instance(const Instance& instance, const Limits& limits) const {
  if (!budgets_path_) return problem_;
  std::vector<std::string> warnings;
  Problem problem = read_budgets(*budgets_path_, instance, problem_, limits, &warnings);
  for (const std::string& warning : warnings) note("warning: " + warning);
  return problem;
}

void ProblemOptions::check_output(const std::string& path, const std::string& instance_path) const {
  check_output_path(path, instance_path);
  if (budgets_path_) check_output_path(path, *budgets_path_);
}

std::string ProblemOptions::text() const {
  std::vector<std::string> parts;
  if (problem_.color_budget != 1) parts.push_back(fmt::format("color budget {}", problem_.color_budget));
  if (problem_.vertex_budget != 1) parts.push_back(fmt::format("vertex budget {}", problem_.vertex_budget));
  if (budgets_path_) parts.push_back("the budgets of " + *budgets_path_);
  if (problem_.size) parts.push_back(fmt::format("size {}", *problem_.size));
  if (problem_.max_size) parts.emplace_back("the most edges");
  if (problem_.perfect) parts.emplace_back("perfect");
  if (problem_.minimize) parts.emplace_back("at least cost");
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace rainbow::cli
