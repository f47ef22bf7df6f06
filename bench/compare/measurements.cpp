// Reads either kind of input. Each repetition in Google Benchmark's JSON becomes a run of the benchmark's two times.
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "bench/compare/compare.hpp"
#include "bench/results/store.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

// Google Benchmark writes these words, which JSON lacks, for the spread of a counter that is 0.
std::string without_non_numbers(std::string text) {
  for (const std::string_view word : {"\": NaN", "\": -NaN", "\": Infinity", "\": -Infinity"}) {
    for (std::size_t at = 0; (at = text.find(word, at)) != std::string::npos;)
      text.replace(at, word.size(), "\": null");
  }
  return text;
}

std::vector<RunRecord> google_benchmark_runs(const nlohmann::json& document) {
  const std::map<std::string, double> units = {{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
  const nlohmann::json context = document.value("context", nlohmann::json::object());
  std::map<std::string, std::uint32_t> repetitions;
  std::vector<RunRecord> runs;
  for (const nlohmann::json& entry : document.at("benchmarks")) {
    RunRecord run;
    run.cell = run.instance = entry.at(entry.contains("run_name") ? "run_name" : "name").get<std::string>();
    // Aggregates follow their repetitions. Where only they were written, the median stands for one run.
    const bool aggregate = entry.value("run_type", "") == "aggregate";
    if (aggregate && (entry.value("aggregate_name", "") != "median" || repetitions.contains(run.cell))) continue;
    if (entry.value("skipped", false)) continue;
    run.repetition = ++repetitions[run.cell];
    run.solver = "benchmark";
    run.status = entry.value("error_occurred", false) ? "error" : "optimal";
    if (run.finished()) {
      const auto unit = units.find(entry.value("time_unit", "ns"));
      if (unit == units.end()) throw Error("'" + run.cell + "' has an unknown time_unit");
      run.wall_seconds = entry.at("real_time").get<double>() * unit->second;
      run.cpu_seconds = entry.value("cpu_time", 0.0) * unit->second;
    }
    run.cpu = context.value("host_name", "unknown");
    run.cores = context.value("num_cpus", 0U);
    runs.push_back(std::move(run));
  }
  return runs;
}

}  // namespace

std::vector<RunRecord> read_measurements(const std::string& path) {
  std::ifstream file(path);
  if (std::filesystem::is_directory(path) || (file >> std::ws).peek() != '{') {
    file.close();
    return read_runs(path);
  }
  try {
    return google_benchmark_runs(nlohmann::json::parse(without_non_numbers({std::istreambuf_iterator(file), {}})));
  } catch (const std::exception& error) {
    throw Error(path + " is not Google Benchmark's JSON: " + error.what());
  }
}

}  // namespace rainbow::bench
