#include "io/missing_values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <map>
#include <mutex>

#include "core/settings.hpp"
#include "core/table_storage.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

using namespace std::string_view_literals;

constexpr std::array missing_marks = {"NA"sv,     "N/A"sv,   "n/a"sv,   "#N/A"sv,   "<NA>"sv,    "NaN"sv,
                                      "nan"sv,    "NaT"sv,   "None"sv,  "NULL"sv,   "null"sv,    "\\N"sv,
                                      "#NULL!"sv, "#REF!"sv, "#NUM!"sv, "#NAME?"sv, "#DIV/0!"sv, "#VALUE!"sv};

// How many edges have a mark as an endpoint, and as their color.
struct MarkUses {
  std::uint64_t as_vertex = 0;
  std::uint64_t as_color = 0;
  std::string key = {};  // of a table, the first that has it as a label
};

template <class Id>
void count_marks(const Instance& instance, std::span<const std::uint32_t> start, std::uint64_t MarkUses::*use,
                 const Context& context, std::map<std::string, MarkUses>& uses) {
  constexpr std::size_t grain = 1 << 16;
  std::mutex mutex;
  context.for_ranges(start.size() - 1, grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t id = begin; id < end; ++id) {
      const std::string_view label = instance.label(static_cast<Id>(id));
      if (!is_missing_mark(label)) continue;
      const std::lock_guard lock(mutex);
      uses[std::string(label)].*use += start[id + 1] - start[id];
    }
  });
}

void find_marks(const Labels& labels, const std::string& key, const Context& context,
                std::map<std::string, MarkUses>& uses) {
  for (std::uint32_t at = 0; at < labels.size(); ++at) {
    context.check_at(at);
    for (std::string_view rest = labels[at]; !rest.empty();) {
      const std::string_view part = rest.substr(0, rest.find(label_joint));
      if (is_missing_mark(part)) uses.try_emplace(std::string(part), MarkUses{0, 0, key});
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
  }
}

std::vector<std::string> word_list(std::vector<std::string> words, const std::string& last) {
  words.push_back(last);
  return words;
}

}  // namespace

bool is_missing_mark(std::string_view word) {
  // Nearly every label fails on its first letter.
  const char first = word.empty() ? '\0' : word.front();
  if (first != 'N' && first != 'n' && first != '#' && first != '<' && first != '\\') return false;
  return std::ranges::find(missing_marks, word) != missing_marks.end();
}

void doubt_missing_values(const Instance& instance, const ReadOptions& options, const Context& context,
                          Findings& findings) {
  std::map<std::string, MarkUses> uses;
  if (const TableStorage* table = table_of(instance)) {
    for (const LimitFamily& family : table->families) find_marks(family.labels, family.kind, context, uses);
    for (const Timeline& timeline : table->timelines) find_marks(timeline.groups, timeline.kind, context, uses);
  } else {
    count_marks<VertexId>(instance, instance.vertex_start(), &MarkUses::as_vertex, context, uses);
    count_marks<ColorId>(instance, instance.color_start(), &MarkUses::as_color, context, uses);
  }
  const bool square = options.format == InputFormat::latin;
  for (const auto& [word, use] : uses) {
    if (std::ranges::count(options.not_missing, word) > 0) continue;
    std::vector<std::string> roles;
    for (const auto& [edges, role] : {std::pair(use.as_vertex, "a vertex"), std::pair(use.as_color, "the color")}) {
      if (edges > 0) roles.push_back(fmt::format("{} of {} edge{}", role, edges, edges == 1 ? "" : "s"));
    }
    if (!use.key.empty()) roles.push_back("a label of " + excerpt(use.key));
    const Setting as_missing{"missing", word_list(options.missing, word)};
    const Hint missing{"if it is missing, give " + (square ? Diagnostic(std::vector{as_missing})
                                                           : both_settings(as_missing, {"skip_incomplete", true})),
                       [mark = word](ReadOptions& changed) {
                         changed.missing.push_back(mark);
                         changed.skip_incomplete = true;
                       }};
    const Hint label{"if it is a label, give " + setting("not_missing", word_list(options.not_missing, word)),
                     [mark = word](ReadOptions& changed) { changed.not_missing.push_back(mark); }};
    findings.doubts.push_back(
        {word,
         fmt::format("{} often marks a missing value, but was read as {}", excerpt(word), fmt::join(roles, " and ")),
         {missing, label}});
  }
}

}  // namespace rainbow
