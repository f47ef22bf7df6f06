#include "matching/capacitated/hot_rows.hpp"

#include "core/floor_divide.hpp"
#include "matching/search/search.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

class HotRows {
 public:
  // Keeps every weight less its prices within 64 bits.
  static constexpr Weight greatest_amount = Weight{1} << 59;

  HotRows(const Packing& packing, std::span<const double> duals, std::span<const double> values)
      : packing_(packing),
        fineness_(std::max<Weight>(1, finest_weight / std::max<Weight>(1, heaviest_weight(packing)))),
        prices_(packing.row_end),
        heat_(packing.row_end, Heat::calm),
        chosen_(packing.size()) {
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      chosen_[item] = values[item] >= 1 - lp_noise;
      if (values[item] <= lp_noise || chosen_[item]) continue;
      for (const std::uint32_t row : packing[item].rows) heat_[row] = Heat::fresh;
    }
    heat_[no_row] = Heat::calm;
    const std::vector<std::uint32_t> loads = chosen_loads();
    for (std::uint32_t row = 1; row < packing.row_end; ++row) {
      const auto [most, exact] = packing.capacities[row];
      if (heat_[row] != Heat::calm || loads[row] != most) continue;
      const auto greatest = static_cast<double>(greatest_amount);
      prices_[row] =
          static_cast<Weight>(std::clamp(duals[row] * static_cast<double>(fineness_), exact ? -greatest : 0, greatest));
    }
    static_cast<void>(heat_violated_rows());
  }

  // The components with a row that has just turned hot. Nothing if one of all has more than `most_items`.
  std::optional<Packing> changed_components(double most_items, const Context& context) {
    Packing relaxed = relax();
    Packing changed{packing_.row_end, {}, std::vector<Capacity>(packing_.row_end)};
    for (const ItemList& component : components_of(relaxed, context)) {
      if (static_cast<double>(component.size()) > most_items) return std::nullopt;
      const bool fresh =
          std::ranges::any_of(component, [&](std::uint32_t at) { return has(relaxed[at], Heat::fresh); });
      context.tally().add(Counter::regions, fresh ? 1 : 0);
      for (const std::uint32_t at : component) {
        const Item& item = relaxed[at];
        if (!fresh) {
          settled_total_ += chosen_[item.origin] ? item.weight : 0;
          continue;
        }
        chosen_[item.origin] = false;
        changed.items.push_back(item);
        for (const std::uint32_t row : item.rows) changed.capacities[row] = packing_.capacities[row];
      }
    }
    std::ranges::replace(heat_, Heat::fresh, Heat::hot);
    return weights_fit(changed) ? std::optional(std::move(changed)) : std::nullopt;
  }

  // Takes a bound for changed_components().
  [[nodiscard]] Weight bound_with(Weight changed) const {
    const __int128_t total = settled_total_ + changed;
    const __int128_t whole = floor_divide(total, fineness_);
    return static_cast<Weight>(std::clamp<__int128_t>(whole, no_matching, max_total_weight));
  }

  // As much of the chosen items and `more` as fits, and then whatever else does.
  [[nodiscard]] ItemList matching_with(const ItemList& more) const {
    std::vector<bool> wanted = chosen_;
    for (const std::uint32_t item : more) wanted[item] = true;
    RowRoom room(packing_);
    ItemList items;
    for (const bool first : {true, false}) {
      for (std::uint32_t item = 0; item < packing_.size(); ++item) {
        if (wanted[item] == first && (first || packing_[item].weight > 0) && room.take_if_free(packing_[item]))
          items.push_back(item);
      }
    }
    return items;
  }

  // Takes the optimum of changed_components(). Says whether a row turned hot.
  bool record(const ItemList& optimum) {
    for (const std::uint32_t item : optimum) chosen_[item] = true;
    return heat_violated_rows();
  }

 private:
  enum class Heat : std::uint8_t { calm, fresh, hot };

  // The descent leaves values this far from 0 and 1 where the LP has none.
  static constexpr double lp_noise = 0.1;
  // Prices are whole numbers, so small weights are multiplied until the heaviest is about this.
  static constexpr Weight finest_weight = 1 << 14;

  [[nodiscard]] bool has(const Item& item, Heat heat) const {
    return std::ranges::any_of(item.rows, [&](std::uint32_t row) { return heat_[row] == heat; });
  }

  [[nodiscard]] std::vector<std::uint32_t> chosen_loads() const {
    std::vector<std::uint32_t> loads(packing_.row_end);
    for (std::uint32_t item = 0; item < packing_.size(); ++item) {
      for (const std::uint32_t row : packing_[item].rows) loads[row] += chosen_[item] ? 1 : 0;
    }
    return loads;
  }

  bool heat_violated_rows() {
    const std::vector<std::uint32_t> loads = chosen_loads();
    bool any = false;
    for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
      const auto [most, exact] = packing_.capacities[row];
      if (heat_[row] != Heat::calm || loads[row] == most || (loads[row] < most && !exact && prices_[row] == 0))
        continue;
      heat_[row] = Heat::fresh;
      prices_[row] = 0;
      any = true;
    }
    return any;
  }

  // The items that the hot rows have to decide on, with only those rows. It settles the others.
  Packing relax() {
    settled_total_ = 0;
    for (std::uint32_t row = 1; row < packing_.row_end; ++row)
      settled_total_ += __int128_t{prices_[row]} * packing_.capacities[row].most;
    Packing relaxed{packing_.row_end, {}};
    for (std::uint32_t number = 0; number < packing_.size(); ++number) {
      Item item{packing_[number].rows, number, packing_[number].weight * fineness_};
      bool demanded = false;
      for (std::uint32_t& row : item.rows) {
        item.weight -= prices_[row];
        if (heat_[row] == Heat::calm) row = no_row;
        demanded = demanded || packing_.capacities[row].exact;
      }
      if (std::ranges::max(item.rows) == no_row) {
        chosen_[number] = item.weight > 0 || (item.weight == 0 && chosen_[number]);
        settled_total_ += std::max<Weight>(item.weight, 0);
      } else if (item.weight > 0 || demanded) {
        relaxed.items.push_back(item);
      } else {
        chosen_[number] = false;
      }
    }
    return relaxed;
  }

  const Packing& packing_;
  Weight fineness_;
  std::vector<Weight> prices_;  // by row, in fine units; zero unless it is calm
  std::vector<Heat> heat_;
  std::vector<bool> chosen_;      // by item
  __int128_t settled_total_ = 0;  // the bound, but for the changed components
};

}  // namespace

Steps solve_by_hot_rows(const Packing& packing, std::vector<double> duals, std::vector<double> values,
                        double greatest_share, Techniques techniques, const Context& context, Outcome& best) {
  constexpr Work round_work_an_item = 60;
  assert(!packing.exact_size);
  if (heaviest_weight(packing) > HotRows::greatest_amount) co_return;
  HotRows rows(packing, duals, values);
  techniques.offsets = false;  // Priced weights have no offset but by chance.
  const Work round_work = round_work_an_item * packing.size();
  for (bool heated = true; heated;) {
    std::optional<Packing> changed = rows.changed_components(greatest_share * packing.size(), context);
    if (!changed) co_return;
    Search search(std::move(*changed), techniques, context);
    do {
      Work work = 0;
      while (!search.ended() && work < std::max(shortest_slice, round_work)) work += search.advance();
      if (search.best().settled() && !search.best().found()) co_return best.tighten(best.to_beat());
      best.offer(packing, rows.matching_with(search.chosen_origins()));
      best.tighten(rows.bound_with(search.best().bound));
      co_yield work + round_work;
    } while (!search.ended());
    assert(search.best().settled());
    heated = rows.record(search.chosen_origins());
  }
  assert(best.settled());
}

}  // namespace rainbow
