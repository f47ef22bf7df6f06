#include "io/lookalikes.hpp"

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <set>
#include <unordered_set>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "core/instance_storage.hpp"
#include "io/input_fault.hpp"

namespace rainbow {
namespace {

struct SpellingKey {
  std::uint64_t hash = 0;
  std::uint32_t label = none;
  char reading_of = 0;  // for one reading of an ambiguous date, the date's separator
};

using LabelPairs = std::set<std::pair<std::uint32_t, std::uint32_t>>;

// Two dates written the same way are not one date because one of them can be read backwards.
bool keys_agree(const SpellingKey& a, const SpellingKey& b) {
  return a.hash == b.hash && a.label != b.label && (a.reading_of == 0 || a.reading_of != b.reading_of);
}

LabelPairs find_lookalikes(const Labels& labels, const Context& context) {
  constexpr std::size_t grain = 1 << 15;
  constexpr std::size_t most_pairs = 1000;
  const auto hash_of = [](std::string_view text) { return XXH3_64bits(text.data(), text.size()); };
  std::vector<std::vector<SpellingKey>> respelled(labels.size() / grain + 1);
  const auto for_slice = [&](std::size_t slice, auto use) {
    context.check();
    for (auto label = static_cast<std::uint32_t>(slice * grain);
         label < std::min<std::size_t>(labels.size(), (slice + 1) * grain); ++label)
      use(label, labels[label]);
  };
  context.for_each(respelled.size(), [&](std::size_t slice) {
    Spellings spellings;
    for_slice(slice, [&](std::uint32_t label, std::string_view text) {
      if (!respell(text, spellings)) return;
      respelled[slice].push_back({hash_of(spellings.plainest), label, 0});
      for (const std::string& reading : spellings.readings)
        respelled[slice].push_back(
            {hash_of(reading), label, text[std::min(text.find_first_of("-/., "), text.size() - 1)]});
    });
  });
  std::size_t count = 0;
  for (const auto& keys : respelled) count += keys.size();
  if (count == 0) return {};

  Buffer<SpellingKey> table(std::bit_ceil(2 * count));
  LabelPairs pairs;
  // Returns the free slot that ends the search, or null if the key has met its like.
  const auto probe = [&](const SpellingKey& key, LabelPairs& found) -> SpellingKey* {
    for (std::size_t at = key.hash;; ++at) {
      SpellingKey& slot = table[at & (table.size() - 1)];
      if (slot.label == none) return &slot;
      if (!keys_agree(slot, key)) continue;
      if (found.size() < most_pairs) found.insert(std::minmax(slot.label, key.label));
      return nullptr;
    }
  };
  for (const auto& keys : respelled) {
    context.check();
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if (i + 16 < keys.size()) __builtin_prefetch(&table[keys[i + 16].hash & (table.size() - 1)]);
      if (SpellingKey* slot = probe(keys[i], pairs)) *slot = keys[i];
    }
  }
  std::vector<LabelPairs> with_plain(respelled.size());
  context.for_each(respelled.size(), [&](std::size_t slice) {
    auto next = respelled[slice].begin();
    for_slice(slice, [&](std::uint32_t label, std::string_view text) {
      while (next != respelled[slice].end() && next->label < label) ++next;
      if (next == respelled[slice].end() || next->label != label) probe({hash_of(text), label, 0}, with_plain[slice]);
    });
  });
  for (LabelPairs& found : with_plain) pairs.merge(found);
  return pairs;
}

void warn_of_lookalikes(const Labels& labels, const std::string& plural, const Context& context,
                        std::vector<std::string>& warnings) {
  constexpr std::size_t most_named = 5;
  const LabelPairs pairs = find_lookalikes(labels, context);
  std::size_t named = 0;
  for (const auto& [a, b] : pairs) {
    if (named++ == most_named)
      return warnings.push_back(
          fmt::format("at least {} more pairs of {} look alike", pairs.size() - most_named, plural));
    warnings.push_back(fmt::format("{} and {} look alike, but are different {}; if they are one, spell them the same",
                                   excerpt(labels[a]), excerpt(labels[b]), plural));
  }
}

// A key may have as many combinations as the table has rows, so only the first are taken apart.
void warn_of_lookalike_parts(const Labels& labels, const std::string& key, const Context& context,
                             std::vector<std::string>& warnings) {
  constexpr std::uint32_t most_combinations = 50'000;
  const std::string plural = "labels of " + excerpt(key);
  if (labels.size() == 0 || labels[0].find(label_joint) == std::string_view::npos)
    return warn_of_lookalikes(labels, plural, context, warnings);
  const auto pools = static_cast<std::size_t>(std::ranges::count(labels[0], label_joint) + 1);
  std::vector<std::unordered_set<std::string_view>> seen(pools);
  std::vector<Labels> parts(pools);
  for (std::uint32_t at = 0; at < std::min(labels.size(), most_combinations); ++at) {
    std::string_view rest = labels[at];
    for (std::size_t pool = 0; pool < pools; ++pool) {
      const std::string_view part = rest.substr(0, rest.find(label_joint));
      if (!part.empty() && seen[pool].insert(part).second) parts[pool].push_back(part, inline_key(part));
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
  }
  for (const Labels& of_pool : parts) warn_of_lookalikes(of_pool, plural, context, warnings);
}

}  // namespace

std::vector<std::string> lookalike_warnings(const Instance& instance, const Context& context) {
  const GraphStorage& graph = *instance.storage()->graph;
  std::vector<std::string> warnings;
  if (!graph.table) {
    for (const Labels& side : graph.vertex_labels) warn_of_lookalikes(side, "vertices", context, warnings);
    warn_of_lookalikes(graph.color_labels, "colors", context, warnings);
  } else if (!graph.table->is_model) {
    for (const LimitFamily& family : graph.table->families)
      warn_of_lookalike_parts(family.labels, family.kind, context, warnings);
    for (const Timeline& timeline : graph.table->timelines)
      warn_of_lookalike_parts(timeline.groups, timeline.kind, context, warnings);
  }
  return warnings;
}

}  // namespace rainbow
