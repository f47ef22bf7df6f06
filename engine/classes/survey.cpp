// The structure of an instance and its membership of every class, the cheap questions first.
#include <algorithm>

#include "core/tally.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {
namespace {

void survey_perfect(const Instance& instance, Limits limits, Survey& found) {
  // Every other class lies within this one.
  if (std::ranges::any_of(found.obstructions, [](const auto& entry) { return !entry.second; })) {
    found.obstructions.emplace(GraphClass::perfect, std::nullopt);
    return;
  }
  const bool by_default = !limits.seconds;
  if (by_default) limits.seconds = default_perfect_seconds;
  try {
    found.obstructions.emplace(GraphClass::perfect, find_obstruction(instance, GraphClass::perfect, {}, limits));
  } catch (const Stopped&) {
    if (!by_default || (limits.cancel != nullptr && *limits.cancel)) throw;
  }
}

}  // namespace

Survey survey(const Instance& instance, const Limits& limits) {
  const Stopwatch stopwatch;
  const auto left = [&] {
    Limits rest = limits;
    if (rest.seconds && *rest.seconds > 0) rest.seconds = std::max(*rest.seconds - stopwatch.seconds(), 0.0);
    return rest;
  };
  Survey found;
  try {
    found.structure = inspect(instance, left());
    if (!has_conflict_graph(instance)) return found;
    for (const GraphClass graph_class : graph_classes()) {
      if (graph_class != GraphClass::perfect)
        found.obstructions.emplace(graph_class, find_obstruction(instance, graph_class, {}, left()));
    }
    survey_perfect(instance, left(), found);
  } catch (const Stopped&) {
    found.status = Status::limit;
  } catch (const std::bad_alloc&) {
    found.status = Status::limit;
    found.out_of_memory = true;
  }
  return found;
}

}  // namespace rainbow
