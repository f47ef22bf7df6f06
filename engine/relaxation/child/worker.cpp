#include "relaxation/child/worker.hpp"

#include <algorithm>
#include <limits>

#include "relaxation/child/blas_memory.hpp"
#include "relaxation/child/request.hpp"

namespace rainbow {
namespace {

// The shared numbers are these, and then for each climber its own and its point.
enum WorkSlot : std::uint8_t { moments_slot, iterations_slot, work_slots };
enum ClimberSlot : std::uint8_t { bound_slot, solved_slot, value_slot, accuracy_slot, climber_slots };

// The parent reads a bound while the child may write it. Zero is no bound yet, since weights are positive.
double load_shared(const double& slot) {
  double number = 0;
  __atomic_load(&slot, &number, __ATOMIC_RELAXED);
  return number;
}

void store_shared(double& slot, double number) { __atomic_store(&slot, &number, __ATOMIC_RELAXED); }

class SharedListener final : public ClimbListener {
 public:
  SharedListener(std::span<const Climber> climbers, std::span<double> numbers)
      : climbers_(climbers), numbers_(numbers) {
    for (const Climber& climber : climbers) starts_.push_back(starts_.back() + climber_slots + climber.packing.size());
  }

  [[nodiscard]] std::span<double> slots_of(const Climber& climber) const {
    return numbers_.subspan(starts_[&climber - climbers_.data()]);
  }

  void take_bound(const Climber& climber, double bound) override {
    double& slot = slots_of(climber)[bound_slot];
    if (bound < (slot > 0 ? slot : std::numeric_limits<double>::infinity())) store_shared(slot, bound);
  }

  void count(Counter counter, std::uint64_t amount) override {
    numbers_[counter == Counter::moments ? moments_slot : iterations_slot] += static_cast<double>(amount);
  }

 private:
  std::span<const Climber> climbers_;
  std::span<double> numbers_;
  std::vector<std::size_t> starts_{work_slots};
};

void climb_as_requested(std::string_view request, std::span<double> numbers) {
  auto plan = take_value<LadderPlan>(request);
  std::vector<Climber> climbers;
  while (!request.empty()) {
    const auto row_end = take_value<std::uint32_t>(request);
    const std::vector<Item> items = take_list<Item>(request);
    const std::vector<std::uint32_t> entries = take_list<std::uint32_t>(request);
    climbers.push_back({{row_end, {items.begin(), items.end()}, !entries.empty(), {entries.begin(), entries.end()}},
                        take_list<std::uint32_t>(request)});
  }
  const SharedLibrary csdp = load_with_blas("libsdp.so.0", "libsdp0", plan.threads);
  const Lapack lapack(csdp);
  Team team(plan.threads);
  SharedListener listener(climbers, numbers);
  climb(climbers, plan, {csdp, lapack, team}, listener);
  for (const Climber& climber : climbers) {
    const std::span<double> slots = listener.slots_of(climber);
    slots[solved_slot] = climber.solved ? 1 : 0;
    slots[value_slot] = climber.value;
    slots[accuracy_slot] = climber.accuracy;
    std::ranges::copy(climber.point, &slots[climber_slots]);
  }
}

}  // namespace

void serve_as_worker(int argc, const char* const* argv) { serve_parent(argc, argv, climb_as_requested); }

void climb_in_child(std::span<Climber> climbers, const LadderPlan& plan, const std::string& worker,
                    const Context& context, const std::function<void()>& on_bounds) {
  ChildTask task{"the semidefinite solver", climb_as_requested, {}, work_slots, worker};
  append_value(task.request, plan);
  std::vector<std::pair<Climber*, std::size_t>> open;  // with the start of its slots
  for (Climber& climber : climbers) {
    if (climber.solved) continue;
    open.emplace_back(&climber, task.count);
    task.count += climber_slots + climber.packing.size();
    append_value(task.request, climber.packing.row_end);
    append_list(task.request, std::vector(climber.packing.items.begin(), climber.packing.items.end()));
    append_list(task.request, std::vector(climber.packing.entries.begin(), climber.packing.entries.end()));
    append_list(task.request, climber.matching);
  }
  if (open.empty()) return;
  task.watch = [&](std::span<const double> numbers) {
    bool improved = false;
    for (const auto& [climber, start] : open) {
      const double bound = load_shared(numbers[start + bound_slot]);
      if (!(bound > 0 && bound < climber->bound)) continue;
      climber->bound = bound;
      improved = true;
    }
    if (improved) on_bounds();
  };
  const std::vector<double> numbers = run_in_child(task, context);
  context.tally().add(Counter::moments, static_cast<std::uint64_t>(numbers[moments_slot]));
  context.tally().add(Counter::sdp_iterations, static_cast<std::uint64_t>(numbers[iterations_slot]));
  for (const auto& [climber, start] : open) {
    const std::span<const double> slots = std::span(numbers).subspan(start, climber_slots + climber->packing.size());
    climber->solved = slots[solved_slot] != 0;
    climber->value = slots[value_slot];
    climber->accuracy = slots[accuracy_slot];
    climber->point.assign(slots.begin() + climber_slots, slots.end());
  }
}

}  // namespace rainbow
