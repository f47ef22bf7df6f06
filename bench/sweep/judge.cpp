// From a process's ending and output to a status.
#include "bench/sweep/judge.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <cstring>

namespace rainbow::bench {
namespace {

// A long double tells apart any two of the engine's 64-bit totals.
constexpr const char* rounding_counter = "rounding_error";

long double figure(const std::string& text) { return std::strtold(text.c_str(), nullptr); }

bool improves_on(const SweepTask& task, const std::string& value, const std::string& other) {
  return task.maximizes ? figure(value) > figure(other) : figure(value) < figure(other);
}

// 4, 4.0 and 4e0 are stored alike.
std::optional<std::string> printed_figure(const PrintedResult& printed, const std::string& key) {
  if (!printed.fields.contains(key)) return std::nullopt;
  std::string text = printed.fields.at(key);
  char* end = nullptr;
  if (!std::isfinite(std::strtod(text.c_str(), &end)) || text.empty() || *end != '\0')
    throw Error(fmt::format("\"{}\" is not a number", key));
  if (text.find_first_of("eE") != std::string::npos) {
    const long double number = figure(text);
    const int size = number == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(number))));
    text = fmt::format("{:.{}f}", number, std::max(0, 17 - size));
  }
  if (text.find('.') == std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

// The problem that a run answers, whatever the method.
std::string problem_key(const RunRecord& record, const SweepTask& task) {
  Settings problem = {{"forbid", setting_or(record.run_settings, "forbid_hash")}};
  const auto take = [&](const Settings& settings, const std::vector<OptionKey>& keys) {
    for (const OptionKey& option : keys)
      if (option.changes_problem)
        problem[option.key] = setting_or(settings, option.key, option.usual != nullptr ? option.usual : "");
  };
  take(record.instance_settings, reading_keys());
  take(record.run_settings, task.keys);
  return settings_key(problem) + record.task + record.instance_hash;
}

std::optional<std::string> known_answer(const SweepSolver& solver, const KnownAnswers& known) {
  if (solver.task->name == "solve" && known.optimum) return std::to_string(*known.optimum);
  if (solver.task->name == "kappa" && solver.forbidden.empty() && known.kappa.contains(solver.graph_class))
    return std::to_string(known.kappa.at(solver.graph_class));
  return std::nullopt;
}

std::optional<std::string> answer_fault(const RunRecord& record, const SweepSolver& solver, const KnownAnswers& known) {
  if (solver.at_most && record.value && (record.status == "yes" || record.status == "no") &&
      (record.status == "yes") != (figure(*record.value) <= *solver.at_most))
    return fmt::format("it says {} to at most {}, but deletes {} colors", record.status, *solver.at_most,
                       *record.value);
  // The figures are decimal text, so the last digits of the product are not held against the run.
  if (record.status == "within_gap" && figure(*record.value) < figure(*record.bound) * (1 - solver.gap) * (1 - 1e-12))
    return fmt::format("its value {} is not within the gap {} of its bound {}", *record.value, solver.gap,
                       *record.bound);
  const auto answer = known_answer(solver, known);
  if (answer && record.bound && improves_on(*solver.task, *answer, *record.bound))
    return fmt::format("it claims that nothing beats {}, but the known answer is {}", *record.bound, *answer);
  if (answer && record.value && improves_on(*solver.task, *record.value, *answer))
    return fmt::format("its value {} beats the known answer {}", *record.value, *answer);
  return std::nullopt;
}

void set_outcome(RunRecord& record, const char* status, std::string message) {
  record.status = status;
  record.message = std::move(message);
}

// The last line of standard error, after a colon.
std::string last_words(std::string err) {
  err.erase(err.find_last_not_of(" \r\n") + 1);
  return err.empty() ? err : ": " + err.substr(err.rfind('\n') + 1, 500);
}

std::string labeled_end(const char* label, std::string_view text) {
  constexpr std::size_t kept_bytes = 2000;
  if (text.empty()) return "";
  const bool whole = text.size() <= kept_bytes;
  if (!whole) text.remove_prefix(text.size() - kept_bytes);
  return fmt::format("[{}{}]\n{}{}", whole ? "" : "the end of ", label, text, text.ends_with('\n') ? "" : "\n");
}

bool ran_out_of_memory(const std::string& words) {
  for (const char* sign : {"MemoryError", "bad_alloc", "out of memory"})
    if (words.find(sign) != std::string::npos) return true;
  return false;
}

}  // namespace

