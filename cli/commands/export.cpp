// rainbow export: the instance in another solver's format.
#include "cli/job.hpp"
#include "cli/relaxation_options.hpp"

namespace rainbow::cli {
namespace {

class ExportCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.word("--to", "The format (required)", {"sdpa"}, [this](std::size_t /*chosen*/) { format_given_ = true; });
    relaxation_.declare(options, "lasserre");
    options.value("-o,--output", "OUT", "The file to write (default: standard output)",
                  [this](const std::string& text) { output_ = text; });
  }

  ExitCode run() override {
    if (!format_given_) throw Error("--to is required");
    if (job_.json()) throw Error("export writes the format of --to, so --json does not apply");
    BoundOptions options = relaxation_.chosen(RelaxationKind::lasserre);
    check_output_path(output_, job_.path());
    const std::optional<Instance> instance = job_.read();
    if (!instance) return ExitCode::stopped;
    options.limits = job_.limits();
    write_file(output_,
               [&](Output& out) { write_sdpa(*instance, options, [&](std::string_view text) { out.write(text); }); });
    return ExitCode::finished;
  }

 private:
  Job job_;
  RelaxationOptions relaxation_;
  bool format_given_ = false;
  std::string output_ = "-";
};

const Registration<ExportCommand> export_registration({
    .position = 55,
    .name = "export",
    .summary = "Write the instance in another solver's format",
    .examples = "  rainbow export graph.csv --to sdpa --level 2 -o graph.dat-s",
});

}  // namespace
}  // namespace rainbow::cli
