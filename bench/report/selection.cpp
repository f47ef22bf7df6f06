#include "bench/report/selection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "bench/report/cells.hpp"
#include "rainbow/instance.hpp"

#include "rainbow/text.hpp"

namespace rainbow::bench::report {
namespace {

Settings fields_of(const RunRecord& run) {
  Settings fields = {{"instance", run.instance},
                     {"task", run.task},
                     {"solver", run.solver},
                     {"name", run.solver},
                     {"method", run.method},
                     {"threads", std::to_string(run.threads)},
                     {"repetition", std::to_string(run.repetition)},
                     {"status", run.status},
                     {"edges", std::to_string(run.edges)},
                     {"time_limit", fmt::format("{}", run.time_limit)},
                     {"memory_limit", std::to_string(run.memory_limit)},
                     {"sweep", run.sweep},
                     {"build", run.build},
                     {"commit", run.commit},
                     {"compiler", run.compiler},
                     {"cpu", run.cpu}};
  for (const auto& [prefix, settings] :
       {std::pair("run.", &run.run_settings), std::pair("instance.", &run.instance_settings)}) {
    for (const auto& [key, value] : *settings) {
      fields.emplace(prefix + key, value);
      fields.emplace(key, value);
    }
  }
  return fields;
}

struct Condition {
  explicit Condition(const std::string& text) {
    const std::size_t first = text.find_first_of("=!<>");
    const std::size_t end =
        first == std::string::npos ? first : first + (text[first] != '=' && text[first + 1] == '=' ? 2 : 1);
    if (first == 0 || first == std::string::npos || text.substr(first, end - first) == "!")
      throw Error(fmt::format("'{}' is not a condition, such as method=dp, threads!=1 or b<=12", text));
    key = text.substr(0, first);
    relation = text.substr(first, end - first);
    wanted = text.substr(end);
    if (!relation.ends_with('=') || relation[0] == '<' || relation[0] == '>') {
      limit = parse_double(wanted);
      if (!limit) throw Error(fmt::format("'{}' compares with '{}', which is no number", text, wanted));
    }
  }

  // A run that lacks the key has it empty.
  [[nodiscard]] bool holds_for(const std::string& value) const {
    if (!limit) return is_listed(value) == (relation == "=");
    const std::optional<double> number = parse_double(value);
    if (!number) return false;
    return *number == *limit ? relation.size() == 2 : (*number < *limit) == (relation[0] == '<');
  }

  std::string key;
  std::string relation;
  std::string wanted;
  std::optional<double> limit;

 private:
  [[nodiscard]] bool is_listed(const std::string& value) const {
    const auto matches = [&](const std::string& item) {
      if (key == "build" || key == "commit") return !item.empty() && value.starts_with(item);
      return item == value || (parse_double(item) && parse_double(item) == parse_double(value));
    };
    for (std::size_t at = 0; at <= wanted.size();) {
      const std::size_t comma = std::min(wanted.find(',', at), wanted.size());
      if (matches(wanted.substr(at, comma - at))) return true;
      at = comma + 1;
    }
    return value == wanted;  // A value may hold commas itself.
  }
};

std::string first_few(const std::set<std::string>& words) {
  constexpr std::size_t most = 60;
  const std::vector<std::string> few(words.begin(), std::next(words.begin(), std::min(most, words.size())));
  return fmt::format("{}{}", fmt::join(few, ", "), few.size() < words.size() ? ", ..." : "");
}

}  // namespace

void select_runs(std::vector<RunRecord>& runs, const std::vector<std::string>& conditions) {
  if (conditions.empty()) return;
  std::set<std::string> keys;
  for (const RunRecord& run : runs) {
    for (const auto& entry : fields_of(run)) keys.insert(entry.first);
  }
  for (const std::string& text : conditions) {
    const Condition condition(text);
    if (runs.empty()) continue;
    if (!keys.contains(condition.key))
      throw Error(fmt::format("no run has '{}'; they have {}", condition.key, first_few(keys)));
    std::set<std::string> values;
    std::erase_if(runs, [&](const RunRecord& run) {
      return !condition.holds_for(*values.insert(setting_or(fields_of(run), condition.key)).first);
    });
    if (runs.empty())
      throw Error(fmt::format("no run is left by {}; the values there are {}", text, first_few(values)));
  }
}

}  // namespace rainbow::bench::report
