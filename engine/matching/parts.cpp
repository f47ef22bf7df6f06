#include "matching/parts.hpp"

#include <numeric>

#include "matching/greedy.hpp"
#include "matching/reduction.hpp"

namespace rainbow {
namespace {

// Reducing, splitting and the greedy matchings.
constexpr Work preparation_work_an_item = 250;
// A first turn is about enough for a first LP bound.
constexpr Work first_turn = 100 * microsecond;
constexpr Work first_turn_an_item = 3 * microsecond;
// Starting the threads costs more than solving so many items.
constexpr std::size_t items_worth_threads = 256;

struct Part {
  ItemList items;  // positions in the kernel
  Packing packing;
  Weight unit = 1;  // the weight that counts as 1 in `packing` and `best`
  Outcome best;
  Steps steps;
  Work credit = 0;

  [[nodiscard]] bool open() const { return !best.settled(); }
  [[nodiscard]] Weight gap() const { return (best.bound - (best.found() ? best.value : best.floor)) * unit; }
};

class Parts {
 public:
  Parts(const Reduction& reduction, const PartSolver& solve, const Context& context)
      : kernel_(reduction.kernel()), solve_(solve), context_(context), value_(reduction.offset()), bound_(value_) {
    std::vector<ItemList> components =
        kernel_.exact_size ? std::vector<ItemList>(1, all_items(kernel_)) : components_of(kernel_, context);
    if (components.empty()) return;
    std::swap(*std::ranges::max_element(components, {}, &ItemList::size), components.back());
    parts_.resize(components.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      parts_[i].items = std::move(components[i]);
      open_.push_back(&parts_[i]);
    }
    for_each(open_, [&](Part& part) { prepare(part); });
    for (const Part& part : parts_) count(part, 1);
  }

  [[nodiscard]] bool any_open() const { return !open_.empty(); }
  // A part has no matching that would be of use, and so neither has the whole.
  [[nodiscard]] bool hopeless() const { return hopeless_ > 0; }
  // Both with the reduction's offset.
  [[nodiscard]] Weight value() const { return lacking_ > 0 ? no_matching : value_; }
  [[nodiscard]] Weight bound() const { return bound_; }

  [[nodiscard]] ItemList matching() const {
    ItemList items;
    for (const Part& part : parts_) {
      for (const std::uint32_t item : part.best.items) items.push_back(part.items[item]);
    }
    return items;
  }

  // Spends about `work` on the parts.
  Work advance(Work work, const Outcome& whole) {
    return started_ < parts_.size() ? give_first_turns(work, whole) : share_out(work, whole);
  }

 private:
  // The largest part comes last and alone, since it does better once the others have told what it must reach.
  Work give_first_turns(Work work, const Outcome& whole) {
    std::size_t end = started_ + 1;
    for (Work left = work * context_.threads(); end + 1 < parts_.size() && left > 0; ++end)
      left -= first_turn_an_item * parts_[end].packing.size();
    const Work spent = give_turns(std::span(open_).subspan(started_, end - started_), work, whole);
    while (started_ < parts_.size() && !(parts_[started_].open() && parts_[started_].credit > 0)) ++started_;
    return spent;
  }

  // Half of the work goes by the share of the gap. The other half goes evenly, so that no part starves.
  Work share_out(Work work, const Outcome& whole) {
    std::erase_if(open_, [](const Part* part) { return !part->open(); });
    double gap = 0;
    for (const Part* part : open_) gap += static_cast<double>(part->gap());
    for (Part* part : open_) {
      const double share = (static_cast<double>(part->gap()) / gap + 1 / static_cast<double>(open_.size())) / 2;
      part->credit = part->credit + 1 + static_cast<Work>(share * static_cast<double>(work));
    }
    return give_turns(open_, work, whole);
  }

