// Growth for a class whose obstructions are small, or for a table: a new item is tested with a sample of the kept ones
// around it. While few colors pass that, each is tested with all the kept ones too.
#include "deletion/growth/growth.hpp"
#include "deletion/obstructions/sample.hpp"

namespace rainbow {
namespace {

class NearsightedGrowth final : public Growth {
 public:
  NearsightedGrowth(const Oracle& oracle, const Context& context) : Growth(oracle, context), sample_(oracle, context) {}

 private:
  bool fits(std::uint32_t item) override {
    const auto every = [](std::uint32_t /*item*/) { return true; };
    const bool far_items_matter = oracle().target().locality() == Locality::whole;
    sample_.clear();
    sample_.add_around(item, far_items_matter ? Sample::capacity / 2 : Sample::capacity, kept(), every);
    if (far_items_matter && kept().size() > 0) {
      // Such a class keeps one large component and little else.
      if (const std::uint32_t anchor = item_of_longest_row(); anchor != none)
        sample_.add_around(anchor, Sample::capacity - latest_items, kept(), every);
      for (std::uint32_t i = 1; i <= std::min(latest_items, kept().size()); ++i)
        sample_.add(kept().item(kept().size() - i));
    }
    spend(sample_.work());
    credit_ += credit_a_sample;
    const bool fitting = sample_.find().empty();
    for (const std::uint32_t row : kept().packing().rows(item)) {
      if (fitting && kept()[row].size() >= kept()[longest_row_].size()) longest_row_ = row;
    }
    return fitting;
  }

  bool holds() override {
    if (sample_.items().size() == kept().size() || credit_ < kept().size()) return true;
    credit_ -= kept().size();
    spend(work_a_tested_item * kept().size());
    ItemList items(kept().size());
    for (std::uint32_t i = 0; i < items.size(); ++i) items[i] = kept().item(i);
    return oracle().target().find(subpacking(kept().packing(), items, context()), context()).empty();
  }

  [[nodiscard]] std::uint32_t item_of_longest_row() const {
    return kept()[longest_row_].empty() ? none : kept()[longest_row_].front();
  }

  static constexpr std::uint32_t latest_items = 8;
  // The tests of the whole draw on an account of items, so that they cost about as much as the samples.
  static constexpr std::int64_t opening_credit = 200'000;
  static constexpr std::int64_t credit_a_sample = 16;
  static constexpr Work work_a_tested_item = 60;

  Sample sample_;
  std::int64_t credit_ = opening_credit;
  std::uint32_t longest_row_ = no_row;  // of those seen; taking items back may have shortened it
};

}  // namespace

std::unique_ptr<Growth> nearsighted_growth(const Oracle& oracle, const Context& context) {
  return std::make_unique<NearsightedGrowth>(oracle, context);
}

}  // namespace rainbow
