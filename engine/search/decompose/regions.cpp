#include "search/decompose/regions.hpp"

#include <algorithm>
#include <cassert>
#include <optional>
#include <span>

#include "core/floor_divide.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

class Regions {
 public:
  Regions(const Model& model, std::span<const double> duals, std::span<const double> values)
      : model_(model),
        fineness_(std::max<Weight>(1, finest_weight / std::max<Weight>(1, heaviest_weight(model)))),
        duals_(model.row_end),
        states_(model.row_end, State::charged),
        chosen_(model.size()) {
    for (std::uint32_t item = 0; item < model.size(); ++item) {
      chosen_[item] = values[item] >= 1 - lp_noise;
      if (values[item] <= lp_noise || chosen_[item]) continue;
      for (const std::uint32_t row : model.rows(item)) states_[row] = State::newly_kept;
    }
    const RowRoom room = room_beside_chosen();
    for (std::uint32_t row = 1; row < model.row_end; ++row) {
      const auto [min, max] = model.range(row);
      const bool at_its_limit = duals[row] > 0 ? room.load(row) == max : room.load(row) == min && min > 0;
      if (states_[row] == State::charged && at_its_limit)
        duals_[row] = static_cast<Weight>(std::clamp(duals[row] * static_cast<double>(fineness_), -0x1p62, 0x1p62));
    }
    keep_violated_rows();
  }

  // The regions with a newly kept row, as one model. Nothing if any region has more than `most_items`.
  std::optional<Model> changed_regions(double most_items, const Context& context) {
    const std::optional<Model> relaxed = relax(context);
    if (!relaxed) return std::nullopt;
    const auto is_new = [&](std::uint32_t row) { return states_[relaxed->row_origin(row)] == State::newly_kept; };
    ItemList items;
    for (const ItemList& region : components_of(*relaxed, context)) {
      if (static_cast<double>(region.size()) > most_items) return std::nullopt;
      const bool changed =
          std::ranges::any_of(region, [&](std::uint32_t at) { return std::ranges::any_of(relaxed->rows(at), is_new); });
      context.tally().add(Counter::regions, changed ? 1 : 0);
      for (const std::uint32_t at : region) {
        if (changed) items.push_back(at);
        if (changed) chosen_[relaxed->origin(at)] = false;
        settled_total_ += chosen_[relaxed->origin(at)] ? relaxed->weight(at) : 0;
      }
    }
    std::ranges::replace(states_, State::newly_kept, State::kept);
    Model changed = submodel(*relaxed, items, context);
    refer_to_origins_of(*relaxed, changed);
    return weights_fit(changed) ? std::optional(std::move(changed)) : std::nullopt;
  }

  // Takes a bound for changed_regions().
  [[nodiscard]] Weight bound_with(Weight changed) const {
    return static_cast<Weight>(
        std::clamp<__int128_t>(floor_divide(settled_total_ + changed, fineness_), no_solution, max_total_weight));
  }

  // As much of the chosen items and `more` as fits, and then whatever else gains and fits.
  [[nodiscard]] ItemList solution_with(const ItemList& more) const {
    std::vector<bool> wanted = chosen_;
    for (const std::uint32_t item : more) wanted[item] = true;
    RowRoom room(model_);
    ItemList items;
    for (const bool first : {true, false}) {
      for (std::uint32_t item = 0; item < model_.size(); ++item) {
        if (wanted[item] == first && (first || model_.weight(item) > 0) && room.take_if_fits(item))
          items.push_back(item);
      }
    }
    return items;
  }

  // Takes the optimum of changed_regions(). Says whether a row is newly kept.
  bool record(const ItemList& optimum) {
    for (const std::uint32_t item : optimum) chosen_[item] = true;
    return keep_violated_rows();
  }

 private:
  enum class State : std::uint8_t { charged, newly_kept, kept };

