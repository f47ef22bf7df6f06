// Every recorded run as a row of CSV, with a column for each setting, counter and phase that any run has.
#include <fmt/format.h>

#include <set>

#include "bench/report/tables.hpp"

namespace rainbow::bench::report {
namespace {

void append_csv_field(std::string& line, std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  const bool negative = text.size() > 1 && text[0] == '-' && text.find_first_not_of("0123456789.e-+", 1) == text.npos;
  const bool formula = start != text.npos && !negative && std::string_view("=+-@").find(text[start]) != text.npos;
  if (!formula && text.find_first_of(",;\"\t\r\n") == text.npos) {
    line += text;
  } else {
    line += formula ? "\"'" : "\"";
    for (const char c : text) line.append(c == '"' ? 2 : 1, c);
    line += '"';
  }
  line += ',';
}

// With \n for each line end, so that a run stays one line, and ? for other bytes that might not be text.
std::string one_line(std::string_view text) {
  std::string line;
  for (const char c : text) line += c == '\n' ? "\\n" : c >= ' ' && c <= '~' ? std::string(1, c) : "?";
  return line;
}

template <class Map>
void append_csv_columns(std::string& line, const std::set<std::string>& keys, const Map& values) {
  for (const std::string& key : keys) {
    const auto found = values.find(key);
    append_csv_field(line, found == values.end() ? "" : fmt::format("{}", found->second));
  }
}

}  // namespace

void write_csv(std::span<const RunRecord> runs, const std::function<void(std::string_view)>& write) {
  std::set<std::string> instance_keys, run_keys, counters, phases;
  for (const RunRecord& run : runs) {
    for (const auto& entry : run.instance_settings) instance_keys.insert(entry.first);
    for (const auto& entry : run.run_settings) run_keys.insert(entry.first);
    for (const auto& entry : run.counters) counters.insert(entry.first);
    for (const auto& entry : run.real_counters) counters.insert(entry.first);
    for (const auto& entry : run.phase_seconds) phases.insert(entry.first);
  }
  std::string line =
      "instance,task,solver,method,threads,repetition,status,value,bound,wall_seconds,cpu_seconds,peak_bytes,edges,"
      "time_limit,message,sweep,cell,instance_hash,build,commit,compiler,cpu,cores,load,started,";
  const auto end_line = [&] {
    line.back() = '\n';
    write(line);
    line.clear();
  };
  for (const std::string& key : instance_keys) append_csv_field(line, "instance." + key);
  for (const std::string& key : run_keys) append_csv_field(line, "run." + key);
  for (const std::string& key : counters) append_csv_field(line, "counter." + key);
  for (const std::string& key : phases) append_csv_field(line, "phase." + key);
  line += "memory_limit,attempt,commit_time,pinned,output,";
  end_line();
  for (const RunRecord& run : runs) {
    const auto add = [&](const auto&... fields) { (append_csv_field(line, fmt::format("{}", fields)), ...); };
    add(run.instance, run.task, run.solver, run.method, run.threads, run.repetition, run.status, run.value.value_or(""),
        run.bound.value_or(""), run.wall_seconds, run.cpu_seconds, run.peak_bytes, run.edges, run.time_limit,
        run.message, run.sweep, run.cell, run.instance_hash, run.build, run.commit, run.compiler, run.cpu, run.cores,
        run.load, run.started);
    append_csv_columns(line, instance_keys, run.instance_settings);
    append_csv_columns(line, run_keys, run.run_settings);
    Settings counts;
    for (const auto& [name, count] : run.counters) counts[name] = std::to_string(count);
    for (const auto& [name, count] : run.real_counters) counts[name] = fmt::format("{}", count);
    append_csv_columns(line, counters, counts);
    append_csv_columns(line, phases, run.phase_seconds);
    add(run.memory_limit, run.attempt, run.commit_time, run.pinned, one_line(run.output));
    end_line();
  }
}

}  // namespace rainbow::bench::report
