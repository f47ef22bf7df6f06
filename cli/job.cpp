// Reading an instance on behalf of a command, and accounting for the time.
#include "cli/job.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/results.hpp"
#include "cli/signals.hpp"
#include "cli/text.hpp"
#include "cli/wording.hpp"
#include "rainbow/text.hpp"

namespace rainbow::cli {

void Job::declare(Options& options) {
  options.positional("FILE", "The instance: a table or a graph file, perhaps gzipped; - is standard input", path_);
  options.value("--columns", "U,V,COLOR[,WEIGHT]", "Header names or 1-based positions; with --uncolored, U,V[,WEIGHT]",
                [this](const std::string& text) {
                  read_options_.columns = parse_list(text);
                  if (read_options_.columns.size() < 2 || read_options_.columns.size() > 4)
                    throw Error(fmt::format("'{}' is not U,V,COLOR or U,V,COLOR,WEIGHT", text));
                });
  const auto set_header = [this](bool header) {
    if (read_options_.header == !header) throw Error("--header and --no-header contradict each other");
    read_options_.header = header;
  };
  options.flag("--header", "The first row names the columns", [set_header] { set_header(true); });
  options.flag("--no-header", "The first row is an edge", [set_header] { set_header(false); });
  options.value("--delimiter", "CHAR", "What separates the cells: one character, tab or space (default: detect)",
                [this](const std::string& text) {
                  if (text.size() != 1 && text != "tab" && text != "\\t" && text != "space")
                    throw Error("expected one character, tab or space");
                  read_options_.delimiter = text.size() == 1 ? text[0] : text == "space" ? ' ' : '\t';
                });
  options.choice("--format", "What the file holds (default: detect)", input_formats, read_options_.format);
  options.word("--decimal", "The decimal mark of the weights (default: detect)", {"point", "comma"},
               [this](std::size_t chosen) { read_options_.decimal_mark = chosen == 0 ? '.' : ','; });
  options.value("--encoding", "NAME", "Such as windows-1251 or shift_jis (default: detect)",
                [this](const std::string& text) { read_options_.encoding = text; });
  options.value("--skip-lines", "N", "Lines to pass over at the top",
                [this](const std::string& text) { read_options_.skip_lines = parse_count(text, 0, max_edges); });
  options.flag("--two-sided", "U and V name different things (worker 1 is not job 1)",
               [this] { read_options_.two_sided = true; });
  options.flag("--uncolored", "There are no colors: each edge has its own, and a third column is the weight",
               [this] { read_options_.uncolored = true; });
  options.flag("--skip-incomplete", "Drop rows that lack a value", [this] { read_options_.skip_incomplete = true; });
  options.value("--missing", "W1,W2", "Words that stand for no value, such as NA",
                [this](const std::string& text) { read_options_.missing = parse_list(text); });
  options.value("--not-missing", "W1,W2", "Such words that are labels here, and need no warning",
                [this](const std::string& text) { read_options_.not_missing = parse_list(text); });
  options.flag("--row-names", "Each row opens with a name that is no column",
               [this] { read_options_.row_names = true; });
  options.value("--round", "N", "Round the weights to N decimals (default: only if they do not fit 64 bits)",
                [this](const std::string& text) {
                  read_options_.round = parse_number<int>(text);
                  if (!read_options_.round)
                    throw Error(fmt::format("'{}' is not a number of decimals, such as 2", text));
                });
  declare_choices(options);
  options.flag("--json", "Print the result as JSON", [this] { json_ = true; });
  options.value("--threads", "N", "Threads to use (default: every core)", [this](const std::string& text) {
    limits_.threads = static_cast<unsigned>(parse_count(text, 1, max_threads));
  });
  options.value("--time-limit", "SECONDS", "Stop after this long, reading included",
                [this](const std::string& text) { limits_.seconds = parse_seconds(text); });
  options.value("--memory-limit", "SIZE", "Stop once the process holds this much, such as 4GiB",
                [this](const std::string& text) {
                  limits_.memory_bytes = size_in_bytes(text);
                  if (limits_.memory_bytes == 0U)
                    throw Error(fmt::format("'{}' is not a size such as 4GiB or 500MB", text));
                });
}

void Job::declare_choices(Options& options) {
  const auto column = [&](const char* option, const char* help, std::string& target) {
    options.value(option, "COLUMN", help, [&target](const std::string& text) {
      if (text.empty()) throw Error("expected the name or the position of a column");
      target = text;
    });
  };
  options.values("--per", "KEY=RANGE",
                 "Each row is a choice; so many may have each label, as in paper=3..3 or home+away,round=1",
                 read_options_.per);
  options.values("--split", "COLUMN", "Its cells list several labels, separated by ;", read_options_.split);
  options.values("--during", "START,END", "The columns that say when a row is under way; the end is excluded",
                 read_options_.during);
  options.values("--at-once", "[KEY=]N",
                 "At most N chosen rows are under way at any moment, for each label of KEY or in all",
                 read_options_.at_once);
  column("--color", "As --per COLUMN=1, and its labels are the colors that kappa deletes", read_options_.color);
  column("--weight", "The weights of the choices (default: every weight is 1)", read_options_.weight);
  column("--fixed", "1, yes or true: the row must be chosen; 0, no or false: it must not; empty: free",
         read_options_.fixed);
}

bool Job::read_input(const std::function<void()>& read_it) {
  limits_.cancel = &stop_on_signals();
  limits_.threads = threads();
  bool was_read = false;
  try {
    read_it();
    was_read = true;
  } catch (const Stopped&) {
    note(fmt::format("stopped by {} before the input was read", stop_cause()));
  } catch (const std::bad_alloc&) {
    note("stopped by lack of memory before the input was read");
  }
  reading_seconds_ = elapsed();
  unread_for_memory_ = !was_read && std::string_view(stop_cause()) == "lack of memory";
  return was_read;
}

std::optional<Instance> Job::read(const Problem& problem) {
  read_options_.keep_least = problem.minimize;
  std::optional<Instance> instance;
  read_input([&] {
    read_options_.limits = limits();
    const ProgressLine line = progress("reading");
    ReadResult result = read_instance(path_, read_options_);
    instance = std::move(result.instance);
    report_ = std::move(result.report);
  });

  if (report_.loops > 0)
    note(fmt::format("dropped {}; if u and v name different things, give --two-sided",
                     counted(report_.loops, "self-loop")));
  if (report_.forbidden > 0)
    note(fmt::format("dropped {} that an infinite weight forbids",
                     counted(report_.forbidden, instance && instance->is_table() ? "row" : "edge")));
  if (report_.repeats > 0)
    note(fmt::format("merged {} (same endpoints and color; the {} weight is kept)",
                     counted(report_.repeats, "repeated row"), problem.minimize ? "least" : "largest"));
  if (report_.incomplete > 0) note("dropped " + counted(report_.incomplete, "incomplete row"));
  for (const Diagnostic& warning : report_.diagnostics) note("warning: " + printable(with_options(warning)));
  return instance;
}

void Job::keep_rows(bool of_graphs_too) { read_options_.keep_rows = of_graphs_too || expects_table(); }

void Job::declare_critical_path(Options& options) {
  options.flag("--critical-path", "Run on one thread, and add the work and the critical path to the JSON's stats",
               [this] { limits_.measure_critical_path = true; });
}

Limits Job::limits() const {
  Limits left = limits_;
  if (left.seconds) left.seconds = std::max(*left.seconds - elapsed(), 1e-9);
  return left;
}

const char* Job::stop_cause(double share_of_time) const {
  if (limits_.cancel != nullptr && *limits_.cancel) return "a signal";
  return limits_.seconds && elapsed() >= share_of_time * *limits_.seconds ? "the time limit" : "lack of memory";
}

void Job::summarize_input(Output& out, const Instance& instance) const {
  summary_line(out, "File",
               fmt::format("{} ({}, {}, {})", path_ == "-" ? "standard input" : path_, report_.format,
                           report_.header ? "with a header" : "no header", counted(report_.rows, "row")));
  if (instance.is_table()) {
    return summary_line(
        out, "Table",
        fmt::format("{}, {}", counted(instance.edge_count(), "choice"), counted(instance.limit_count(), "limit")));
  }
  if (const auto& columns = report_.columns; columns.size() >= 3)
    summary_line(out, "Columns",
                 fmt::format("u = {}, v = {}, {}, {}{}", columns[0], columns[1],
                             columns[2].empty() ? "no colors" : "color = " + columns[2],
                             columns.size() > 3 ? "weight = " + columns[3] : "every weight 1",
                             instance.two_sided() ? "; two-sided" : ""));
  const std::uint32_t isolated = instance.isolated_vertex_count();
  summary_line(out, "Graph",
               fmt::format("{}{}, {}, {}", counted(instance.total_vertex_count(), "vertex", "vertices"),
                           isolated > 0 ? fmt::format(" ({} without an edge)", isolated) : "",
                           counted(instance.edge_count(), "edge"), counted(instance.color_count(), "color")));
}

void Job::summarize_time(Output& out) const {
  summary_line(out, "Time",
               fmt::format("{} ({} reading), {}", format_seconds(elapsed()), format_seconds(reading_seconds_),
                           counted(threads(), "thread")));
}

void Job::write_stats(JsonWriter& json, const Stats& stats) const {
  if (stats.out_of_memory) note("out of memory, so the result is the best so far");
  json.key("stats").begin_object().key("threads").integer(threads());
  if (stats.out_of_memory || unread_for_memory_) json.key("out_of_memory").integer(1);
  json.key("counters").begin_object();
  for (const auto& [counter, count] : stats.counters) json.key(counter).integer(count);
  json.end();
  auto phases = stats.seconds;
  phases["reading"] = reading_seconds_;
  phases["total"] = elapsed();
  json.key("seconds").begin_object();
  for (const auto& [phase, seconds] : phases) json.key(phase).number(fmt::format("{:.6f}", seconds));
  json.end().end();
}

double Job::elapsed() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

unsigned Job::threads() const { return limits_.threads != 0 ? limits_.threads : available_cores(); }

}  // namespace rainbow::cli
