#include "deletion/hitting/hitting_set.hpp"

#include <algorithm>

#include "deletion/hitting/part_search.hpp"
#include "model/locality.hpp"

namespace rainbow {

// It has a packing until its search begins, and a result once that has ended.
struct HittingSetSearch::Part {
  ColorList colors;  // of the whole, by the part's own numbers
  std::uint32_t items = 0;
  Packing packing;
  std::unique_ptr<PartSearch> search = nullptr;
  std::optional<Deletion> result = std::nullopt;
  Work credit = 0;

  [[nodiscard]] std::uint32_t size() const {
    return search ? search->standing().size() : static_cast<std::uint32_t>(colors.size());
  }
  [[nodiscard]] std::uint32_t lower_bound() const { return search ? search->standing().lower_bound() : 0; }

  [[nodiscard]] Deletion so_far(bool with_obstructions) const {
    if (!search) return result.value_or(Deletion{colors, 0});
    Deletion deletion{{}, lower_bound()};
    for (std::uint32_t color = 0; color < colors.size(); ++color) {
      if (search->standing().deleted()[color] != 0) deletion.colors.push_back(colors[color]);
    }
    for (std::uint32_t set = 0; with_obstructions && set < search->obstructions().size(); ++set) {
      ColorList& listed = deletion.obstructions.emplace_back();
      for (const std::uint32_t color : search->obstructions()[set]) listed.push_back(colors[color]);
      std::ranges::sort(listed);
    }
    return deletion;
  }
};

namespace {

constexpr Work early_try_an_item = 10 * microsecond;  // This much settles a tiny part.
constexpr std::uint32_t items_in_cache = 20'000;      // more are put in an order that keeps neighbors close in memory
constexpr Work least_step = 200;                      // what a step costs that counts no work

void add_part(Deletion& whole, const Deletion& part) {
  whole.colors.insert(whole.colors.end(), part.colors.begin(), part.colors.end());
  whole.lower_bound += part.lower_bound;
  whole.obstructions.insert(whole.obstructions.end(), part.obstructions.begin(), part.obstructions.end());
}

// Smallest first. Origins are items of `packing`.
std::vector<Packing> independent_parts(const Packing& packing, const TargetClass& target, Effort effort,
                                       const Context& context) {
  std::vector<Packing> parts;
  Packing core = subpacking(
      packing, effort == Effort::plain ? all_items(packing) : target.relevant_items(packing, context), context);
  if (core.size() == 0) return parts;
  const bool splits = effort != Effort::plain && target.locality() != Locality::whole;
  const std::vector<ItemList> components = splits ? components_of(core, context) : std::vector<ItemList>();
  if (components.size() <= 1) {
    parts.push_back(std::move(core));
    return parts;
  }
  for (const ItemList& items : components) {
    context.check_at(parts.size());
    for (Item& item : parts.emplace_back(subpacking(core, items, context)).items)
      item.origin = core[item.origin].origin;
  }
  std::ranges::stable_sort(parts, {}, &Packing::size);
  return parts;
}

}  // namespace

HittingSetSearch::HittingSetSearch(const Packing& packing, const TargetClass& target, const DeletionGoal& goal,
                                   const Context& context)
    : target_(target), goal_(goal), context_(context) {
  std::vector<std::uint32_t> color_of;
  std::vector<std::uint32_t> starts;
  number_colors(packing, color_of, starts);
  const bool reorders = packing.size() > items_in_cache;
  const Packing ordered =
      reorders ? packing_of(in_breadth_first_order(model_of(packing), context), packing.wide) : Packing();
  for (Packing& part : independent_parts(reorders ? ordered : packing, target, goal.effort, context)) {
    ColorList colors;
    for (const Item& item : part.items) {
      const std::uint32_t color = color_of[reorders ? ordered[item.origin].origin : item.origin];
      if (colors.empty() || colors.back() != color) colors.push_back(color);
    }
    open_.push_back({std::move(colors), part.size(), std::move(part)});
  }
}

HittingSetSearch::~HittingSetSearch() = default;

std::uint32_t HittingSetSearch::size() const {
  auto size = static_cast<std::uint32_t>(retired_.colors.size());
  for (const Part& part : open_) size += part.size();
  return size;
}

std::uint32_t HittingSetSearch::lower_bound() const {
  std::uint32_t bound = retired_.lower_bound;
  for (const Part& part : open_) bound += part.lower_bound();
  return bound;
}

bool HittingSetSearch::ended() const {
  return open_.empty() || (goal_.at_most && (size() <= *goal_.at_most || lower_bound() > *goal_.at_most)) ||
         context_.exhausted();
}

Deletion HittingSetSearch::deletion() const {
  Deletion whole = retired_;
  for (const Part& part : open_) add_part(whole, part.so_far(goal_.list_obstructions));
  std::ranges::sort(whole.colors);
  return whole;
}

// Spends the part's credit.
Work HittingSetSearch::advance(Part& part) {
  context_.check();
  if (!part.search) part.search = std::make_unique<PartSearch>(std::move(part.packing), target_, goal_, context_);
  // The last part need only say whether it fits into what the others leave.
  if (goal_.at_most && open_.size() == 1 && retired_.colors.size() <= *goal_.at_most)
    part.search->standing().ask_only(*goal_.at_most - static_cast<std::uint32_t>(retired_.colors.size()));
  const Work before = part.credit;
  while (part.credit > 0 && !part.search->ended()) part.credit -= std::max(least_step, part.search->advance());
  if (part.search->ended()) {
    part.result = part.so_far(goal_.list_obstructions);
    part.search.reset();
  }
  return before - part.credit;
}

Work HittingSetSearch::advance(Work effort) {
  double items = 0;
  for (const Part& part : open_) items += part.items;
  std::atomic<Work> spent = 0;
  context_.attempt([&] {
    context_.for_each(open_.size(), [&](std::size_t i) {
      Part& part = open_[i];
      const auto share = static_cast<Work>(static_cast<double>(effort) * part.items / items);
      const Work early_try = early_tries_.allowance(std::min(early_try_an_item * part.items, effort));
      part.credit += std::max({Work{1}, share, early_try});
      const Work work = advance(part);
      early_tries_.record(std::min(work, early_try), part.result.has_value());
      spent += work;
    });
  });
  for (const Part& part : open_) {
    if (part.result) add_part(retired_, *part.result);
  }
  std::erase_if(open_, [](const Part& part) { return part.result.has_value(); });
  return spent;
}

Deletion delete_by_hitting_set(const Instance& instance, const TargetClass& target, const DeletionGoal& goal,
                               const Context& context) {
  Deletion deletion = every_color(instance);
  context.attempt([&] {
    HittingSetSearch search(packing_of(instance, context), target, goal, context);
    for (Work spent = 0; !search.ended();) {
      spent += search.advance(slice_after(spent, context));
      if (goal.effort != Effort::quick) context.report({search.size(), search.lower_bound()});
    }
    deletion = search.deletion();
  });
  return deletion;
}

}  // namespace rainbow
