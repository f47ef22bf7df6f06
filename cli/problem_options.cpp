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

void ProblemOptions::declare(Options& options, bool has_weights) {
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
  const auto range = [&](const char* option, const char* help, std::uint32_t& least, std::uint32_t& most) {
    value(option, "RANGE", help, [&least, &most](const std::string& text) {
      const Budget budget = parse_budget(text);
      least = budget.min;
      most = budget.max;
    });
  };
  range("--color-budget", "How many chosen edges may have one color: N, M..N or M.. (default: 1)", problem_.color_min,
        problem_.color_budget);
  range("--vertex-budget", "How many chosen edges may meet one vertex (default: 1)", problem_.vertex_min,
        problem_.vertex_budget);
  value("--budgets", "TABLE", "Rows of kind,label,budget that overrule those; the kind is color, vertex, u, v or a KEY",
        [this](const std::string& text) { budgets_path_ = text; });
  value("--size", "K|max",
        has_weights ? "Exactly K edges; or as many as possible, and of those the best weight"
                    : "Those of K edges, or the largest (default: max; for a table, every size)",
        [this](const std::string& text) {
          problem_.size = parse_size(text);
          problem_.max_size = !problem_.size;
        });
  flag("--perfect", "Every vertex is used exactly to its budget", problem_.perfect);
  if (has_weights)
    flag("--minimize", "Weights are costs; it needs --size, --perfect or a lower limit", problem_.minimize);
}

const Problem& ProblemOptions::before_reading(const std::string& instance_path) const {
  if (budgets_path_ == "-" && instance_path == "-") throw Error("FILE and --budgets cannot both be standard input");
  Problem apart_from_the_sense = problem_;  // The file may yet bring lower limits.
  apart_from_the_sense.minimize = false;
  apart_from_the_sense.check(Instance());
  return problem_;
}

Problem ProblemOptions::for_instance(const Instance& instance, const Job& job) const {
  Problem problem = problem_;
  problem.fixed = job.file_problem().fixed;
  problem.minimize = problem.minimize || job.file_problem().minimize;
  std::vector<std::string> warnings;
  if (budgets_path_) problem = read_budgets(*budgets_path_, instance, problem, job.limits(), &warnings);
  for (const std::string& warning : warnings) note("warning: " + warning);
  problem.check(instance);
  return problem;
}

void ProblemOptions::check_output(const std::string& path, const std::string& instance_path) const {
  check_output_path(path, instance_path);
  if (budgets_path_) check_output_path(path, *budgets_path_);
}

std::string ProblemOptions::text() const {
  std::vector<std::string> parts;
  if (const Budget own{problem_.color_min, problem_.color_budget}; own != Budget())
    parts.push_back("color budget " + to_text(own));
  if (const Budget own{problem_.vertex_min, problem_.vertex_budget}; own != Budget())
    parts.push_back("vertex budget " + to_text(own));
  if (budgets_path_) parts.push_back("the budgets of " + *budgets_path_);
  if (problem_.size) parts.push_back(fmt::format("size {}", *problem_.size));
  if (problem_.max_size) parts.emplace_back("the most edges");
  if (problem_.perfect) parts.emplace_back("perfect");
  if (problem_.minimize) parts.emplace_back("at least cost");
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace rainbow::cli
