#include "relaxation/moment_program.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace rainbow {
namespace {

// The polynomial `constant + sign * (sum of x over items)`, whose localizing matrix is a block.
struct Localizer {
  std::int32_t constant;
  std::int32_t sign;
  ItemList items;
  std::vector<std::uint32_t> excluded_rows;  // a set that uses one has a line of zeros, or a repeated one
};

// The sets that have a moment, by size and then in order, from the empty one.
class MomentSets {
 public:
  // Gives up after `most`.
  MomentSets(const Packing& packing, const Hierarchy& hierarchy, std::size_t most, const Budget& budget)
      : packing_(packing), sets_(1) {
    const std::size_t degree = 2 * std::size_t{hierarchy.level} + (hierarchy.kind == RelaxationKind::lasserre ? 1 : 0);
    for (std::size_t next = 0; next < sets_.size() && sets_[next].size() < degree && sets_.size() <= most; ++next) {
      budget.check();
      const ItemList base = sets_[next];
      for (std::uint32_t item = base.empty() ? 0 : base.back() + 1; item < packing.size() && sets_.size() <= most;
           ++item) {
        const auto conflicts = [&](std::uint32_t other) { return packing[item].meets(packing[other]); };
        if (!hierarchy.literal && std::ranges::any_of(base, conflicts)) continue;
        sets_.push_back(base);
        sets_.back().push_back(item);
      }
    }
    lines_ = std::ranges::count_if(sets_, [&](const ItemList& set) { return set.size() <= hierarchy.level; });
  }

  [[nodiscard]] std::size_t size() const { return sets_.size(); }
  [[nodiscard]] const ItemList& operator[](std::size_t number) const { return sets_[number]; }

  // `none` for a set that has no moment. The empty set is number 0.
  [[nodiscard]] std::uint32_t find(const ItemList& set) const {
    const auto before = [](const ItemList& a, const ItemList& b) {
      return a.size() != b.size() ? a.size() < b.size() : a < b;
    };
    const auto found = std::ranges::lower_bound(sets_, set, before);
    return found != sets_.end() && *found == set ? static_cast<std::uint32_t>(found - sets_.begin()) : none;
  }

  // The sets that index the localizer's matrix.
  [[nodiscard]] std::vector<std::uint32_t> lines(const Localizer& localizer) const {
    std::vector<std::uint32_t> numbers;
    const auto excluded = [&](std::uint32_t item) {
      return std::ranges::any_of(localizer.excluded_rows, [&](std::uint32_t row) { return packing_[item].in(row); });
    };
    for (std::uint32_t number = 0; number < lines_; ++number) {
      if (std::ranges::none_of(sets_[number], excluded)) numbers.push_back(number);
    }
    return numbers;
  }

 private:
  const Packing& packing_;
  std::vector<ItemList> sets_;
  std::size_t lines_ = 0;
};

std::vector<Localizer> localizers(const Packing& packing, const Hierarchy& hierarchy, const Budget& budget) {
  std::vector<Localizer> all;
  if (hierarchy.kind == RelaxationKind::theta || hierarchy.literal) all.push_back({1, 0, {}, {}});
  if (hierarchy.kind == RelaxationKind::theta) return all;
  const RowIndex rows(packing, budget);
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    if (rows[row].empty()) continue;
    const auto implies = [&](std::uint32_t other) {
      return std::pair(rows[other].size(), other) > std::pair(rows[row].size(), row) &&
             std::ranges::includes(rows[other], rows[row]);
    };
    if (hierarchy.literal) {
      all.push_back({1, -1, {rows[row].begin(), rows[row].end()}, {}});
    } else if (std::ranges::none_of(packing[rows[row][0]].rows, implies)) {
      all.push_back({1, -1, {rows[row].begin(), rows[row].end()}, {row}});
    }
  }
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    all.push_back({0, 1, {item}, {}});
    if (hierarchy.literal) {
      all.push_back({1, -1, {item}, {}});
    } else {
      std::ranges::remove_copy(packing[item].rows, std::back_inserter(all.back().excluded_rows), no_row);
    }
  }
  return all;
}

ItemList united(const ItemList& a, std::span<const std::uint32_t> b) {
  ItemList both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

}  // namespace

bool moment_program_fits(const Packing& packing, const Hierarchy& hierarchy, double bytes, const Budget& budget) {
  // CSDP keeps a dense matrix of the variables, and about 14 copies of each block; the terms take about as much again.
  constexpr double bytes_a_block_entry = 200;
  const auto most = static_cast<std::size_t>(std::sqrt(bytes / sizeof(double)));
  if (packing.size() >= most) return false;
  const MomentSets sets(packing, hierarchy, most, budget);
  if (sets.size() > most) return false;
  bytes -= sizeof(double) * std::pow(static_cast<double>(sets.size()), 2);
  for (const Localizer& localizer : localizers(packing, hierarchy, budget)) {
    budget.check();
    if ((bytes -= bytes_a_block_entry * std::pow(static_cast<double>(sets.lines(localizer).size()), 2)) < 0)
      return false;
  }
  return true;
}

MomentProgram moment_program(const Packing& packing, const Hierarchy& hierarchy, const Budget& budget) {
  const MomentSets sets(packing, hierarchy, none, budget);
  MomentProgram program;
  program.objective.resize(sets.size() - 1);
  for (std::uint32_t item = 0; item < packing.size(); ++item)
    program.objective[item] = static_cast<double>(packing[item].weight);
  // Counting by variable keeps each list in order of block, with no sort to wait for at a limit.
  std::vector<std::vector<MomentProgram::Term>> terms(sets.size());
  std::map<std::uint32_t, std::int32_t> entry;
  for (const Localizer& localizer : localizers(packing, hierarchy, budget)) {
    const std::vector<std::uint32_t> lines = sets.lines(localizer);
    const auto block = static_cast<std::uint32_t>(program.block_sizes.size());
    program.block_sizes.push_back(static_cast<std::uint32_t>(lines.size()));
    for (std::uint32_t column = 0; column < lines.size(); ++column) {
      budget.check();
      for (std::uint32_t row = 0; row <= column; ++row) {
        const ItemList base = united(sets[lines[row]], sets[lines[column]]);
        const std::uint32_t base_number = sets.find(base);
        if (base_number == none) continue;
        entry = {{base_number, localizer.constant}};
        for (const std::uint32_t item : localizer.items)
          entry[sets.find(united(base, std::array{item}))] += localizer.sign;
        for (const auto& [number, coefficient] : entry) {
          if (number != none && coefficient != 0)
            terms[number].push_back({number - 1, block, row, column, coefficient});
        }
      }
    }
  }
  static_assert(std::uint32_t{0} - 1 == MomentProgram::constant);
  for (std::size_t number = 1; number <= terms.size(); ++number) {
    const auto& own = terms[number % terms.size()];
    program.terms.insert(program.terms.end(), own.begin(), own.end());
  }
  return program;
}

}  // namespace rainbow