void Judge::judge(const Launched& launched, const SweepSolver& solver, const SweepInstance& instance,
                  RunRecord& record) {
  judge_ending(launched, solver, instance, record);
  if (record.finished()) return;
  // A result that was read says no more than the record does.
  const bool was_read = record.status == "timeout" && record.value;
  record.output =
      (was_read ? "" : labeled_end("standard output", launched.out)) + labeled_end("standard error", launched.err);
}

void Judge::judge_ending(const Launched& launched, const SweepSolver& solver, const SweepInstance& instance,
                         RunRecord& record) {
  const Usage& usage = launched.usage;
  record.wall_seconds = usage.wall_seconds;
  record.cpu_seconds = usage.cpu_seconds;
  record.peak_bytes = usage.peak_bytes;
  const std::string words = last_words(launched.err);
  switch (usage.ending) {
    case Ending::time:
      return set_outcome(record, "timeout", "killed after the time limit");
    case Ending::memory:
      return set_outcome(record, "memory", "it passed the memory limit");
    case Ending::output:
      return set_outcome(record, "error", "it printed far more than a result can hold");
    case Ending::not_started:
      return set_outcome(record, "error", fmt::format("it could not start: {}", std::strerror(usage.code)));
    case Ending::signaled:
      return set_outcome(record, ran_out_of_memory(words) ? "memory" : "crash",
                         fmt::format("signal {} ({}){}", usage.code, strsignal(usage.code), words));
    case Ending::exited:
      break;
  }
  if (usage.code != 0 && (usage.code != 3 || launched.out.empty())) {
    const char* status = ran_out_of_memory(words) ? "memory" : usage.code == 2 ? "error" : "crash";
    return set_outcome(record, status, fmt::format("exit code {}{}", usage.code, words));
  }
  try {
    judge_output(launched.out, solver, instance, record);
  } catch (const Error& error) {
    record.value = record.bound = std::nullopt;
    return set_outcome(record, "error", error.what());
  }
  const bool late = record.time_limit > 0 && record.wall_seconds > record.time_limit;
  if (record.status == "limit" && (record.counters.contains("out_of_memory") || ran_out_of_memory(launched.err))) {
    set_outcome(record, "memory", "it ran out of memory");
  } else if (record.status == "limit" && solver.is_rainbow() && !late) {
    set_outcome(record, "crash", "a signal stopped it before the time limit");
  } else if (record.status == "limit") {
    set_outcome(record, "timeout", "it stopped at the time limit");
  } else if (late && record.finished()) {
    set_outcome(record, "timeout", "it finished after the time limit");
  }
}

