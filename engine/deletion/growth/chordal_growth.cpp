// Whether a new item closes a hole in a chordal graph, by looking no further than two steps from it.
//
// Its neighbors lie in up to three rows. Rows in different components close no cycle. If two rows of one component are
// not joined through the neighbors, a shortest path between them is a hole. Otherwise take any hole through the item:
// the rest of it and a path through the neighbors form a cycle, whose chords put each item of the hole next to a
// neighbor. So only those items are searched, for a piece that touches two neighbors which do not meet.
#include "deletion/growth/growth.hpp"

namespace rainbow {
namespace {

class ChordalGrowth final : public Growth {
 public:
  ChordalGrowth(const Oracle& oracle, const Context& context)
      : Growth(oracle, context), packing_(oracle.packing()), marks_(packing_.row_end) {}

 private:
  // Long rows could make the tests quadratic, so they draw on an account of items to read. A test that it cannot pay
  // for refuses the item.
  static constexpr std::int64_t opening_credit = 20'000'000;
  static constexpr std::int64_t credit_a_test = 500;
  static constexpr Work work_a_read = 20;

  struct Mark {
    std::uint64_t test : 60 = 0;  // the rest holds for this test only
    std::uint64_t slots : 3 = 0;  // the new item's rows that share an item with this row
    std::uint64_t searched : 1 = 0;
  };

  bool fits(std::uint32_t item) override {
    credit_ += credit_a_test;
    const Item& center = packing_[item];
    std::array<std::uint32_t, 3> components{};
    std::size_t neighbors = 0;
    for (std::size_t slot = 0; slot < 3; ++slot) {
      const std::uint32_t row = center.rows[slot];
      if (!kept()[row].empty()) components[slot] = kept().place_of(row).component;
      neighbors += kept()[row].size();
    }
    const auto together = [&](std::size_t a, std::size_t b) {
      return components[a] != no_row && components[a] == components[b];
    };
    if (!together(0, 1) && !together(0, 2) && !together(1, 2)) return true;
    if (!pay(neighbors)) return false;

    const std::array joined = mark_rows(center);
    for (std::size_t third = 0; third < 3; ++third) {
      const std::size_t a = (third + 1) % 3;
      const std::size_t b = (third + 2) % 3;
      if (together(a, b) && !joined[third] && !(joined[a] && joined[b])) return false;
    }
    return !has_hole_nearby(center);
  }

  bool pay(std::size_t reads) {
    if (static_cast<std::int64_t>(reads) > credit_) return false;
    credit_ -= static_cast<std::int64_t>(reads);
    spend(work_a_read * static_cast<Work>(reads));
    return true;
  }

  Mark& mark_of(std::uint32_t row) {
    if (marks_[row].test != test_) marks_[row] = {test_, 0, 0};
    return marks_[row];
  }

  // Marks the rows of the neighbors. Returns for each slot whether some neighbors in the other two rows meet.
  std::array<bool, 3> mark_rows(const Item& center) {
    ++test_;
    std::uint32_t seen = 0;  // a bit for each value of `slots`
    for (std::size_t slot = 0; slot < 3; ++slot) {
      for (const std::uint32_t neighbor : kept()[center.rows[slot]]) {
        for (const std::uint32_t row : packing_[neighbor].rows) {
          if (row != no_row) seen |= 1U << (mark_of(row).slots |= 1U << slot);
        }
      }
    }
    const auto saw = [&](unsigned slots) { return (seen & (1U << slots | 1U << 0b111)) != 0; };
    return {saw(0b110), saw(0b101), saw(0b011)};
  }

  [[nodiscard]] bool touches_a_neighbor(const Item& item) const {
    return std::ranges::any_of(item.rows,
                               [&](std::uint32_t row) { return marks_[row].test == test_ && marks_[row].slots != 0; });
  }

  bool has_hole_nearby(const Item& center) {
    // Two neighbors that do not meet lie in different rows, so the longest row need not supply a start.
    const std::uint32_t longest =
        *std::ranges::max_element(center.rows, {}, [&](std::uint32_t row) { return kept()[row].size(); });
    for (const std::uint32_t row : center.rows) mark_of(row).searched = 1;
    for (const std::uint32_t own : center.rows) {
      if (own == longest) continue;
      for (const std::uint32_t neighbor : kept()[own]) {
        for (const std::uint32_t row : packing_[neighbor].rows) {
          if (enter(row) && !(collect_ends(center) && ends_meet(center))) return true;
        }
      }
    }
    return false;
  }

  bool enter(std::uint32_t row) {
    if (kept()[row].size() < 2 || mark_of(row).searched != 0) return false;
    marks_[row].searched = 1;
    unread_.push_back(row);
    return true;
  }

  // The neighbors that the piece just entered touches. False if the credit runs out.
  bool collect_ends(const Item& center) {
    ends_.clear();
    while (!unread_.empty()) {
      const auto members = kept()[unread_.back()];
      unread_.pop_back();
      if (!pay(members.size())) {
        unread_.clear();
        return false;
      }
      for (const std::uint32_t member : members) {
        if (packing_[member].meets(center)) {
          ends_.push_back(member);
        } else if (touches_a_neighbor(packing_[member])) {
          for (const std::uint32_t row : packing_[member].rows) enter(row);
        }
      }
    }
    return true;
  }

  bool ends_meet(const Item& center) {
    // Those in one row meet, so only the others are compared.
    auto unsorted = ends_.begin();
    for (const std::uint32_t row : center.rows) {
      const auto in_row = [&](std::uint32_t end) { return row != no_row && packing_[end].in(row); };
      const auto later = std::partition(unsorted, ends_.end(), in_row);
      for (; unsorted != later; ++unsorted) {
        const auto meets = [&](std::uint32_t end) { return packing_[end].meets(packing_[*unsorted]); };
        if (!pay(static_cast<std::size_t>(ends_.end() - later)) || !std::all_of(later, ends_.end(), meets))
          return false;
      }
    }
    return true;
  }

  const Packing& packing_;
  std::vector<Mark> marks_;
  std::vector<std::uint32_t> unread_;
  ItemList ends_;
  std::uint64_t test_ = 0;
  std::int64_t credit_ = opening_credit;
};

}  // namespace

std::unique_ptr<Growth> chordal_growth(const Oracle& oracle, const Context& context) {
  return std::make_unique<ChordalGrowth>(oracle, context);
}

}  // namespace rainbow
