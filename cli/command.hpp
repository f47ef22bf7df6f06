// What a command is. A file in commands/ defines one and registers it; nothing else needs to know of it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cli/options.hpp"

namespace rainbow::cli {

enum class ExitCode { finished = 0, check_failed = 1, bad_input = 2, stopped = 3 };

class Command {
 public:
  virtual ~Command() = default;
  // Binds options to members, which hold the user's choices by the time of run().
  virtual void declare(Options& options) = 0;
  // Throws Error on bad usage or input.
  [[nodiscard]] virtual ExitCode run() = 0;
};

struct CommandInfo {
  int position;  // in --help
  const char* name;
  const char* summary;
  const char* examples;  // one a line
};

struct RegisteredCommand {
  CommandInfo info;
  std::function<std::unique_ptr<Command>()> make;
};

[[nodiscard]] inline std::vector<RegisteredCommand>& registered_commands() {
  static std::vector<RegisteredCommand> commands;
  return commands;
}

// Define one at namespace scope to add a command to the program.
template <class Derived>
struct Registration {
  explicit Registration(const CommandInfo& info) {
    registered_commands().push_back({info, [] { return std::make_unique<Derived>(); }});
  }
};

}  // namespace rainbow::cli
