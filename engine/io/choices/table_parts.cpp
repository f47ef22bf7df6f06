#include "io/choices/table_parts.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <tuple>

#include "core/instance_weights.hpp"

namespace rainbow {
namespace {

void rank_times(const std::vector<TimedStay>& timed, Timeline& timeline, const Context& context) {
  std::vector<std::pair<Decimal, std::uint32_t>> times;  // with twice the number of the stay, and one more for an end
  for (const TimedStay& stay : timed) {
    if (!is_lighter(stay.start, stay.end)) continue;  // It is never under way.
    times.emplace_back(stay.start, 2 * timeline.stays.size());
    times.emplace_back(stay.end, 2 * timeline.stays.size() + 1);
    timeline.stays.push_back({stay.edge, stay.group, 0, 0});
  }
  std::uint64_t steps = 0;
  const auto is_earlier = [&](Decimal a, Decimal b) {
    context.check_at(++steps);
    return a.decimals == b.decimals ? a.digits < b.digits : is_lighter(a, b);
  };
  std::ranges::sort(times, is_earlier, &std::pair<Decimal, std::uint32_t>::first);
  for (const auto& [time, number] : times) {
    if (timeline.moments.empty() || is_earlier(timeline.moments.back(), time)) timeline.moments.push_back(time);
    Timeline::Stay& stay = timeline.stays[number / 2];
    (number % 2 == 0 ? stay.start : stay.end) = static_cast<std::uint32_t>(timeline.moments.size() - 1);
  }
}

// Returns the peaks that each stay passes.
std::vector<TableStorage::Run> find_peaks(Timeline& timeline, const Context& context) {
  struct Event {
    std::uint64_t order;  // by group, by time, and ends first
    std::uint32_t stay;
  };
  std::vector<Event> events;
  for (std::uint32_t number = 0; number < timeline.stays.size(); ++number) {
    const Timeline::Stay& stay = timeline.stays[number];
    events.push_back({std::uint64_t{stay.group} << 33U | std::uint64_t{stay.start} << 1U | 1U, number});
    events.push_back({std::uint64_t{stay.group} << 33U | std::uint64_t{stay.end} << 1U, number});
  }
  context.check();
  std::ranges::sort(events, {}, &Event::order);
  std::vector<TableStorage::Run> runs(timeline.stays.size());
  std::uint32_t under_way = 0;
  const Timeline::Stay* latest = nullptr;  // if the last event was its start
  for (const auto& [order, stay] : events) {
    const bool starts = (order & 1U) != 0;
    if (!starts && latest != nullptr && under_way > timeline.most)
      timeline.peaks.push_back({latest->group, latest->start});
    (starts ? runs[stay].first : runs[stay].end) = timeline.first + static_cast<std::uint32_t>(timeline.peaks.size());
    latest = starts ? &timeline.stays[stay] : nullptr;
    starts ? ++under_way : --under_way;
  }
  return runs;
}

}  // namespace

void add_timeline(Timeline timeline, const std::vector<TimedStay>& stays, std::uint32_t edges, TableStorage& table,
                  const Context& context) {
  if (stays.size() + table.limit_count > max_edges)
    throw Error("there are more intervals and labels than the limit of " + std::to_string(max_edges));
  timeline.first = table.limit_count;
  rank_times(stays, timeline, context);
  const std::vector<TableStorage::Run> own = find_peaks(timeline, context);
  Buffer<std::uint32_t> run_start(edges + 2, 0);
  for (std::uint32_t edge = 0; edge < edges; ++edge) run_start[edge + 2] = table.runs_of(edge).size();
  for (std::size_t stay = 0; stay < own.size(); ++stay)
    run_start[timeline.stays[stay].edge + 2] += own[stay].first < own[stay].end ? 1 : 0;
  std::partial_sum(run_start.begin(), run_start.end(), run_start.begin());
  Buffer<TableStorage::Run> runs(run_start.back());
  for (std::uint32_t edge = 0; edge < edges; ++edge) {
    for (const TableStorage::Run run : table.runs_of(edge)) runs[run_start[edge + 1]++] = run;
  }
  for (std::size_t stay = 0; stay < own.size(); ++stay) {
    if (own[stay].first < own[stay].end) runs[run_start[timeline.stays[stay].edge + 1]++] = own[stay];
  }
  table.run_start = std::move(run_start);
  table.runs = std::move(runs);
  table.limit_count += timeline.peaks.size();
  table.timelines.push_back(std::move(timeline));
}

void color_each_edge(const TableStorage& table, GraphStorage& graph, const Context& context) {
  const auto edges = static_cast<std::uint32_t>(table.entry_start.size() - 1);
  graph.color_start.resize(edges + 1);
  std::iota(graph.color_start.begin(), graph.color_start.end(), 0U);
  graph.color_labels.keys.reserve(edges);
  std::array<char, 16> digits{};
  for (std::uint32_t edge = graph.color_labels.size(); edge < edges; ++edge) {
    context.check_at(edge);
    const std::uint32_t position = table.positions.empty() ? edge : table.positions[edge];
    const std::string_view label(digits.data(), std::to_chars(digits.begin(), digits.end(), position + 1).ptr);
    graph.color_labels.push_back(label, inline_key(label));
  }
}

Instance finished_table(TableStorage table, const std::shared_ptr<GraphStorage>& graph, Buffer<Decimal> weights,
                        std::optional<int> round, const BuildTasks& tasks) {
  graph->edges.resize(table.entry_start.size() - 1);
  tasks.for_ranges(graph->color_labels.size(), [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
    for (std::size_t color = begin; color < end; ++color)
      std::fill(graph->edges.begin() + graph->color_start[color], graph->edges.begin() + graph->color_start[color + 1],
                Edge{{}, {}, static_cast<ColorId>(color)});
  });
  graph->table = std::make_unique<const TableStorage>(std::move(table));
  if (round && weights.empty()) weights.resize(graph->edges.size(), unit_weight);
  const auto storage = std::make_shared<InstanceStorage>(scale_weights(graph, weights, round, tasks));
  if ((storage->rounding || storage->decimals < 0) && !round) graph->exact_weights = std::move(weights);
  return Instance(storage);
}

}  // namespace rainbow
