// Growths that need only keep two sides apart.
#include "deletion/growth/growth.hpp"

namespace rainbow {
namespace {

// A row lies on the side of its first item, so a second item lies on the other.
class BipartiteGrowth final : public Growth {
 public:
  using Growth::Growth;

 private:
  bool fits(std::uint32_t item) override {
    const auto& rows = kept().packing()[item].rows;
    std::array<KeptItems::Place, 3> places{};
    for (std::size_t slot = 0; slot < 3; ++slot) {
      if (kept()[rows[slot]].empty()) continue;
      if (kept()[rows[slot]].size() > 1) return false;
      places[slot] = kept().place_of(rows[slot]);
      for (const KeptItems::Place& earlier : std::span(places).first(slot)) {
        if (earlier.component == places[slot].component && earlier.side != places[slot].side) return false;
      }
    }
    return true;
  }

  [[nodiscard]] KeptItems::Sides sides_for(const Item& item) const override {
    return {kept()[item.rows[0]].empty(), kept()[item.rows[1]].empty(), kept()[item.rows[2]].empty()};
  }
};

class TwoSidedGrowth final : public Growth {
 public:
  using Growth::Growth;

 private:
  bool fits(std::uint32_t item) override {
    const auto& rows = kept().packing()[item].rows;
    if (!kept()[rows[2]].empty()) return false;
    if (rows[0] == no_row || rows[1] == no_row) return true;
    const KeptItems::Place u = kept().place_of(rows[0]);
    const KeptItems::Place v = kept().place_of(rows[1]);
    return u.component != v.component || u.side != v.side;
  }

  [[nodiscard]] KeptItems::Sides sides_for(const Item& /*item*/) const override { return {false, true, false}; }
};

}  // namespace

std::unique_ptr<Growth> bipartite_growth(const Oracle& oracle, const Context& context) {
  return std::make_unique<BipartiteGrowth>(oracle, context);
}

std::unique_ptr<Growth> two_sided_growth(const Oracle& oracle, const Context& context) {
  return std::make_unique<TwoSidedGrowth>(oracle, context);
}

}  // namespace rainbow