void Judge::judge_output(const std::string& out, const SweepSolver& solver, const SweepInstance& instance,
                         RunRecord& record) {
  const SweepTask& task = *solver.task;
  PrintedResult printed = parse_printed_result(out);
  record.counters = std::move(printed.counters);
  record.real_counters = std::move(printed.real_counters);
  record.phase_seconds = std::move(printed.phase_seconds);
  record.status = setting_or(printed.fields, "status");
  const bool decided = solver.at_most && (record.status == "yes" || record.status == "no");
  const bool near = solver.gap > 0 && record.status == "within_gap";
  const bool feasible = !task.witness_key.empty() && record.status == "feasible";
  if (!decided && !near && !feasible && record.status != "optimal" && record.status != "limit")
    throw Error(fmt::format("'{}' is not a status of this task", record.status.substr(0, 50)));
  record.value = printed_figure(printed, task.value_key);
  record.bound = printed_figure(printed, task.bound_key);
  const bool needs_value = record.status == "optimal" || record.status == "yes" || near || feasible;
  if (needs_value && !record.value) throw Error(fmt::format("\"{}\" is missing", task.value_key));
  if (near && !record.bound) throw Error(fmt::format("\"{}\" is missing", task.bound_key));
  if (task.witness_key.empty()) return;
  if (task.maximizes && instance.rounding_error > 0) record.real_counters[rounding_counter] = instance.rounding_error;

  if (record.value && printed.lists.contains(task.witness_key)) {
    const std::string key = hash_of_text(problem_key(record, task) + printed.claim_hash);
    if (const auto fault = witness_fault(std::string(printed.json), key, solver, instance)) {
      record.value.reset();
      return set_outcome(record, "wrong", *fault);
    }
  } else if (needs_value) {
    throw Error(fmt::format("the witness \"{}\" is missing", task.witness_key));
  } else {
    record.value.reset();
  }
  if (record.status == "optimal") record.bound = record.value;
  if (solver.at_most && record.status == "no" && (!record.bound || figure(*record.bound) <= *solver.at_most))
    record.bound = std::to_string(*solver.at_most + 1);
  if (const auto fault = answer_fault(record, solver, instance.known)) set_outcome(record, "wrong", *fault);
}

std::optional<std::string> Judge::witness_fault(const std::string& out, const std::string& key,
                                                const SweepSolver& solver, const SweepInstance& instance) {
  std::unique_lock lock(mutex_);
  if (const auto found = verdicts_.find(key); found != verdicts_.end()) return found->second;
  std::shared_ptr<const Instance> graph = loaded_for_ == &instance ? loaded_ : nullptr;
  lock.unlock();

  ReadOptions options = instance.reading;
  options.limits.threads = 1;  // Other runs are being timed on the other cores.
  options.limits.cancel = &cancel_;
  if (!graph) graph = std::make_shared<const Instance>(read_instance(instance.file.path(), options).instance);
  Witness witness = reader_(out, *graph);
  auto* deletion = std::get_if<DeletionClaim>(&witness);
  if ((deletion == nullptr) != solver.task->maximizes) throw Error("it printed the result of another task");
  if (deletion != nullptr) {
    // The class is the one that was asked for, whatever the output says.
    deletion->graph_class = solver.graph_class;
    deletion->forbidden = solver.forbidden;
  }
  auto fault = deletion != nullptr ? verify_deletion(*graph, *deletion, options.limits)
                                   : verify_matching(*graph, std::get<MatchingClaim>(witness), options.limits);
  lock.lock();
  loaded_for_ = &instance;
  loaded_ = std::move(graph);
  verdicts_.emplace(key, fault);
  return fault;
}

std::vector<RunRecord> cross_check(std::span<RunRecord> runs) {
  std::unordered_map<std::string, std::vector<RunRecord*>> problems;
  for (RunRecord& run : runs)
    if (const SweepTask* task = find_task(run.task); task != nullptr && !task->witness_key.empty())
      problems[problem_key(run, *task)].push_back(&run);
  std::vector<RunRecord> refuted;
  for (const auto& [problem, members] : problems) {
    const SweepTask& task = *find_task(members[0]->task);
    const RunRecord* finder = nullptr;
    std::string best;
    for (const RunRecord* run : members) {
      if (!run->value || (finder != nullptr && !improves_on(task, *run->value, best))) continue;
      finder = run;
      best = *run->value;
    }
    for (RunRecord* run : members) {
      if (finder == nullptr || run->status == "wrong" || !run->bound || !improves_on(task, best, *run->bound)) continue;
      // One program may have used the rounded weights and another the file's own.
      const auto rounding = run->real_counters.find(rounding_counter);
      if (rounding != run->real_counters.end() && figure(best) - figure(*run->bound) <= 2 * rounding->second) continue;
      set_outcome(*run, "wrong",
                  fmt::format("it claims that nothing beats {}, but {} has a verified witness of {}", *run->bound,
                              finder->solver, best));
      refuted.push_back(*run);
    }
  }
  return refuted;
}

}  // namespace rainbow::bench
