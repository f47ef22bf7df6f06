#include "verify/table_limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/table_storage.hpp"

namespace rainbow::verify {

std::vector<std::vector<std::uint32_t>> edges_by_limit(const Instance& table) {
  const TableStorage& storage = *table_of(table);
  std::vector<std::vector<std::uint32_t>> edges(storage.limit_count);
  for (std::uint32_t edge = 0; edge < table.edge_count(); ++edge) {
    for (const std::uint32_t limit : storage.labels_of(edge)) edges[limit].push_back(edge);
  }
  for (const Timeline& timeline : storage.timelines) {
    const auto place = [](const Timeline::Peak& peak) { return std::pair(peak.group, peak.moment); };
    for (const Timeline::Stay& stay : timeline.stays) {
      auto peak = std::ranges::lower_bound(timeline.peaks, std::pair(stay.group, stay.start), {}, place);
      for (; peak != timeline.peaks.end() && peak->group == stay.group && peak->moment >= stay.start &&
             peak->moment < stay.end;
           ++peak)
        edges[timeline.first + (peak - timeline.peaks.begin())].push_back(stay.edge);
    }
  }
  for (std::vector<std::uint32_t>& own : edges) std::ranges::sort(own);
  return edges;
}

std::optional<std::string> broken_limit(const Instance& table, const Problem& problem,
                                        const std::vector<bool>& is_chosen) {
  const TableStorage& storage = *table_of(table);
  std::vector<std::uint32_t> uses(storage.labeled_limits);
  for (std::uint32_t edge = 0; edge < table.edge_count(); ++edge) {
    for (const std::uint32_t limit : storage.labels_of(edge)) uses[limit] += is_chosen[edge] ? 1 : 0;
  }
  for (std::uint32_t number = 0; number < uses.size(); ++number) {
    const Budget budget = problem.range(table, LimitId{number});
    if (budget.min <= uses[number] && uses[number] <= budget.max) continue;
    const TableLimit limit = table.limit(LimitId{number});
    const bool is_short = uses[number] < budget.min;
    return fmt::format("the {} '{}' is in {} of the chosen rows, and {} {}", limit.kind, limit.label, uses[number],
                       is_short ? "needs" : "may have", is_short ? budget.min : budget.max);
  }
  for (const Timeline& timeline : storage.timelines) {
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::int64_t> changes;  // by group and moment
    for (const Timeline::Stay& stay : timeline.stays) {
      if (!is_chosen[stay.edge]) continue;
      ++changes[{stay.group, stay.start}];
      --changes[{stay.group, stay.end}];
    }
    std::int64_t under_way = 0;
    for (const auto& [place, change] : changes) {
      if ((under_way += change) <= timeline.most) continue;
      std::string group = timeline.groups.size() == 0 ? "" : fmt::format(" for '{}'", timeline.groups[place.first]);
      std::ranges::replace(group, label_joint, ',');
      return fmt::format("{} of the chosen rows are under way at {}{}, and only {} may be", under_way,
                         moment_text({timeline.moments[place.second], timeline.moment_kind}), group, timeline.most);
    }
  }
  return std::nullopt;
}

}  // namespace rainbow::verify
