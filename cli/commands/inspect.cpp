// rainbow inspect: the size of an instance, its blocks, and the classes that its conflict graph is in.
#include <fmt/format.h>

#include "cli/job.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/structure.hpp"

namespace rainbow::cli {
namespace {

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
    return exit_code(survey_.status);
  }

 private:
  void examine(const Instance& instance) {
    const ProgressLine line = job_.progress("inspecting");
    survey_ = survey(instance, job_.limits());
    if (survey_.out_of_memory) note("out of memory");
  }

  static void write_obstruction(JsonWriter& json, const Instance& instance, std::span<const EdgeId> edges) {
    if (!instance.is_table()) return write_edges(json.key("edges"), instance, edges);
    json.key("rows").begin_array();
    for (const EdgeId edge : edges) json.integer(instance.position(edge) + std::uint64_t{1});
    json.end();
  }

  void print_json() const {
    Output out;
    JsonWriter json(out);
    const auto count = [&](const char* key, bool known, std::uint32_t value) {
      known ? json.key(key).integer(value) : json.key(key).null();
    };
    const Instance instance = instance_.value_or(Instance());
    const Structure structure = survey_.structure.value_or(Structure());
    json.begin_object().key("status").string(name(survey_.status));
    const bool is_table = instance_ ? instance.is_table() : job_.expects_table();
    count(is_table ? "limits" : "vertices", instance_.has_value(),
          is_table ? instance.limit_count() : instance.total_vertex_count());
    count(is_table ? "rows" : "edges", instance_.has_value(), instance.edge_count());
    if (const auto& fixed = job_.file_problem().fixed; !fixed.empty()) json.key("fixed").integer(fixed.size());
    count("colors", instance_.has_value(), instance.color_count());
    count("blocks", survey_.structure.has_value(), structure.blocks);
    count("largest_block", survey_.structure.has_value(), structure.largest_block);
    count("articulation_colors", survey_.structure.has_value(), structure.articulation_colors);
    count("components", survey_.structure.has_value(), structure.components);

    json.key("classes").begin_object();
    for (const GraphClass graph_class : graph_classes()) {
      json.key(name(graph_class)).begin_object().key("member");
      if (!survey_.obstructions.contains(graph_class)) {
        json.null();
      } else if (const auto& obstruction = survey_.obstructions.at(graph_class)) {
        json.boolean(false).key("obstruction").begin_object().key("shape").string(obstruction->shape);
        write_obstruction(json, instance, obstruction->edges);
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
        survey_.status == Status::optimal
            ? fmt::format("unknown after {} s; --time-limit allows longer", default_perfect_seconds)
            : fmt::format("unknown (stopped by {})", job_.stop_cause());
    job_.summarize_input(out, instance);
    if (const auto& fixed = job_.file_problem().fixed; !fixed.empty())
      summary_line(out, "Fixed", counted(fixed.size(), "row") + ", which the blocks and classes include");
    if (survey_.structure) {
      summary_line(out, "Blocks",
                   fmt::format("{}, the largest of {}, joined at {}", survey_.structure->blocks,
                               counted(survey_.structure->largest_block, "color"),
                               counted(survey_.structure->articulation_colors, "articulation color")));
      summary_line(out, "Components", std::to_string(survey_.structure->components));
    } else {
      summary_line(out, "Blocks", unknown);
    }
    job_.summarize_time(out);
    if (!has_conflict_graph(instance)) {
      out.write("There is no conflict graph to classify, since some limit is not 1.\n");
      return out.flush();
    }
    out.write("Classes of the conflict graph:\n");
    for (const GraphClass graph_class : graph_classes()) {
      std::string answer = unknown;
      if (survey_.obstructions.contains(graph_class)) {
        const auto& obstruction = survey_.obstructions.at(graph_class);
        answer = obstruction ? "no; " + describe(instance, *obstruction) : "yes";
      }
      out.write(fmt::format("  {:<10} {}\n", std::string(name(graph_class)) + ":", printable(answer)));
    }
    out.flush();
  }

  Job job_;
  std::optional<Instance> instance_;
  Survey survey_{Status::limit, {}, {}};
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
