// rainbow build-info: the commit and compiler of this program, which a sweep records with each run.
#include "cli/build_identity.hpp"
#include "cli/command.hpp"
#include "cli/results.hpp"

namespace rainbow::cli {
namespace {

class BuildInfoCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.flag("--json", "Print the result as JSON", [this] { json_ = true; });
  }

  ExitCode run() override {
    Output out;
    if (json_) {
      JsonWriter(out)
          .begin_object()
          .key("commit")
          .string(build_commit())
          .key("commit_time")
          .integer(build_commit_time())
          .key("compiler")
          .string(build_compiler())
          .end();
    } else {
      summary_line(out, "Commit", build_commit());
      summary_line(out, "Compiler", build_compiler());
      out.flush();
    }
    return ExitCode::finished;
  }

 private:
  bool json_ = false;
};

const Registration<BuildInfoCommand> build_info_registration({
    .position = 200,
    .name = "build-info",
    .summary = "Show the commit and compiler that this program was built from",
    .examples = "  rainbow build-info --json",
});

}  // namespace
}  // namespace rainbow::cli
