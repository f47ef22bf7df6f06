// What the commands that work on one instance share: the input options, one clock for all phases, and the statistics.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "cli/json_writer.hpp"
#include "cli/progress_line.hpp"
#include "rainbow/io.hpp"

namespace rainbow::cli {

class Job {
 public:
  // FILE, the options for reading it, --json, --threads and --time-limit.
  void declare(Options& options);

  // --critical-path, for the commands whose solvers measure it.
  void declare_critical_path(Options& options);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool json() const { return json_; }

  // Reads the file, and notes on standard error what was dropped or merged. Returns nothing if stopped.
  [[nodiscard]] std::optional<Instance> read(const Problem& problem = {});

  // Before read(): the rows will be wanted whole, if the file is a table of choices or else if `of_graphs_too`.
  void keep_rows(bool of_graphs_too);
  [[nodiscard]] const WholeRows& rows() const { return report_.whole_rows; }
  // What the file itself asks: its fixed rows, and a model's sense.
  [[nodiscard]] const Problem& file_problem() const { return report_.problem; }
  // Whether the options or the file's name say that it is a table of choices.
  [[nodiscard]] bool expects_table() const { return names_a_table(path_, read_options_); }

  [[nodiscard]] bool has_fixed_column() const { return !read_options_.fixed.empty(); }

  // Runs a step that reads some other input under limits(). Says whether it finished, and notes if not.
  bool read_input(const std::function<void()>& read_it);

  // The limits for a call that starts now, with the time that is left.
  [[nodiscard]] Limits limits() const;
  [[nodiscard]] ProgressLine progress(std::string activity) const { return {std::move(activity), start_}; }
  // "the time limit" once that share of it has passed, "a signal" or "lack of memory".
  [[nodiscard]] const char* stop_cause(double share_of_time = 1) const;

  // The summary's lines on how the file was read.
  void summarize_input(Output& out, const Instance& instance) const;
  void summarize_time(Output& out) const;
  // The key `stats`.
  void write_stats(JsonWriter& json, const Stats& stats) const;

 private:
  void declare_choices(Options& options);
  [[nodiscard]] double elapsed() const;
  [[nodiscard]] unsigned threads() const;

  std::string path_;
  ReadOptions read_options_;
  bool json_ = false;
  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  ReadReport report_;

  double reading_seconds_ = 0;
  bool unread_for_memory_ = false;
};

[[nodiscard]] inline ExitCode exit_code(Status status) {
  return status == Status::limit ? ExitCode::stopped : ExitCode::finished;
}

}  // namespace rainbow::cli
