// rainbow bound: the value of a relaxation, its fractional point, and its gap to the optimum.
#include "rainbow/bound.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/job.hpp"
#include "cli/relaxation_options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/text.hpp"

namespace rainbow::cli {
namespace {

// To eight digits, rounded up.
std::string short_bound(double bound) {
  std::string nearest = fmt::format("{:.8g}", bound);
  if (parse_double(nearest) >= bound) return nearest;
  return fmt::format("{:.8g}", bound + 0.51 * std::pow(10.0, std::floor(std::log10(bound)) - 7));
}

// JSON has no infinity, but a number beyond every double is read as one.
std::string json_number(double number) { return std::isinf(number) ? "1e999" : fmt::format("{}", number); }

class BoundCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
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
    std::optional<Instance> instance = job_.read();
    if (instance) instance = scaled_for_gains(*instance);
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
  void compute(const Instance& instance) {
    ProgressLine line = job_.progress("bounding");
    options_.on_bound = [&](double proved) {
      result_.bound = proved;  // It outlasts a failure.
      line.show("bound " + short_bound(proved));
    };
    options_.limits = job_.limits();
    try {
      result_ = bound(instance, options_);
    } catch (const SolverFailure& failure) {
      failure_ = failure.what();
    }
    if (result_.status == Status::optimal && wants_gap_) gap_ = gap_to_optimum(instance, result_, job_.limits());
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
    json.key("bound").number(instance ? json_number(result_.bound) : "null");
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
    if (gap_) {
      const bool proved = gap_->status == Status::optimal;
      const std::string best = format_weight(gap_->matching, instance->decimals());
      proved ? json.key("optimum").number(best) : json.key("optimum").null().key("best_matching").number(best);
      json.key(proved ? "gap" : "gap_at_most").number(json_number(gap_->ratio));
    }
    job_.write_stats(json, result_.stats);
    json.key("point").begin_array();
    for (const std::uint32_t id : support()) {
      const Edge& edge = instance->edges()[id];
      json.begin_object().key("u").string(instance->label(edge.u)).key("v").string(instance->label(edge.v));
      json.key("color")
          .string(instance->label(edge.color))
          .key("x")
          .number(fmt::format("{:.9g}", result_.point[id]))
          .end();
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
    summary_line(out, "Value",
                 result_.status == Status::optimal
                     ? fmt::format("{:.7g} (accurate to {:.1g})", result_.value, result_.accuracy)
                     : fmt::format("unknown (stopped by {})", job_.stop_cause()));
    summary_line(out, "Bound", short_bound(result_.bound) + " (proved: no matching weighs more)");
    if (gap_) {
      const bool proved = gap_->status == Status::optimal;
      summary_line(out, "Optimum", (proved ? "" : "at least ") + format_weight(gap_->matching, instance.decimals()));
      summary_line(out, "Gap", fmt::format("{}{:.6f} times the optimum", proved ? "" : "at most ", gap_->ratio));
    }
    job_.summarize_time(out);
    const std::vector<std::uint32_t> edges = support();
    if (result_.status == Status::optimal) summary_line(out, "Point", counted(edges.size(), "edge") + " above zero");
    for (const std::uint32_t id : std::span(edges).first(std::min(edges.size(), most_lines))) {
      const Edge& edge = instance.edges()[id];
      out.write(printable(fmt::format("  {:.6f}  {} - {} ({})", result_.point[id], instance.label(edge.u),
                                      instance.label(edge.v), instance.label(edge.color))) +
                "\n");
    }
    if (edges.size() > most_lines)
      out.write(fmt::format("  ... and {} more; --json gives them all\n", edges.size() - most_lines));
    out.flush();
  }

  Job job_;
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
                "  rainbow bound graph.csv --relaxation lasserre --level 2 --json",
});

}  // namespace
}  // namespace rainbow::cli
