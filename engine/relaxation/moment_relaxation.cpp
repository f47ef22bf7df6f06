#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "relaxation/csdp_solver.hpp"
#include "relaxation/relaxations.hpp"

namespace rainbow {
namespace {

// Half of what the process may have, and at most 4 GiB: past that, a solve would take hours.
double memory_for_a_program(const Budget& budget) {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return std::min({bytes / 2, static_cast<double>(budget.memory_limit().value_or(~0ULL)) / 2, 0x1p32});
}

}  // namespace

MomentRelaxation::MomentRelaxation(const Packing& packing, const Hierarchy& hierarchy, const Budget& budget)
    : item_count_(packing.size()), hierarchy_(hierarchy), budget_(budget), bytes_(memory_for_a_program(budget)) {
  for (const ItemList& items :
       hierarchy.literal ? std::vector<ItemList>{all_items(packing)} : components_of(packing, budget)) {
    budget.check();
    if (!items.empty()) components_.push_back(subpacking(packing, items, budget));
  }
}

bool MomentRelaxation::fits(unsigned level) const {
  return std::ranges::all_of(components_, [&](const Packing& component) {
    return moment_program_fits(component, {hierarchy_.kind, level, hierarchy_.literal}, bytes_, budget_);
  });
}

void MomentRelaxation::require_fit() const {
  if (fits()) return;
  unsigned highest = 0;
  while (highest + 1 < hierarchy_.level && fits(highest + 1)) ++highest;
  throw Error(fmt::format("{} level {} needs more than the {:.2g} GiB that one program may take; {}",
                          name(hierarchy_.kind), hierarchy_.level, bytes_ / 0x1p30,
                          highest > 0 ? fmt::format("the highest level that fits is {}", highest)
                                      : "no level fits, but --relaxation clique and lp do"));
}

std::vector<MomentProgram> MomentRelaxation::programs() const {
  std::vector<MomentProgram> all;
  for (const Packing& component : components_) {
    all.push_back(moment_program(component, hierarchy_, budget_));
    budget_.tally().add(Counter::moments, all.back().objective.size());
  }
  return all;
}

Fractional MomentRelaxation::solve(const std::string& worker) const {
  const std::vector<MomentSolution> solutions = solve_moment_programs(programs(), worker, budget_);
  Fractional sum{0, 0, std::vector<double>(item_count_)};
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    sum.value += solutions[i].value;
    sum.accuracy += solutions[i].accuracy;
    for (std::uint32_t item = 0; item < components_[i].size(); ++item)
      sum.point[components_[i][item].origin] = solutions[i].moments[item];
  }
  return sum;
}

}  // namespace rainbow
