#include "relaxation/semidefinite/moment_program.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "relaxation/semidefinite/costs.hpp"
#include "relaxation/semidefinite/pieces.hpp"

namespace rainbow {
namespace {

// The polynomial `constant + sign * (sum of x over items)`, whose localizing matrix is a block.
struct Localizer {
  std::int32_t constant;
  std::int32_t sign;
  ItemList items;
  std::vector<std::uint32_t> excluded_rows;  // a set that uses one has a line of zeros, or a repeated one
};

// Items and rows here are those of the piece.
std::vector<Localizer> localizers(const Packing& piece, const Hierarchy& hierarchy, const Context& context) {
  std::vector<Localizer> all;
  if (hierarchy.kind == RelaxationKind::theta || hierarchy.literal) all.push_back({1, 0, {}, {}});
  if (hierarchy.kind == RelaxationKind::theta) return all;
  const RowIndex rows(piece, context);
  for (std::uint32_t row = 1; row < piece.row_end; ++row) {
    if (rows[row].empty()) continue;
    const auto implies = [&](std::uint32_t other) {
      return std::pair(rows[other].size(), other) > std::pair(rows[row].size(), row) &&
             std::ranges::includes(rows[other], rows[row]);
    };
    if (hierarchy.literal) {
      all.push_back({1, -1, {rows[row].begin(), rows[row].end()}, {}});
    } else if (std::ranges::none_of(piece.rows(rows[row][0]), implies)) {
      all.push_back({1, -1, {rows[row].begin(), rows[row].end()}, {row}});
    }
  }
  for (std::uint32_t item = 0; item < piece.size(); ++item) {
    all.push_back({0, 1, {item}, {}});
    if (hierarchy.literal) {
      all.push_back({1, -1, {item}, {}});
    } else {
      std::ranges::remove_copy(piece.rows(item), std::back_inserter(all.back().excluded_rows), no_row);
    }
  }
  return all;
}

// Whether the item may join the set. The literal program has a moment for every set.
bool may_join(const Packing& piece, const Hierarchy& hierarchy, const ItemList& set, std::uint32_t item) {
  return hierarchy.literal || std::ranges::none_of(set, [&](std::uint32_t other) { return piece.meets(item, other); });
}

// The sets that index the matrices, by size and then in order, from the empty one. Gives up after `most`.
std::vector<ItemList> line_sets(const Packing& piece, const Hierarchy& hierarchy, std::size_t most,
                                const Context& context) {
  std::vector<ItemList> sets(1);
  for (std::size_t next = 0; next < sets.size() && sets[next].size() < hierarchy.level; ++next) {
    context.check();
    const ItemList base = sets[next];
    for (std::uint32_t item = base.empty() ? 0 : base.back() + 1; item < piece.size() && sets.size() <= most; ++item) {
      if (!may_join(piece, hierarchy, base, item)) continue;
      sets.push_back(base);
      sets.back().push_back(item);
    }
  }
  return sets;
}

std::vector<const ItemList*> lines_of(const Packing& piece, const std::vector<ItemList>& sets,
                                      const Localizer& localizer) {
  const auto excluded = [&](std::uint32_t item) {
    return std::ranges::any_of(localizer.excluded_rows, [&](std::uint32_t row) { return piece.in(item, row); });
  };
  std::vector<const ItemList*> lines;
  for (const ItemList& set : sets) {
    if (std::ranges::none_of(set, excluded)) lines.push_back(&set);
  }
  return lines;
}

std::vector<ItemList> pieces_for(const Packing& packing, const Hierarchy& hierarchy, const Context& context) {
  if (hierarchy.literal || !hierarchy.in_pieces) return {all_items(packing)};
  return pieces_of(packing, hierarchy.is_lovasz_theta(), context);
}

// One item from each color, or in a graph two vertices for each item.
std::uint32_t most_items_of_a_matching(const Packing& packing) {
  std::vector<bool> seen(packing.row_end);
  std::array<std::uint32_t, 2> ends_and_colors = {};
  for (const Item& item : packing.items) {
    for (std::size_t slot = packing.wide ? 2 : 0; slot < item.rows.size(); ++slot) {
      const std::uint32_t row = item.rows[slot];
      if (row == no_row || !seen[row]) ++ends_and_colors[slot / 2];
      seen[row] = true;
    }
  }
  return packing.wide ? ends_and_colors[1] : std::min(ends_and_colors[0] / 2, ends_and_colors[1]);
}

class ProgramBuilder {
 public:
  ProgramBuilder(const Packing& packing, const Hierarchy& hierarchy, const Context& context)
      : hierarchy_(hierarchy), context_(context) {
    program_.item_count = packing.size();
    program_.most_chosen = most_items_of_a_matching(packing);
    program_.sets.push_back({0, none, 0});
    program_.objective.push_back(0);
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      program_.sets.push_back({0, item, 1});
      program_.objective.push_back(static_cast<double>(packing[item].weight));
    }
  }

