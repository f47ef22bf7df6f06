// rainbow generate: an instance of a family, with what is known of its answers.
#include "rainbow/generate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <filesystem>
#include <limits>
#include <set>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"

namespace rainbow::cli {
namespace {

std::string option_for(std::string parameter) {
  std::ranges::replace(parameter, '_', '-');
  return "--" + parameter;
}

std::string families_help() {
  std::string help = "One of these, with its options:";
  for (const Family& family : families()) {
    help += fmt::format("\n{}: {}", family.name, family.summary);
    for (const FamilyParameter& parameter : family.parameters)
      help += fmt::format("\n    {}: {}", option_for(parameter.name), parameter.help);
  }
  return help;
}

std::string known_answers_line(const KnownAnswers& known) {
  std::string text;
  if (known.optimum) text += fmt::format(", optimum {}", *known.optimum);
  for (const auto& [graph_class, kappa] : known.kappa) text += fmt::format(", {} kappa {}", name(graph_class), kappa);
  if (known.blocks && known.largest_block)
    text += fmt::format(", {} blocks of {} colors", *known.blocks, *known.largest_block);
  return text.empty() ? text : "known by construction:" + text.substr(1);
}

class GenerateCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.positional("FAMILY", families_help(), recipe_.family);
    std::set<std::string> names;
    for (const Family& family : families()) {
      for (const FamilyParameter& parameter : family.parameters) names.insert(parameter.name);
    }
    for (const std::string& parameter : names) {
      const std::string short_form = parameter.size() == 1 ? "-" + parameter + "," : "";
      options.value(short_form + option_for(parameter), "VALUE", "See the families above",
                    [this, parameter](const std::string& text) { recipe_.parameters[parameter] = text; });
    }
    options.value("--seed", "S", "The same seed gives the same bytes (default: 1)", [this](const std::string& text) {
      recipe_.seed = parse_count(text, 0, std::numeric_limits<std::uint64_t>::max());
    });
    options.value("-o,--output", "OUT.csv",
                  "The file to write; known answers go to OUT.csv.answer.json (default: standard output)",
                  [this](const std::string& text) { output_ = text; });
    options.value("--threads", "N", "Threads to use (default: all cores)", [this](const std::string& text) {
      limits_.threads = static_cast<unsigned>(parse_count(text, 1, max_threads));
    });
    options.value("--time-limit", "SECONDS", "Give up after this long",
                  [this](const std::string& text) { limits_.seconds = parse_seconds(text); });
    options.flag("--json", "With -o, print the recipe and the known answers as JSON", [this] { json_ = true; });
  }

  ExitCode run() override {
    check_recipe(recipe_);
    if (json_ && output_ == "-")
      throw Error("the instance and --json would both go to standard output; give -o OUT.csv");
    const auto graph = recipe_.parameters.find("graph");
    check_output_path(output_, graph == recipe_.parameters.end() ? "" : graph->second);
    limits_.cancel = &stop_on_signals();
    KnownAnswers known;
    write_file(
        output_,
        [&](Output& out) {
          known = generate(
              recipe_, [&](std::string_view text) { out.write(text); }, limits_);
        },
        limits_);

    const std::string line = known_answers_line(known);
    if (!line.empty()) note(line);
    std::string options;
    for (const auto& [option, value] : known.options) options += fmt::format(" {} {}", option_for(option), value);
    if (!options.empty()) note("it is a table of choices; read it with" + options);
    const bool regular = output_ != "-" && std::filesystem::is_regular_file(output_);
    if (!json_ && (line.empty() || !regular)) return ExitCode::finished;
    const std::string answers = answer_text(recipe_, known, regular ? hash_of_file(output_) : "");
    if (regular && !line.empty()) write_file(answer_path(output_), [&](Output& out) { out.write(answers); });
    if (json_) write_file("-", [&](Output& out) { out.write(answers); });
    return ExitCode::finished;
  }

 private:
  Recipe recipe_;
  Limits limits_;
  std::string output_ = "-";
  bool json_ = false;
};

const Registration<GenerateCommand> generate_registration({
    .position = 50,
    .name = "generate",
    .summary = "Write a random instance of a family",
    .examples = "  rainbow generate blocks --blocks 1000 --b 8 --seed 1 -o blocks.csv\n"
                "  rainbow generate planted --k 12 --class cograph --seed 2 -o planted.csv\n"
                "  rainbow generate latin --order 16 | rainbow solve -",
});

}  // namespace
}  // namespace rainbow::cli
