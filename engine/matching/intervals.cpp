#include "matching/intervals.hpp"

#include <algorithm>
#include <numeric>

#include "core/table_storage.hpp"
#include "matching/problem_model.hpp"
#include "model/tuning.hpp"
#include "special/flow/intervals.hpp"

namespace rainbow {
namespace {

// Each edge must lie in one run at most, or the groups would share it.
bool is_one_line(const TableStorage& table, std::uint32_t edges) {
  for (std::uint32_t edge = 0; edge < edges; ++edge) {
    if (table.runs_of(edge).size() > 1) return false;
  }
  return table.timelines.size() == 1;
}

// The best edges under the intervals alone, with the limits that bind them. The groups follow each other on one line.
IntervalChoice best_on_the_line(const Instance& instance, const Problem& problem, const Context& context) {
  const TableStorage& table = *table_of(instance);
  const Timeline& timeline = table.timelines[0];
  std::vector<Interval> intervals;
  ItemList edges;
  ItemList free;
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    const Weight weight = (problem.minimize ? -1 : 1) * instance.weights()[edge];
    const auto fixed = problem.fixed.find(EdgeId{edge});
    if (weight <= 0 || (fixed != problem.fixed.end() && !fixed->second)) continue;
    (table.runs_of(edge).empty() ? free : edges).push_back(edge);
    for (const auto [first, end] : table.runs_of(edge))
      intervals.push_back({first - timeline.first, end - timeline.first, weight});
  }
  IntervalChoice choice =
      heaviest_intervals(intervals, static_cast<std::uint32_t>(timeline.peaks.size()), timeline.most, context);
  for (std::uint32_t& item : choice.chosen) item = edges[item];
  for (std::uint32_t& moment : choice.binding) moment += timeline.first;
  choice.chosen.insert(choice.chosen.end(), free.begin(), free.end());
  return choice;
}

// By limit, from the first of a moment: how many of the edges it has too many.
std::vector<std::int64_t> excess_at_moments(const TableStorage& table, const ItemList& edges) {
  std::vector<std::int64_t> excess(table.limit_count - table.labeled_limits + 1);
  for (const std::uint32_t edge : edges) {
    for (const auto [first, end] : table.runs_of(edge))
      ++excess[first - table.labeled_limits], --excess[end - table.labeled_limits];
  }
  std::partial_sum(excess.begin(), excess.end(), excess.begin());
  excess.pop_back();
  for (std::uint32_t at = 0; at < excess.size(); ++at) excess[at] -= table.timeline_of(table.labeled_limits + at).most;
  return excess;
}

// The middle of each stretch at which the excess peaks.
ItemList overfull_moments(const TableStorage& table, const ItemList& edges) {
  const std::vector<std::int64_t> excess = excess_at_moments(table, edges);
  ItemList moments;
  for (std::size_t first = 0, end = 0; first < excess.size(); first = end) {
    while (end < excess.size() && excess[end] == excess[first]) ++end;
    const bool is_peak =
        (first == 0 || excess[first - 1] < excess[first]) && (end == excess.size() || excess[end] < excess[first]);
    if (excess[first] > 0 && is_peak)
      moments.push_back(static_cast<std::uint32_t>(table.labeled_limits + (first + end) / 2));
  }
  return moments;
}

// Keeps the heaviest of the edges that fit beside each other.
ItemList part_that_fits(const TableStorage& table, const Model& model, ItemList edges, const Context& context) {
  std::ranges::stable_sort(edges, std::greater(), [&](std::uint32_t edge) { return model.weight(edge); });
  RowRoom room(model);
  std::vector<std::int64_t> excess = excess_at_moments(table, {});
  const auto at = [&](std::uint32_t limit) { return excess.begin() + (limit - table.labeled_limits); };
  std::erase_if(edges, [&](std::uint32_t edge) {
    const auto has_room = [&](TableStorage::Run run) { return *std::max_element(at(run.first), at(run.end)) < 0; };
    if (context.exhausted() || !std::ranges::all_of(table.runs_of(edge), has_room) || !room.take_if_fits(edge))
      return true;
    for (const auto [first, end] : table.runs_of(edge))
      std::for_each(at(first), at(end), [](std::int64_t& own) { ++own; });
    return false;
  });
  return edges;
}

void solve_moment_by_moment(ModelOutcome& result, const Instance& instance, const Problem& problem, SizeWanted size,
                            Techniques techniques, const Context& context) {
  techniques.reports = false;
  const TableStorage& table = *table_of(instance);
  Outcome& best = result.outcome;
  const bool has_size = size.exactly || size.greatest;
  ItemList moments;
  const Model without_moments = model_of(instance, problem, context, &moments);
  const auto use = [&](const ItemList& edges, Weight bound) {
    const bool fits = overfull_moments(table, edges).empty() && is_solution(without_moments, edges);
    if (!has_size) best.offer(without_moments, fits ? edges : part_that_fits(table, without_moments, edges, context));
    if (!size.greatest) best.tighten(bound);
    if (best.found()) context.report({best.value, best.bound});
  };
  if (is_one_line(table, instance.edge_count())) {
    IntervalChoice choice = best_on_the_line(instance, problem, context);
    use(choice.chosen, total_weight(without_moments, choice.chosen));
    moments = std::move(choice.binding);
  }
  while (!best.found() || best.value < best.bound) {
    ModelOutcome relaxed = solve_model(model_of(instance, problem, context, &moments), size, techniques, context);
    const ItemList more = overfull_moments(table, relaxed.outcome.items);
    const bool is_settled = relaxed.infeasible || (relaxed.outcome.settled() && !relaxed.size_bound);
    if (more.empty() && (is_settled || (has_size && relaxed.outcome.found()))) return void(result = std::move(relaxed));
    use(relaxed.outcome.items, relaxed.outcome.bound);
    if (!is_settled) return;
    moments.insert(moments.end(), more.begin(), more.end());
    std::ranges::sort(moments);
  }
}

}  // namespace

bool suits_intervals(const Instance& instance, const Problem& problem, const Techniques& techniques) {
  const TableStorage* const table = table_of(instance);
  if (table == nullptr || table->runs.empty()) return false;
  if (table->entry_count() > tuning::most_listed_entries + tuning::most_listed_entries_an_item * instance.edge_count())
    return true;
  return techniques.flow && table->labeled_limits == 0 && !problem.fixes_size() &&
         !problem.has_lower_limits(instance) && is_one_line(*table, instance.edge_count());
}

ModelOutcome solve_intervals(const Instance& instance, const Problem& problem, SizeWanted size,
                             const Techniques& techniques, const Context& context) {
  ModelOutcome result;
  if (!problem.fixes_size() && !problem.has_lower_limits(instance)) result.outcome.value = 0;
  context.attempt([&] { solve_moment_by_moment(result, instance, problem, size, techniques, context); });
  return result;
}

}  // namespace rainbow