  void add_piece(const Packing& piece) {
    const std::vector<ItemList> sets = line_sets(piece, hierarchy_, none, context_);
    for (const Localizer& localizer : localizers(piece, hierarchy_, context_))
      add_block(piece, localizer, lines_of(piece, sets, localizer));
  }

  MomentProgram finish() {
    program_.objective.resize(program_.sets.size());
    return std::move(program_);
  }

 private:
  void add_block(const Packing& piece, const Localizer& localizer, const std::vector<const ItemList*>& lines) {
    const MomentProgram::Block block{program_.entries.size(), static_cast<std::uint32_t>(lines.size()),
                                     localizer.constant == 0};
    std::unordered_map<std::uint32_t, std::uint32_t> form_of_base;
    ItemList base;
    block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
      context_.check_at(entry);
      base = *lines[row];
      const auto join = [&](std::uint32_t item) { return insert(piece, base, item); };
      if (!std::ranges::all_of(*lines[column], join)) return program_.entries.push_back(0);
      const auto [known, is_new] = form_of_base.try_emplace(moment_of(piece, base));
      if (is_new) known->second = add_form(piece, localizer, base, known->first);
      program_.entries.push_back(known->second);
    });
    program_.blocks.push_back(block);
  }

  // False if the set would have no moment.
  bool insert(const Packing& piece, ItemList& set, std::uint32_t item) const {
    const auto place = std::ranges::lower_bound(set, item);
    if (place != set.end() && *place == item) return true;
    if (!may_join(piece, hierarchy_, set, item)) return false;
    set.insert(place, item);
    return true;
  }

  // Pieces share the moments of the sets that they share.
  std::uint32_t moment_of(const Packing& piece, const ItemList& set) {
    std::uint32_t moment = set.empty() ? 0 : piece[set[0]].origin + 1;
    for (std::uint32_t size = 2; size <= set.size(); ++size) {
      const std::uint32_t item = piece[set[size - 1]].origin;
      const auto [known, is_new] = larger_.try_emplace(std::uint64_t{moment} << 32U | item, program_.sets.size());
      if (is_new) program_.sets.push_back({moment, item, size});
      moment = known->second;
    }
    return moment;
  }

  std::uint32_t add_form(const Packing& piece, const Localizer& localizer, const ItemList& base,
                         std::uint32_t base_moment) {
    std::int32_t of_base = localizer.constant;
    ItemList larger;
    for (const std::uint32_t item : localizer.items) {
      larger = base;
      if (!insert(piece, larger, item)) continue;
      larger.size() == base.size() ? void(of_base += localizer.sign)
                                   : program_.terms.push_back({moment_of(piece, larger), localizer.sign});
    }
    if (of_base != 0) program_.terms.push_back({base_moment, of_base});
    program_.form_start.push_back(static_cast<std::uint32_t>(program_.terms.size()));
    return static_cast<std::uint32_t>(program_.form_count() - 1);
  }

  Hierarchy hierarchy_;
  const Context& context_;
  MomentProgram program_;
  std::unordered_map<std::uint64_t, std::uint32_t> larger_;  // a moment and an item after its own, to their moment
};

}  // namespace

std::optional<ProgramSize> moment_program_size(const Packing& packing, const Hierarchy& hierarchy, double most_bytes,
                                               const Context& context) {
  // The method's vectors and its history, and at worst a form and a moment of the entry's own.
  constexpr double bytes_an_entry = 300;
  // Past this, the largest matrix alone is too large, unless a few rows hold nearly every item.
  const auto most_sets = static_cast<std::size_t>(4 * std::sqrt(2 * most_bytes / bytes_an_entry));
  ProgramSize size;
  for (const ItemList& items : pieces_for(packing, hierarchy, context)) {
    if (items.size() > most_sets) return std::nullopt;
    const Packing piece = subpacking(packing, items, context);
    const std::vector<ItemList> sets = line_sets(piece, hierarchy, most_sets, context);
    if (sets.size() > most_sets) return std::nullopt;
    for (const Localizer& localizer : localizers(piece, hierarchy, context)) {
      context.check();
      const std::size_t order = lines_of(piece, sets, localizer).size();
      size.bytes += bytes_an_entry * static_cast<double>(order) * static_cast<double>(order + 1) / 2;
      size.projections += projection_seconds(order);
      if (size.bytes > most_bytes) return std::nullopt;
    }
  }
  return size;
}

MomentProgram moment_program(const Packing& packing, const Hierarchy& hierarchy, const Context& context) {
  ProgramBuilder builder(packing, hierarchy, context);
  for (const ItemList& items : pieces_for(packing, hierarchy, context))
    builder.add_piece(subpacking(packing, items, context));
  return builder.finish();
}

std::vector<std::vector<SparseTerm>> terms_by_moment(const MomentProgram& program, const Context& context) {
  std::vector<std::vector<SparseTerm>> terms(program.sets.size());
  for (std::uint32_t block = 0; block < program.blocks.size(); ++block) {
    program.blocks[block].for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
      context.check_at(entry);
      for (const auto [moment, coefficient] : program.form(program.entries[entry]))
        terms[moment].push_back({block, column, row, coefficient});
    });
  }
  return terms;
}

}  // namespace rainbow
