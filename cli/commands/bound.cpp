// rainbow bound: the value of a relaxation, its fractional point, and its gap to the optimum.
#include "rainbow/bound.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/job.hpp"
#include "cli/problem_options.hpp"
#include "cli/relaxation_options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/structure.hpp"
#include "rainbow/text.hpp"

namespace rainbow::cli {
namespace {

// To eight digits, rounded up; or for costs, down.
std::string short_bound(double bound, bool costs) {
  std::string nearest = fmt::format("{:.8g}", bound);
  if (costs ? parse_double(nearest) <= bound : parse_double(nearest) >= bound) return nearest;
  return fmt::format("{:.8g}",
                     bound + (costs ? -0.51 : 0.51) * std::pow(10.0, std::floor(std::log10(std::abs(bound))) - 7));
}

// JSON has no infinity, but a number beyond every double is read as one.
std::string json_number(double number) {
  if (std::isinf(number)) return number > 0 ? "1e999" : "-1e999";
  return fmt::format("{}", number);
}

class BoundCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    problem_.declare(options);
    relaxation_.declare(options, "lp");
    options.choice("--method", "For theta and lasserre (default: auto)", semidefinite_methods, method_);
    options.value("--accuracy", "A", "The relative accuracy of theta and lasserre (default: 1e-5)",
                  [this](const std::string& text) { accuracy_ = parse_fraction(text); });
    declare_without(options, bound_techniques(), without_);
    options.flag("--no-gap", "Do not look for the optimum", [this] { wants_gap_ = false; });
  }

  ExitCode run() override {
    options_ = relaxation_.chosen(RelaxationKind::lp);
    options_.method = method_;
    options_.accuracy = accuracy_;
    options_.without = without_;
    std::optional<Instance> instance = job_.read(problem_.before_reading(job_.path()));
    if (instance) options_.problem = problem_.for_instance(*instance, job_);
    if (instance && needs_only_gains(*instance)) instance = scaled_for_gains(*instance);
    result_.status = Status::limit;
    if (instance) compute(*instance);
    if (job_.json()) {
      print_json(instance);
    } else if (instance && !failure_) {
      print_summary(*instance);
    }
    if (failure_) note(*failure_);
    return failure_ ? ExitCode::check_failed : exit_code(result_.status);
  }

 private:
  [[nodiscard]] bool needs_only_gains(const Instance& instance) const {
    const Problem& problem = options_.problem;
    return !problem.minimize && !problem.fixes_size() && !problem.has_lower_limits(instance);
  }

  void compute(const Instance& instance) {
    ProgressLine line = job_.progress("bounding");
    options_.on_bound = [&](double proved) {
      result_.bound = proved;  // It outlasts a failure.
      line.show("bound " + short_bound(proved, options_.problem.minimize));
    };
    options_.limits = job_.limits();
    try {
      result_ = bound(instance, options_);
    } catch (const SolverFailure& failure) {
      failure_ = failure.what();
    }
    if (result_.status == Status::optimal && wants_gap_)
      gap_ = gap_to_optimum(instance, result_, job_.limits(), options_.problem);
  }

  // The edges of positive value, the greatest first.
  [[nodiscard]] std::vector<std::uint32_t> support() const {
    std::vector<std::uint32_t> edges;
    for (std::uint32_t edge = 0; edge < result_.point.size(); ++edge) {
      if (result_.point[edge] > 1e-7) edges.push_back(edge);
    }
    std::ranges::stable_sort(edges, std::greater(),
                             [&](std::uint32_t edge) { return std::lround(result_.point[edge] * 1e6); });
    return edges;
  }

