#include "matching/local_search.hpp"

#include <cmath>

namespace rainbow {

LocalSearch::LocalSearch(const Packing& packing, const RowIndex& rows, std::uint64_t seed, const Budget& budget)
    : packing_(packing),
      rows_(rows),
      budget_(budget),
      random_(seed),
      holders_(packing.row_end),
      best_holders_(packing.row_end, none),
      changed_(packing.row_end),
      barred_until_(packing.size()) {
  focus(std::vector<double>(packing.row_end, 1.0));
}

void LocalSearch::focus(std::span<const double> duals) {
  wanted_.assign(packing_.row_end, 0);
  wanted_rows_.clear();
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
    if (duals[row] <= 1e-6) continue;
    wanted_[row] = 1;
    wanted_rows_.push_back(row);
  }
}

void LocalSearch::hold(std::uint32_t row, Holder holder) {
  if (row == no_row) return;
  holders_[row] = holder;
  if (std::exchange(changed_[row], 1) == 0) changed_rows_.push_back(row);
}

void LocalSearch::insert(std::uint32_t item) {
  freed_.clear();
  ++moves_;
  const Item& entering = packing_[item];
  for (const std::uint32_t row : entering.rows) {
    const Holder leaving = holders_[row];
    if (leaving.item == none) continue;
    value_ -= leaving.weight;
    --size_;
    barred_until_[leaving.item] = moves_ + 2 + random_.below(4);
    for (const std::uint32_t other : packing_[leaving.item].rows) {
      hold(other, {});
      if (wanted_[other] != 0 && !entering.in(other)) freed_.push_back(other);
    }
  }
  for (const std::uint32_t row : entering.rows) hold(row, {item, entering.weight});
  value_ += entering.weight;
  ++size_;
}

void LocalSearch::save_best() {
  if (value_ <= best_value_) return;
  best_value_ = value_;
  for (const std::uint32_t row : changed_rows_) {
    best_holders_[row] = holders_[row].item;
    changed_[row] = 0;
  }
  changed_rows_.clear();
}

void LocalSearch::start_from(const ItemList& matching) {
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) hold(row, {});
  value_ = size_ = 0;
  for (const std::uint32_t item : matching) insert(item);
  save_best();
}

std::uint32_t LocalSearch::random_row() {
  // Mostly a free one, where a chain can start.
  std::uint32_t row = no_row;
  for (std::uint32_t tries = random_.below(4) == 0 ? 1 : 32; tries > 0; --tries) {
    row = wanted_rows_[random_.below(wanted_rows_.size())];
    if (holders_[row].item == none) break;
  }
  return row;
}

std::uint64_t LocalSearch::scan(std::uint32_t row, Move& best) {
  constexpr std::size_t longest = 256;
  auto members = rows_[row];
  if (members.size() > longest) members = members.subspan(random_.below(members.size() - longest + 1), longest);
  for (const std::uint32_t item : members) {
    const Item& entering = packing_[item];
    const Holder& a = holders_[entering.rows[0]];
    const Holder& b = holders_[entering.rows[1]];
    const Holder& c = holders_[entering.rows[2]];
    const Weight gain = entering.weight - a.weight - (b.item != a.item ? b.weight : 0) -
                        (c.item != a.item && c.item != b.item ? c.weight : 0);
    if (best.item != none && gain < best.gain) continue;
    if (holders_[row].item == item || (barred_until_[item] - moves_ < 8 && value_ + gain <= best_value_)) continue;
    const auto tie_break = static_cast<std::uint32_t>(random_.next());
    if (best.item == none || gain > best.gain || tie_break > best.tie_break) best = {item, gain, tie_break};
  }
  return members.size();
}

void LocalSearch::run(std::uint64_t effort, Weight ceiling) {
  if (wanted_rows_.empty()) return;
  const std::uint32_t first_move = moves_;
  const std::uint64_t round = 16 * std::uint64_t{packing_.row_end};
  for (std::uint64_t spent = 0; spent < effort && best_value_ < ceiling; spent += 4) {
    if (steps_ % 256 == 255 && budget_.exhausted()) break;
    if (steps_++ % round == 0) {
      const double mean_weight = static_cast<double>(value_) / std::max(size_, 1U);
      temperature_ = mean_weight * 0.16 * std::pow(0.1, random_.unit());
    }
    if (freed_.empty()) freed_.push_back(random_row());
    Move move;
    for (const std::uint32_t row : freed_) spent += scan(row, move);
    freed_.clear();
    if (move.item == none) continue;
    if (move.gain < 0 && random_.unit() >= std::exp(static_cast<double>(move.gain) / temperature_)) continue;
    insert(move.item);
    save_best();
    // A chain that only trades equals could circle for ever.
    if (move.gain == 0 && random_.below(32) == 0) freed_.assign(1, random_row());
  }
  budget_.tally().add(Counter::local_search_moves, moves_ - first_move);
}

ItemList LocalSearch::best_matching() const {
  ItemList matching;
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
    const std::uint32_t item = best_holders_[row];
    if (item != none && row == std::ranges::max(packing_[item].rows)) matching.push_back(item);
  }
  return matching;
}

}  // namespace rainbow
