// rainbow inspect: the size of an instance, its blocks, and the classes that its conflict graph is in.
#include <fmt/format.h>

#include <map>
#include <new>

#include "cli/job.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/structure.hpp"

namespace rainbow::cli {
namespace {

// What the test for perfect graphs, which may take exponential time, gets when there is no --time-limit.
constexpr double default_perfect_seconds = 3;

class InspectCommand final : public Command {
 public:
  void declare(Options& options) override { job_.declare(options); }

  ExitCode run() override {
    instance_ = job_.read();
    if (instance_) examine(*instance_);
    if (job_.json()) {
      print_json();
    } else if (instance_) {
      print_summary(*instance_);
    }
    return complete_ ? ExitCode::finished : ExitCode::stopped;
  }

 private:
  void examine(const Instance& instance) {
    const ProgressLine line = job_.progress("inspecting");
    try {
      structure_ = inspect(instance, job_.limits());
      for (const GraphClass graph_class : graph_classes()) {
        if (graph_class != GraphClass::perfect)
          obstructions_.emplace(graph_class, find_obstruction(instance, graph_class, {}, job_.limits()));
      }
      examine_perfect(instance);
      complete_ = true;
    } catch (const Stopped&) {
      complete_ = false;
    } catch (const std::bad_alloc&) {
      note("out of memory");
      complete_ = false;
    }
  }

  void examine_perfect(const Instance& instance) {
    // Every other class lies within this one.
    for (const auto& [graph_class, obstruction] : obstructions_) {
      if (obstruction) continue;
      obstructions_.emplace(GraphClass::perfect, std::nullopt);
      return;
    }
    Limits limits = job_.limits();
    const bool by_default = !limits.seconds;
    if (by_default) limits.seconds = default_perfect_seconds;
    try {
      obstructions_.emplace(GraphClass::perfect, find_obstruction(instance, GraphClass::perfect, {}, limits));
    } catch (const Stopped&) {
      if (!by_default || (limits.cancel != nullptr && *limits.cancel)) throw;
    }
  }

  void print_json() const {
    Output out;
    JsonWriter json(out);
    const auto count = [&](const char* key, bool known, std::uint32_t value) {
      known ? json.key(key).integer(value) : json.key(key).null();
    };
    const Instance instance = instance_.value_or(Instance());
    const Structure structure = structure_.value_or(Structure());
    json.begin_object().key("status").string(name(complete_ ? Status::optimal : Status::limit));
    count("vertices", instance_.has_value(), instance.vertex_count());
    count("edges", instance_.has_value(), instance.edge_count());
    count("colors", instance_.has_value(), instance.color_count());
    count("blocks", structure_.has_value(), structure.blocks);
    count("largest_block", structure_.has_value(), structure.largest_block);
    count("articulation_colors", structure_.has_value(), structure.articulation_colors);
    count("components", structure_.has_value(), structure.components);

    json.key("classes").begin_object();
    for (const GraphClass graph_class : graph_classes()) {
      json.key(name(graph_class)).begin_object().key("member");
      if (!obstructions_.contains(graph_class)) {
        json.null();
      } else if (const auto& obstruction = obstructions_.at(graph_class)) {
        json.boolean(false).key("obstruction").begin_object().key("shape").string(obstruction->shape);
        write_edges(json.key("edges"), instance, obstruction->edges);
        json.end();
      } else {
        json.boolean(true);
      }
      json.end();
    }
    json.end();
    job_.write_stats(json, {});
    json.end();
  }

  void print_summary(const Instance& instance) const {
    Output out;
    const std::string unknown =
        complete_ ? fmt::format("unknown after {} s; --time-limit allows longer", default_perfect_seconds)
                  : fmt::format("unknown (stopped by {})", job_.stop_cause());
    job_.summarize_input(out, instance);
    if (structure_) {
      summary_line(out, "Blocks",
                   fmt::format("{}, the largest of {}, joined at {}", structure_->blocks,
                               counted(structure_->largest_block, "color"),
                               counted(structure_->articulation_colors, "articulation color")));
      summary_line(out, "Components", std::to_string(structure_->components));
    } else {
      summary_line(out, "Blocks", unknown);
    }
    job_.summarize_time(out);
    out.write("Classes of the conflict graph:\n");
    for (const GraphClass graph_class : graph_classes()) {
      std::string answer = unknown;
      if (obstructions_.contains(graph_class)) {
        const auto& obstruction = obstructions_.at(graph_class);
        answer = obstruction ? "no; " + describe(instance, *obstruction) : "yes";
      }
      out.write(fmt::format("  {:<10} {}\n", std::string(name(graph_class)) + ":", printable(answer)));
    }
    out.flush();
  }

  Job job_;
  std::optional<Instance> instance_;
  std::optional<Structure> structure_;
  std::map<GraphClass, std::optional<Obstruction>> obstructions_;  // of the classes that were decided
  bool complete_ = false;
};

const Registration<InspectCommand> inspect_registration({
    .position = 50,
    .name = "inspect",
    .summary = "Show an instance's size, its blocks and the classes of its conflict graph",
    .examples = "  rainbow inspect examples/meetings.csv\n"
                "  rainbow inspect routes.dat --columns 3,5,1 --json",
});

}  // namespace
}  // namespace rainbow::cli
