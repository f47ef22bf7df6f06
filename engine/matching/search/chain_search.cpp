#include "matching/search/chain_search.hpp"

#include <cassert>
#include <cmath>

namespace rainbow {
namespace {

// An item that left may not return for so many moves, and up to `bar_spread` more, which breaks cycles of moves.
constexpr std::uint32_t shortest_bar = 2;
constexpr std::uint32_t bar_spread = 4;
// No bar is this long, so a larger difference of move numbers is one that has wrapped around, and is over.
constexpr std::uint32_t beyond_any_bar = 8;
// A smaller dual is rounding noise.
constexpr double least_dual = 1e-6;
// One chain in so many starts at any row, to shake up a matching with few free rows. The others look for a free one.
constexpr std::uint32_t chains_for_a_shake = 4;
constexpr std::uint32_t tries_for_a_free_row = 32;
// A move looks at no more of a row than this, so that a huge color does not slow every move.
constexpr std::size_t longest_scan = 256;
// A temperature lasts for so many steps a row. It is drawn between a share of the mean weight, and a tenth of that.
constexpr std::uint64_t steps_a_row_at_one_temperature = 16;
constexpr double hottest = 0.16;
constexpr double temperature_range = 0.1;
// A chain that only trades equals could circle for ever, so it is dropped after about so many such moves.
constexpr std::uint32_t longest_level_chain = 32;
// What a step costs apart from its scans, in items looked at.
constexpr std::uint64_t step_effort = 4;
constexpr std::uint64_t steps_between_polls = 256;

}  // namespace

ChainSearch::ChainSearch(const Packing& packing, const RowIndex& rows, std::uint64_t seed, const Context& context)
    : packing_(packing),
      rows_(rows),
      context_(context),
      random_(seed),
      holders_(packing.row_end),
      best_holders_(packing.row_end, none),
      changed_(packing.row_end),
      barred_until_(packing.size()) {
  focus(std::vector<double>(packing.row_end, 1.0));
}

void ChainSearch::focus(std::span<const double> duals) {
  wanted_.assign(packing_.row_end, 0);
  wanted_rows_.clear();
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
    if (duals[row] <= least_dual) continue;
    wanted_[row] = 1;
    wanted_rows_.push_back(row);
  }
}

void ChainSearch::hold(std::uint32_t row, Holder holder) {
  if (row == no_row) return;
  holders_[row] = holder;
  if (std::exchange(changed_[row], 1) == 0) changed_rows_.push_back(row);
}

void ChainSearch::insert(std::uint32_t item) {
  freed_.clear();
  ++moves_;
  const Item& entering = packing_[item];
  for (const std::uint32_t row : entering.rows) {
    const Holder leaving = holders_[row];
    if (leaving.item == none) continue;
    value_ -= leaving.weight;
    --size_;
    barred_until_[leaving.item] = moves_ + shortest_bar + random_.below(bar_spread);
    for (const std::uint32_t other : packing_[leaving.item].rows) {
      hold(other, {});
      if (wanted_[other] != 0 && !entering.in(other)) freed_.push_back(other);
    }
  }
  for (const std::uint32_t row : entering.rows) hold(row, {item, entering.weight});
  value_ += entering.weight;
  ++size_;
}

void ChainSearch::save_best() {
  if (value_ <= best_value_) return;
  best_value_ = value_;
  for (const std::uint32_t row : changed_rows_) {
    best_holders_[row] = holders_[row].item;
    changed_[row] = 0;
  }
  changed_rows_.clear();
}

void ChainSearch::start_from(const ItemList& matching) {
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) hold(row, {});
  value_ = size_ = 0;
  for (const std::uint32_t item : matching) insert(item);
  save_best();
}

std::uint32_t ChainSearch::random_row() {
  std::uint32_t row = no_row;
  for (std::uint32_t tries = random_.below(chains_for_a_shake) == 0 ? 1 : tries_for_a_free_row; tries > 0; --tries) {
    row = wanted_rows_[random_.below(wanted_rows_.size())];
    if (holders_[row].item == none) break;
  }
  return row;
}

std::uint64_t ChainSearch::scan(std::uint32_t row, Move& best) {
  auto members = rows_[row];
  if (members.size() > longest_scan)
    members = members.subspan(random_.below(members.size() - longest_scan + 1), longest_scan);
  for (const std::uint32_t item : members) {
    const Item& entering = packing_[item];
    const Holder& a = holders_[entering.rows[0]];
    const Holder& b = holders_[entering.rows[1]];
    const Holder& c = holders_[entering.rows[2]];
    const Weight gain = entering.weight - a.weight - (b.item != a.item ? b.weight : 0) -
                        (c.item != a.item && c.item != b.item ? c.weight : 0);
    if (best.item != none && gain < best.gain) continue;
    if (holders_[row].item == item || (barred_until_[item] - moves_ < beyond_any_bar && value_ + gain <= best_value_))
      continue;
    const auto tie_break = static_cast<std::uint32_t>(random_.next());
    if (best.item == none || gain > best.gain || tie_break > best.tie_break) best = {item, gain, tie_break};
  }
  return members.size();
}

Work ChainSearch::run(std::uint64_t effort, Weight dual_bound) {
  if (wanted_rows_.empty()) return 0;
  const std::uint32_t first_move = moves_;
  const std::uint64_t round = steps_a_row_at_one_temperature * packing_.row_end;
  std::uint64_t spent = 0;
  for (; spent < effort && best_value_ < dual_bound; spent += step_effort) {
    if ((steps_ + 1) % steps_between_polls == 0 && context_.exhausted()) break;
    if (steps_++ % round == 0) {
      const double mean_weight = static_cast<double>(value_) / std::max(size_, 1U);
      temperature_ = mean_weight * hottest * std::pow(temperature_range, random_.unit());
    }
    if (freed_.empty()) freed_.push_back(random_row());
    Move move;
    for (const std::uint32_t row : freed_) spent += scan(row, move);
    freed_.clear();
    if (move.item == none) continue;
    if (move.gain < 0 && random_.unit() >= std::exp(static_cast<double>(move.gain) / temperature_)) continue;
    insert(move.item);
    save_best();
    if (move.gain == 0 && random_.below(longest_level_chain) == 0) freed_.assign(1, random_row());
  }
  context_.tally().add(Counter::local_search_moves, moves_ - first_move);
  return work_of_a_look * static_cast<Work>(spent);
}

ItemList ChainSearch::best_matching() const {
  ItemList matching;
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
    const std::uint32_t item = best_holders_[row];
    if (item != none && row == std::ranges::max(packing_[item].rows)) matching.push_back(item);
  }
  assert(total_weight(packing_, matching) == best_value_);
  return matching;
}

}  // namespace rainbow
