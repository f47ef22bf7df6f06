// rainbow merge: the results of several databases in one.
#include "bench/results/merge.hpp"

#include "bench/results/store.hpp"
#include "cli/command.hpp"
#include "cli/json_writer.hpp"
#include "cli/text.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::cli {
namespace {

class MergeCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.positionals("FILES", "OUT.db, which is created or added to, then the databases to read", paths_);
    options.value("-o,--output,--db", "OUT.db", "The database to write; all FILES are then read",
                  [this](const std::string& text) { output_ = text; });
    options.flag("--allow-mixed", "Accept runs of one solver from different builds", [this] { mix_builds_ = true; });
    options.flag("--json", "Print the outcome as JSON", [this] { json_ = true; });
  }

  ExitCode run() override {
    if (output_.empty()) {
      output_ = paths_.front();
      paths_.erase(paths_.begin());
    }
    if (paths_.empty())
      throw Error("there is nothing to merge into " + output_ + "; use: rainbow merge OUT.db IN.db...");
    std::vector<bench::MergeInput> inputs;
    inputs.reserve(paths_.size());
    for (const std::string& path : paths_) inputs.push_back({path, bench::read_runs(path)});
    const bench::MergeResult result = bench::merge_runs(output_, std::move(inputs), mix_builds_);

    for (const std::string& line : result.mixed_builds) note(printable(line));
    for (const std::string& line : result.disagreements) note(printable(line));
    Output out;
    if (json_) {
      JsonWriter json(out);
      json.begin_object().key("added").integer(result.added).key("skipped").integer(result.skipped);
      json.key("disagreements").begin_array();
      for (const std::string& line : result.disagreements) json.string(line);
      json.end().end();
    } else {
      out.write(printable(output_) + ": added " + counted(result.added, "run") + ", skipped " +
                std::to_string(result.skipped) + " already there\n");
    }
    out.flush();
    return result.disagreements.empty() ? ExitCode::finished : ExitCode::check_failed;
  }

 private:
  std::vector<std::string> paths_;
  std::string output_;
  bool mix_builds_ = false;
  bool json_ = false;
};

const Registration<MergeCommand> merge_registration({
    .position = 65,
    .name = "merge",
    .summary = "Combine the results of sweeps in one database",
    .examples = "  rainbow merge all.db shard-1.db shard-2.db\n"
                "  rainbow merge shard-*.db -o all.db",
});

}  // namespace
}  // namespace rainbow::cli