  // The descent leaves values this far from 0 and 1 where the LP has none.
  static constexpr double lp_noise = 0.1;
  // Duals are whole numbers here, so small weights are multiplied until the heaviest is about this.
  static constexpr Weight finest_weight = 1 << 14;

  [[nodiscard]] RowRoom room_beside_chosen() const {
    RowRoom room(model_);
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      if (chosen_[item]) room.take(item);
    }
    return room;
  }

  bool keep_violated_rows() {
    const RowRoom room = room_beside_chosen();
    bool any = false;
    for (std::uint32_t row = 1; row < model_.row_end; ++row) {
      const auto [min, max] = model_.range(row);
      const bool is_met =
          (duals_[row] > 0 ? max : min) <= room.load(row) && room.load(row) <= (duals_[row] < 0 ? min : max);
      if (states_[row] != State::charged || is_met) continue;
      states_[row] = State::newly_kept;
      duals_[row] = 0;
      any = true;
    }
    return any;
  }

  // The items that the kept rows have to decide on, with only those rows. It settles the others. Nothing if a weight
  // grows too large.
  std::optional<Model> relax(const Context& context) {
    settled_total_ = 0;
    for (std::uint32_t row = 1; row < model_.row_end; ++row)
      settled_total_ += __int128_t{duals_[row]} * (duals_[row] > 0 ? model_.range(row).max : model_.range(row).min);
    ItemList items;
    std::vector<Weight> weights;
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      __int128_t weight = __int128_t{model_.weight(item)} * fineness_;
      bool in_kept_row = false;
      bool needed = false;
      for (const std::uint32_t row : model_.rows(item)) {
        weight -= duals_[row];
        in_kept_row |= states_[row] != State::charged;
        needed |= states_[row] != State::charged && model_.range(row).min > 0;
      }
      if (!in_kept_row) {
        chosen_[item] = weight > 0 || (weight == 0 && chosen_[item]);
        settled_total_ += std::max<__int128_t>(weight, 0);
      } else if (weight > 0 || needed) {
        if (weight > max_total_weight || -weight > max_total_weight) return std::nullopt;
        items.push_back(item);
        weights.push_back(static_cast<Weight>(weight));
      } else {
        chosen_[item] = false;
      }
    }
    Model relaxed = submodel(model_, items, context, [&](std::uint32_t row) {
      return states_[row] == State::charged ? any_number : model_.range(row);
    });
    for (std::uint32_t item = 0; item < relaxed.size(); ++item) relaxed.set_weight(item, weights[item]);
    return relaxed;
  }

  const Model& model_;
  Weight fineness_;
  std::vector<Weight> duals_;  // by row, times the fineness; zero unless it is charged
  std::vector<State> states_;
  std::vector<bool> chosen_;      // by item
  __int128_t settled_total_ = 0;  // the bound, but for the changed regions
};

}  // namespace

Steps solve_by_regions(const Model& model, std::vector<double> duals, std::vector<double> values, double greatest_share,
                       Techniques techniques, const Context& context, Outcome& best) {
  constexpr Work round_work_an_item = 60;
  Regions regions(model, duals, values);
  techniques.offsets = false;  // Reduced weights have no offset but by chance.
  const Work round_work = round_work_an_item * model.size();
  for (bool grown = true; grown;) {
    std::optional<Model> changed = regions.changed_regions(greatest_share * model.size(), context);
    if (!changed) co_return;
    Search search(std::move(*changed), techniques, context);
    do {
      Work work = 0;
      while (!search.ended() && work < std::max(shortest_slice, round_work)) work += search.advance();
      if (search.best().settled() && !search.best().found()) co_return best.tighten(best.to_beat());
      best.offer(model, regions.solution_with(search.chosen_origins()));
      best.tighten(regions.bound_with(search.best().bound));
      co_yield work + round_work;
    } while (!search.ended());
    assert(search.best().settled());
    grown = regions.record(search.chosen_origins());
  }
}

}  // namespace rainbow
