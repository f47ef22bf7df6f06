#include "core/table_storage.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/instance_storage.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

std::string shown_label(std::string_view label) {
  std::string text(label);
  std::ranges::replace(text, label_joint, ',');
  return text;
}

}  // namespace

std::uint64_t TableStorage::entry_count() const {
  std::uint64_t count = entries.size();
  for (const Run run : runs) count += run.end - run.first;
  return count;
}

const LimitFamily& TableStorage::family_of(std::uint32_t limit) const {
  return std::ranges::upper_bound(families, limit, {}, &LimitFamily::first)[-1];
}

const Timeline& TableStorage::timeline_of(std::uint32_t limit) const {
  return std::ranges::upper_bound(timelines, limit, {}, &Timeline::first)[-1];
}

const TableStorage* table_of(const Instance& instance) { return instance.storage()->graph->table.get(); }

bool Instance::is_table() const { return table_of(*this) != nullptr; }

std::uint32_t Instance::limit_count() const { return is_table() ? table_of(*this)->limit_count : 0; }

TableLimit Instance::limit(LimitId id) const {
  if (index(id) >= limit_count()) throw Error(fmt::format("there is no limit number {}", index(id)));
  const TableStorage& table = *table_of(*this);
  if (index(id) < table.labeled_limits) {
    const LimitFamily& family = table.family_of(index(id));
    const std::uint32_t at = index(id) - family.first;
    return {family.kind, shown_label(family.labels[at]),
            family.own_budgets.empty() ? family.budget : family.own_budgets[at]};
  }
  const Timeline& timeline = table.timeline_of(index(id));
  const auto [group, moment] = timeline.peaks[index(id) - timeline.first];
  const std::string time = moment_text({timeline.moments[moment], timeline.moment_kind});
  return {timeline.kind,
          timeline.groups.size() == 0 ? time : shown_label(timeline.groups[group]) + " at " + time,
          {0, timeline.most}};
}

std::vector<LimitId> Instance::limits_of(EdgeId id) const {
  std::vector<LimitId> limits;
  if (is_table())
    table_of(*this)->for_each_limit(index(id), [&](std::uint32_t limit) { limits.push_back(LimitId{limit}); });
  return limits;
}

std::uint32_t Instance::position(EdgeId id) const {
  const TableStorage* const table = table_of(*this);
  return table == nullptr || table->positions.empty() ? index(id) : table->positions[index(id)];
}

std::string first_limit_other_than_one(const Instance& table) {
  for (std::uint32_t limit = 0; limit < table.limit_count(); ++limit) {
    if (Problem().range(table, LimitId{limit}) != Budget()) return describe(table.limit(LimitId{limit}));
  }
  for (const Timeline& timeline : table_of(table)->timelines) {
    if (timeline.most != 1) return fmt::format("the limit {}={}", timeline.kind, timeline.most);
  }
  return "";
}

void require_limits_of_one(const Instance& instance, const Diagnostic& needs) {
  if (const std::string limit = instance.is_table() ? first_limit_other_than_one(instance) : ""; !limit.empty())
    throw Error(needs + " is about conflicts between two rows, so every limit must be 1, unlike " + limit);
}

std::string describe(const TableLimit& limit) {
  return fmt::format("the limit {}={} on '{}'", limit.kind, to_text(limit.budget), limit.label);
}

std::string to_text(Budget budget) {
  if (budget.max == Budget::unlimited) return fmt::format("{}..", budget.min);
  return budget.min == 0 ? std::to_string(budget.max) : fmt::format("{}..{}", budget.min, budget.max);
}

}  // namespace rainbow
