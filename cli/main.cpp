// Parses the command line, runs one command, and turns what it throws into a message and an exit code.
// This is the only file that includes CLI11.
#include <malloc.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <csignal>
#include <new>

#include "cli/affinity.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/wording.hpp"
#include "rainbow/bound.hpp"
#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"

namespace rainbow::cli {
namespace {

constexpr const char* overview = R"(Examples:
  rainbow solve examples/meetings.csv
  rainbow kappa games.csv --columns home,away,date
  rainbow solve --help

Exit codes: 0 finished, 1 a check failed, 2 bad usage or input, 3 stopped early.)";

class ParserOptions final : public Options {
 public:
  explicit ParserOptions(CLI::App& app) : app_(app) {}

  void positional(const std::string& name, const std::string& help, std::string& target) override {
    add(name, help, [&target](const std::string& text) { target = text; })->required();
  }

  void positionals(const std::string& name, const std::string& help, std::vector<std::string>& target) override {
    add_list(name, help, target)->required()->expected(1, -1)->allow_extra_args();
  }

  void flag(const std::string& names, const std::string& help, std::function<void()> set) override {
    app_.add_flag_callback(names, std::move(set), help)->disable_flag_override();
  }

  void value(const std::string& names, const std::string& placeholder, const std::string& help, Setter set) override {
    add(names, help, std::move(set))->type_name(placeholder);
  }

  void values(const std::string& names, const std::string& placeholder, const std::string& help,
              std::vector<std::string>& target) override {
    add_list(names, help, target)->type_name(placeholder);
  }

 private:
  CLI::Option* add_list(const std::string& names, const std::string& help, std::vector<std::string>& target) {
    const CLI::callback_t callback = [&target](const CLI::results_t& texts) {
      target = texts;
      return true;
    };
    return app_.add_option(names, callback, help)->take_all();
  }

  CLI::Option* add(const std::string& names, const std::string& help, Setter set) {
    const CLI::callback_t callback = [names, set = std::move(set)](const CLI::results_t& texts) {
      try {
        set(texts.front());
      } catch (const Error& error) {
        throw CLI::ValidationError(names, with_options(error.diagnostic()));
      }
      return true;
    };
    return app_.add_option(names, callback, help);
  }

  CLI::App& app_;
};

ExitCode show_text(const std::string& text) {
  Output out;
  out.write(text);
  out.flush();
  return ExitCode::finished;
}

ExitCode dispatch(int argc, char** argv) {
  CLI::App app("Exact maximum rainbow matching and color deletion.", "rainbow");
  app.set_version_flag("--version", "rainbow " RAINBOW_VERSION);
  app.require_subcommand(0, 1);
  app.footer(overview);

  auto& commands = registered_commands();
  std::sort(commands.begin(), commands.end(),
            [](const auto& a, const auto& b) { return a.info.position < b.info.position; });
  // Only the command that was named is made, so start-up does not slow as commands are added.
  const std::string first = argc > 1 ? argv[1] : "";
  std::unique_ptr<Command> chosen;
  std::string names;
  for (const auto& [info, make] : commands) {
    CLI::App* parser = app.add_subcommand(info.name, info.summary)->group("Commands");
    names += (names.empty() ? "" : ", ") + std::string(info.name);
    if (first != info.name) continue;
    parser->footer(std::string("Examples:\n") + info.examples);
    ParserOptions options(*parser);
    chosen = make();
    chosen->declare(options);
  }

  if (!chosen && !first.starts_with('-')) {
    const std::string problem = argc > 1 ? "'" + first + "' is not a command" : "no command was given";
    throw Error(problem + "; use one of: " + names + "\nRun 'rainbow --help' for examples.");
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return show_text(app.help());
  } catch (const CLI::CallForVersion& version) {
    return show_text(std::string(version.what()) + "\n");
  } catch (const CLI::ParseError& error) {
    throw Error(std::string(error.what()) + "\nRun 'rainbow " + (chosen ? first + " " : "") + "--help' for usage.");
  }
  if (!chosen) throw Error("the command comes first; use one of: " + names);
  return chosen->run();
}

ExitCode dispatch_and_report(int argc, char** argv) {
  try {
    return dispatch(argc, argv);
  } catch (const Stopped&) {
    note("stopped before the work was done");
    return ExitCode::stopped;
  } catch (const std::bad_alloc&) {
    note("out of memory");
    return ExitCode::stopped;
  } catch (const Error& error) {
    note(with_options(error.diagnostic()));
    return ExitCode::bad_input;
  } catch (const std::exception& error) {
    note(error.what());
    return ExitCode::bad_input;
  }
}

}  // namespace
}  // namespace rainbow::cli

int main(int argc, char** argv) {
  rainbow::cli::restore_first_affinity();
  rainbow::serve_as_worker(argc, argv);
#ifdef __GLIBC__
  // Memory that goes back to the system costs a page fault when it is needed again, a tenth of a short run.
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
  // A file past the size limit is then a failed write, which leaves nothing half written, and not a sudden end.
  std::signal(SIGXFSZ, [](int /*number*/) {});
  // A parent may have left this ignored, and no child's exit code could then be learned.
  std::signal(SIGCHLD, SIG_DFL);
  return static_cast<int>(rainbow::cli::dispatch_and_report(argc, argv));
}
