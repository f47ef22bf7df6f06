// From a process's ending and output to a status.
#include "bench/sweep/judge.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <limits>

#include "rainbow/solve.hpp"
#include "rainbow/text.hpp"

namespace rainbow::bench {
namespace {

constexpr const char* digits = "0123456789";

// The JSON parser refuses a number past the largest double.
std::string with_count_in_quotes(std::string out) {
  constexpr std::string_view key = "\"count\"";
  for (std::size_t at = out.find(key); at != std::string::npos; at = out.find(key, at + 1)) {
    const std::size_t first = out.find_first_not_of(": \t\r\n", at + key.size());
    const std::size_t end = out.find_first_not_of(digits, first);
    if (end != std::string::npos && end - first > std::numeric_limits<double>::max_exponent10)
      out.insert(end, 1, '"').insert(first, 1, '"');
  }
  return out;
}

// 4, 4.0 and 4e0 are stored alike.
std::optional<std::string> printed_figure(const PrintedResult& printed, const std::string& key) {
  if (!printed.fields.contains(key)) return std::nullopt;
  std::string text = printed.fields.at(key);
  if (!text.empty() && text.find_first_not_of(digits) == std::string::npos) return text;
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

std::optional<std::string> known_answer(const SweepSolver& solver, const KnownAnswers& known) {
  const Problem& problem = solver.problem;
  const bool usual = problem.color_budget == 1 && problem.vertex_budget == 1 && solver.budgets_path.empty() &&
                     !problem.fixes_size() && problem.color_min == 0 && problem.vertex_min == 0;
  if (solver.task->name == "solve" && usual && known.optimum) return std::to_string(*known.optimum);
  if (solver.task->name == "kappa" && solver.forbidden.empty() && known.kappa.contains(solver.graph_class))
    return std::to_string(known.kappa.at(solver.graph_class));
  return std::nullopt;
}

std::optional<std::string> answer_fault(const RunRecord& record, const SweepSolver& solver, const KnownAnswers& known) {
  if (solver.at_most && record.value && (record.status == "yes" || record.status == "no") &&
      (record.status == "yes") != (figure(*record.value) <= *solver.at_most))
    return fmt::format("it says {} to at most {}, but deletes {} colors", record.status, *solver.at_most,
                       *record.value);
  // Rounded weights may give that status without a gap being asked for.
  if (record.status == "within_gap" && solver.gap > 0 &&
      std::abs(figure(*record.bound) - figure(*record.value)) >
          std::abs(figure(*record.bound)) * (solver.gap + 2 * rounding_tolerance))
    return fmt::format("its value {} is not within the gap {} of its bound {}", *record.value, solver.gap,
                       *record.bound);
  const auto answer = known_answer(solver, known);
  if (answer && record.bound && improves_on(record, *answer, *record.bound))
    return fmt::format("it claims that nothing beats {}, but the known answer is {}", *record.bound, *answer);
  if (answer && record.value && improves_on(record, *record.value, *answer))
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

Problem problem_of(const SweepSolver& solver, const ReadResult& read) {
  Problem problem = solver.problem;
  problem.fixed = read.report.problem.fixed;
  problem.minimize = problem.minimize || read.report.problem.minimize;
  return solver.budgets_path.empty() ? problem : read_budgets(solver.budgets_path, read.instance, problem);
}

std::string witness_key_of(const SweepTask& task, const SweepInstance& instance) {
  return instance.is_table && task.name == "solve" ? "chosen" : task.witness_key;
}

bool ran_out_of_memory(const std::string& words) {
  for (const char* sign : {"MemoryError", "bad_alloc", "out of memory"})
    if (words.find(sign) != std::string::npos) return true;
  return false;
}

}  // namespace

void Judge::judge(const Launched& launched, const SweepSolver& solver, const SweepInstance& instance,
                  const std::string& proof, RunRecord& record) {
  judge_ending(launched, solver, instance, record);
  // A run that was stopped before it had read the instance leaves no proof.
  const auto proves_a_bound = [&] {
    return record.status == "timeout" && record.bound && std::filesystem::exists(proof);
  };
  if (!proof.empty() && (record.finished() || proves_a_bound()))
    judge_proof(launched.out, proof, solver, instance, record);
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
  const bool search_timed_out = late || (solver.writes_proof && record.time_limit > 0 &&
                                         record.wall_seconds > search_share_with_proof * record.time_limit);
  if (record.status == "limit" && (record.counters.contains("out_of_memory") || ran_out_of_memory(launched.err))) {
    set_outcome(record, "memory", "it ran out of memory");
  } else if (record.status == "limit" && solver.is_rainbow() && !search_timed_out) {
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
  const std::string quoted = task.name == "count" ? with_count_in_quotes(out) : "";
  PrintedResult printed = parse_printed_result(quoted.empty() ? out : quoted);
  record.counters = std::move(printed.counters);
  record.real_counters = std::move(printed.real_counters);
  record.phase_seconds = std::move(printed.phase_seconds);
  record.status = setting_or(printed.fields, "status");
  const bool decided = solver.at_most && (record.status == "yes" || record.status == "no");
  const bool near = (solver.gap > 0 || instance.rounded_to_fit) && record.status == "within_gap";
  const bool feasible = !task.witness_key.empty() && record.status == "feasible";
  const bool infeasible = task.name == "solve" && record.status == "infeasible";
  if (!decided && !near && !feasible && !infeasible && record.status != "optimal" && record.status != "limit")
    throw Error(fmt::format("'{}' is not a status of this task", record.status.substr(0, 50)));
  record.value = printed_figure(printed, task.value_key);
  record.bound = printed_figure(printed, task.bound_key);
  if (infeasible) record.value = record.bound = std::nullopt;
  const bool needs_value = record.status == "optimal" || record.status == "yes" || near || feasible;
  if (needs_value && !record.value) throw Error(fmt::format("\"{}\" is missing", task.value_key));
  if (near && !record.bound) throw Error(fmt::format("\"{}\" is missing", task.bound_key));
  if (task.witness_key.empty()) return;
  if (task.name == "solve" && instance.rounded_to_fit && record.value) {
    record.real_counters[rounding_counter] = static_cast<double>(rounding_tolerance * std::abs(figure(*record.value)));
  } else if (task.name == "solve" && !instance.rounded_to_fit && instance.rounding_error > 0) {
    record.real_counters[rounding_counter] = instance.rounding_error;
  }

  if (infeasible && allows_choosing_nothing(solver, instance))
    return set_outcome(record, "wrong", "it says infeasible, but the empty matching is a solution");
  const std::string witness_key = witness_key_of(task, instance);
  if (record.value && printed.lists.contains(witness_key)) {
    const std::string key = hash_of_text(problem_key(record, task) + printed.claim_hash);
    if (const auto fault = witness_fault(std::string(printed.json), key, solver, instance)) {
      record.value.reset();
      return set_outcome(record, "wrong", *fault);
    }
    if (solver.problem.max_size) record.counters[size_counter] = printed.lists.at(witness_key);
  } else if (needs_value) {
    throw Error(fmt::format("the witness \"{}\" is missing", witness_key));
  } else {
    record.value.reset();
  }
  if (record.status == "optimal") record.bound = record.value;
  if (solver.at_most && record.status == "no" && (!record.bound || figure(*record.bound) <= *solver.at_most))
    record.bound = std::to_string(*solver.at_most + 1);
  if (const auto fault = answer_fault(record, solver, instance.known)) set_outcome(record, "wrong", *fault);
}

Limits Judge::limits() const {
  Limits limits;
  limits.threads = 1;  // Other runs are being timed on the other cores.
  limits.cancel = &cancel_;
  return limits;
}

std::shared_ptr<const ReadResult> Judge::load(const SweepSolver& solver, const SweepInstance& instance) {
  const std::pair reading(&instance, solver.problem.minimize);
  if (const std::lock_guard lock(mutex_); loaded_for_ == reading) return loaded_;
  ReadOptions options = instance.reading;
  options.limits = limits();
  options.keep_least = solver.problem.minimize;
  auto read = std::make_shared<const ReadResult>(read_instance(instance.file.path(), options));
  const std::lock_guard lock(mutex_);
  loaded_for_ = reading;
  return loaded_ = std::move(read);
}

bool Judge::allows_choosing_nothing(const SweepSolver& solver, const SweepInstance& instance) {
  if (solver.problem.size || solver.problem.perfect) return false;
  const std::shared_ptr<const ReadResult> read = load(solver, instance);
  return !problem_of(solver, *read).has_lower_limits(read->instance);
}

std::optional<std::string> Judge::witness_fault(const std::string& out, const std::string& key,
                                                const SweepSolver& solver, const SweepInstance& instance) {
  if (const std::lock_guard lock(mutex_); verdicts_.contains(key)) return verdicts_.at(key);
  const std::shared_ptr<const ReadResult> read = load(solver, instance);
  Witness witness = reader_(out, read->instance);
  auto* deletion = std::get_if<DeletionClaim>(&witness);
  if ((deletion == nullptr) != (solver.task->name == "solve")) throw Error("it printed the result of another task");
  if (deletion != nullptr) {
    // The class is the one that was asked for, whatever the output says.
    deletion->graph_class = solver.graph_class;
    deletion->forbidden = solver.forbidden;
  } else {
    std::get<MatchingClaim>(witness).problem = problem_of(solver, *read);
  }
  auto fault = deletion != nullptr ? verify_deletion(read->instance, *deletion, limits())
                                   : verify_matching(read->instance, std::get<MatchingClaim>(witness), limits());
  const std::lock_guard lock(mutex_);
  verdicts_.emplace(key, fault);
  return fault;
}

void Judge::judge_proof(const std::string& out, const std::string& proof, const SweepSolver& solver,
                        const SweepInstance& instance, RunRecord& record) try {
  if (!std::filesystem::exists(proof)) return set_outcome(record, "wrong", "there is no file of the proof");
  const PrintedResult printed = parse_printed_result(out);
  const std::shared_ptr<const ReadResult> read = load(solver, instance);
  ProofClaim claim{problem_of(solver, *read), false, record.value, record.bound};
  if (record.value) claim.size = static_cast<std::uint32_t>(printed.lists.at(witness_key_of(*solver.task, instance)));
  claim.size_bound = parse_number<std::uint32_t>(setting_or(printed.fields, "size_bound"));
  for (const Status status : {Status::optimal, Status::within_gap, Status::infeasible}) {
    if (setting_or(printed.fields, "status") == name(status)) claim.take_status(status);
  }
  const auto start = std::chrono::steady_clock::now();
  const std::optional<std::string> fault = verify_proof(read->instance, claim, proof, limits());
  record.phase_seconds["proof_check"] = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (fault) set_outcome(record, "wrong", *fault);
} catch (const Error& error) {
  set_outcome(record, "error", error.what());
}

}  // namespace rainbow::bench