  void print_json(const std::optional<Instance>& instance) const {
    Output out;
    JsonWriter json(out);
    json.begin_object().key("status").string(failure_ ? "failed" : name(result_.status));
    json.key("relaxation").string(name(options_.relaxation));
    if (RelaxationOptions::has_level(options_)) json.key("level").integer(options_.level);
    json.key("bound").number(instance && result_.status != Status::infeasible ? json_number(result_.bound) : "null");
    if (!instance || result_.status != Status::optimal) {
      json.key("value").null();
      job_.write_stats(json, result_.stats);
      json.end();
      return;
    }
    json.key("value")
        .number(json_number(result_.value))
        .key("accuracy")
        .number(fmt::format("{:.3g}", result_.accuracy));
    if (gap_ && !gap_->found) {
      json.key("optimum").null().key("feasible");
      gap_->status == Status::infeasible ? json.boolean(false) : json.null();
    } else if (gap_) {
      const bool proved = gap_->status == Status::optimal;
      const std::string best = format_weight(gap_->matching, gap_->decimals);
      proved ? json.key("optimum").number(best) : json.key("optimum").null().key("best_matching").number(best);
      json.key(proved ? "gap" : "gap_at_most").number(gap_->has_ratio ? json_number(gap_->ratio) : "null");
    }
    job_.write_stats(json, result_.stats);
    json.key("point").begin_array();
    for (const std::uint32_t id : support()) {
      const Edge& edge = instance->edges()[id];
      json.begin_object();
      if (instance->is_table()) {
        json.key("row").integer(instance->position(EdgeId{id}) + std::uint64_t{1});
      } else {
        json.key("u").string(instance->label(edge.u)).key("v").string(instance->label(edge.v));
        json.key("color").string(instance->label(edge.color));
      }
      json.key("x").number(fmt::format("{:.9g}", result_.point[id])).end();
    }
    json.end().end();
  }

  void print_summary(const Instance& instance) const {
    constexpr std::size_t most_lines = 20;
    Output out;
    job_.summarize_input(out, instance);
    summary_line(out, "Relaxation",
                 name(options_.relaxation) +
                     (RelaxationOptions::has_level(options_) ? fmt::format(", level {}", options_.level) : ""));
    if (problem_.given()) summary_line(out, "Problem", problem_.text());
    if (result_.status == Status::infeasible) {
      summary_line(out, "Value", "none (proved: not even fractions can meet the limits)");
      job_.summarize_time(out);
      return out.flush();
    }
    const bool costs = options_.problem.minimize;
    summary_line(out, "Value",
                 result_.status == Status::optimal
                     ? fmt::format("{:.7g} (accurate to {:.1g})", result_.value, result_.accuracy)
                     : fmt::format("unknown (stopped by {})", job_.stop_cause()));
    summary_line(out, "Bound",
                 fmt::format("{} (proved: no {} {})", short_bound(result_.bound, costs),
                             instance.is_table() ? "choice" : "matching", costs ? "costs less" : "weighs more"));
    if (gap_ && !gap_->found) {
      summary_line(out, "Optimum",
                   gap_->status == Status::infeasible ? "none; only fractions can meet the limits" : "unknown");
    } else if (gap_) {
      const bool proved = gap_->status == Status::optimal;
      summary_line(out, "Optimum",
                   (proved  ? ""
                    : costs ? "at most "
                            : "at least ") +
                       format_weight(gap_->matching, gap_->decimals));
      if (gap_->has_ratio)
        summary_line(out, "Gap",
                     fmt::format("{}{}{:.6f} times the {}", costs ? "the optimum is " : "", proved ? "" : "at most ",
                                 gap_->ratio, costs ? "value" : "optimum"));
    }
    job_.summarize_time(out);
    const std::vector<std::uint32_t> edges = support();
    if (result_.status == Status::optimal)
      summary_line(out, "Point", counted(edges.size(), instance.is_table() ? "row" : "edge") + " above zero");
    for (const std::uint32_t id : std::span(edges).first(std::min(edges.size(), most_lines))) {
      const Edge& edge = instance.edges()[id];
      const std::string text = instance.is_table() ? describe_row(instance, EdgeId{id})
                                                   : fmt::format("{} - {} ({})", instance.label(edge.u),
                                                                 instance.label(edge.v), instance.label(edge.color));
      out.write(fmt::format("  {:.6f}  {}\n", result_.point[id], printable(text)));
    }
    if (edges.size() > most_lines)
      out.write(fmt::format("  ... and {} more; --json gives them all\n", edges.size() - most_lines));
    out.flush();
  }

  Job job_;
  ProblemOptions problem_;
  RelaxationOptions relaxation_;
  SemidefiniteMethod method_ = SemidefiniteMethod::automatic;
  double accuracy_ = BoundOptions().accuracy;
  std::vector<std::string> without_;
  bool wants_gap_ = true;
  BoundOptions options_;
  BoundResult result_;
  std::optional<std::string> failure_;
  std::optional<GapResult> gap_;
};

const Registration<BoundCommand> bound_registration({
    .position = 24,
    .name = "bound",
    .summary = "Solve a linear or semidefinite relaxation",
    .examples = "  rainbow bound examples/meetings.csv --relaxation lp\n"
                "  rainbow bound graph.csv --relaxation lasserre --level 2 --json\n"
                "  rainbow bound bids.csv --weight score --per paper=3..3 --per reviewer=2..8",
});

}  // namespace
}  // namespace rainbow::cli