  template <class Body>
  void for_each(std::span<Part* const> parts, const Body& body) const {
    std::size_t items = 0;
    std::size_t largest = 0;
    for (const Part* part : parts) {
      items += part->items.size();
      largest = std::max(largest, part->items.size());
    }
    if (items - largest > items_worth_threads)
      return context_.for_each(parts.size(), [&](std::size_t i) { body(*parts[i]); });
    for (Part* part : parts) body(*part);
  }

  void prepare(Part& part) const {
    part.packing = subpacking(kernel_, part.items, context_);
    part.packing.exact_size = kernel_.exact_size;
    if (kernel_.bounded()) drop_unit_capacities(part.packing);
    part.unit = 0;
    for (Item& item : part.packing.items) {
      item.origin = kernel_[item.origin].origin;
      if (part.unit != 1) part.unit = std::gcd(part.unit, item.weight);
    }
    part.unit = std::max<Weight>(part.unit, 1);
    if (part.unit > 1) {
      for (Item& item : part.packing.items) item.weight /= part.unit;
    }
    part.best = quick_outcome(part.packing);
    part.credit = first_turn + first_turn_an_item * part.packing.size();
    if (part.open()) part.steps = solve_(part.packing, part.best);
  }

  void count(const Part& part, int sign) {
    if (part.best.found()) {
      value_ += sign * part.best.value * part.unit;
    } else {
      lacking_ += sign;
      if (!part.open()) return void(hopeless_ += sign);
    }
    bound_ += sign * part.best.bound * part.unit;
  }

  // Each part spends its credit, but not much more than `most`.
  Work give_turns(std::span<Part* const> parts, Work most, const Outcome& whole) {
    // A part must make up what the others' bounds leave of the weight to beat, and cannot exceed what their matchings
    // leave of the bound.
    const Weight spare = bound_ - whole.to_beat();
    const Weight missing = whole.bound - value_;
    const bool all_found = lacking_ == 0;
    Work work = 0;
    for (Part* part : parts) {
      count(*part, -1);
      part->best.raise_floor(part->best.bound - (std::max<Weight>(spare, 0) + part->unit - 1) / part->unit);
      if (all_found) part->best.tighten(part->best.value + missing / part->unit);
      work += part->credit;
    }
    for_each(parts, [&](Part& part) {
      const Work kept = std::max<Work>(0, part.credit - most);
      while (part.credit > kept && part.open() && !part.steps.ended()) part.credit -= part.steps.advance(context_);
      if (!part.open()) part.steps = {};
    });
    for (const Part* part : parts) {
      count(*part, 1);
      work -= part->credit;
    }
    return work;
  }

  const Packing& kernel_;
  const PartSolver& solve_;
  const Context& context_;
  std::vector<Part> parts_;
  std::vector<Part*> open_;  // the largest last; may hold some that have been settled since
  std::size_t started_ = 0;  // so many have had their whole first turn
  Weight value_;             // of the parts that have a matching
  Weight bound_;
  int lacking_ = 0;
  int hopeless_ = 0;
};

}  // namespace

Steps solve_in_parts(const Packing& packing, bool reduce, PartSolver solve, const Context& context, Outcome& best) {
  const Reduction reduction(packing, ReductionRules::all_if(reduce), context);
  if (reduction.impossible()) co_return best.tighten(best.to_beat());
  Parts parts(reduction, solve, context);
  Work spent = 0;
  const Work preparation = preparation_work_an_item * packing.size();
  // Putting a better matching together is a pass over the whole packing, so a slice must be worth more than that.
  for (Work work = preparation;; work = parts.advance(std::max(preparation, slice_after(spent, context)), best)) {
    if (parts.hopeless()) co_return best.tighten(best.to_beat());
    if (parts.value() > best.value) best.offer(packing, reduction.lift(parts.matching()));
    best.tighten(parts.bound());
    spent += work;
    co_yield work;
    if (!parts.any_open()) break;
  }
}

}  // namespace rainbow
