#include "matching/capacitated/exchange_search.hpp"

#include <cmath>

namespace rainbow {
namespace {

// An item that left may not return for this many moves, or up to twice as many.
constexpr std::uint32_t moves_barred = 3;
// A smaller dual is rounding noise.
constexpr double least_wanted_dual = 1e-6;
// The item that would leave is the weakest of so many, give or take so many times the temperature.
constexpr std::size_t leavers_compared = 8;
constexpr double leaver_noise = 4;
// One chain in so many starts at any row. The others look for one with room.
constexpr std::uint32_t chains_for_any_row = 4;
constexpr std::uint32_t tries_for_room = 32;
constexpr std::size_t most_scanned = 256;
// A round has one temperature, between a share of the mean score and a tenth of that, and one margin.
constexpr std::uint64_t round_steps_a_row = 2;
constexpr double hottest_share = 0.05;
constexpr double coldest_of_hottest = 0.1;
// The margin starts at this share of what a mean item loses against the duals.
constexpr double first_margin_share = 0.3;
constexpr double margin_growth = 1.3;
constexpr double least_margin = 0.1;
// A chain that only trades equals is dropped after about so many moves.
constexpr std::uint32_t level_moves = 32;
// What a step costs apart from its scans, in items looked at.
constexpr std::uint64_t looks_a_step = 8;
constexpr std::uint64_t steps_a_poll = 256;

}  // namespace

ExchangeSearch::ExchangeSearch(const Packing& packing, const RowIndex& rows, std::uint64_t seed, const Context& context)
    : packing_(packing),
      rows_(rows),
      context_(context),
      random_(seed),
      room_(packing),
      states_(packing.size()),
      held_start_(packing.row_end + 1),
      leavers_(packing.row_end),
      unmet_(packing.exact_size.value_or(0)) {
  std::vector<double> duals(packing.row_end + 1);
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    const auto [most, exact] = packing.capacities[row];
    assert(most > 0);
    held_start_[row + 1] = held_start_[row] + std::min<std::size_t>(most, rows[row].size());
    unmet_ += exact ? most : 0;
    duals[row] = 2 * least_wanted_dual;
  }
  held_.resize(held_start_.back());
  focus(duals);
}

void ExchangeSearch::focus(std::span<const double> duals) {
  wanted_.assign(packing_.row_end, 0);
  wanted_rows_.clear();
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
    wanted_[row] = duals[row] > least_wanted_dual || packing_.capacities[row].exact ? 1 : 0;
    if (wanted_[row] != 0) wanted_rows_.push_back(row);
  }
  // With an exact size, a good move need touch no full row.
  if (packing_.exact_size) wanted_rows_.resize(wanted_rows_.size() + 1 + wanted_rows_.size() / 4, no_row);
  for (std::uint32_t item = 0; item < packing_.size(); ++item) {
    State& state = states_[item];
    state.equalities = packing_.exact_size ? 1 : 0;
    state.gain = state.base =
        static_cast<double>(packing_[item].weight) - (packing_.exact_size ? duals[packing_.row_end] : 0);
    for (const std::uint32_t row : packing_[item].rows) {
      state.gain -= duals[row];
      if (!packing_.capacities[row].exact) continue;
      state.base -= duals[row];
      ++state.equalities;
    }
  }
  margin_ = 0;
  steps_ = 0;
}

std::span<std::uint32_t> ExchangeSearch::held_by(std::uint32_t row) {
  return std::span(held_).subspan(held_start_[row], packing_.capacities[row].most - room_[row]);
}

ExchangeSearch::Scored ExchangeSearch::weakest_of(std::span<const std::uint32_t> items) {
  std::uint32_t weakest = items[0];
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < std::min(items.size(), leavers_compared) && items.size() > 1; ++i) {
    const std::uint32_t item = items[items.size() <= leavers_compared ? i : random_.below(items.size())];
    const double strength = states_[item].gain + leaver_noise * temperature_ * random_.unit();
    if (strength < std::exchange(least, std::min(least, strength))) weakest = item;
  }
  return {weakest, score(weakest)};
}

void ExchangeSearch::name_leaver(std::uint32_t row) {
  if (row != no_row) leavers_[row] = room_[row] > 0 ? Scored{} : weakest_of(held_by(row));
}

void ExchangeSearch::note_change(std::uint32_t item) {
  if (!std::exchange(states_[item].changed, true)) changed_.push_back(item);
  for (const std::uint32_t row : packing_[item].rows) name_leaver(row);
}

void ExchangeSearch::put_in(std::uint32_t item) {
  State& state = states_[item];
  room_.take(packing_[item]);
  for (std::size_t slot = 0; slot < 3; ++slot) {
    const std::uint32_t row = packing_[item].rows[slot];
    if (row == no_row) continue;
    held_by(row).back() = item;
    state.places[slot] = static_cast<std::uint32_t>(held_by(row).size() - 1);
  }
  state.place = static_cast<std::uint32_t>(matching_.size());
  matching_.push_back(item);
  value_ += packing_[item].weight;
  unmet_ -= state.equalities;
  note_change(item);
}

void ExchangeSearch::throw_out(std::uint32_t item) {
  State& state = states_[item];
  for (std::size_t slot = 0; slot < 3; ++slot) {
    const std::uint32_t row = packing_[item].rows[slot];
    if (row == no_row) continue;
    const std::uint32_t last = held_by(row)[state.places[slot]] = held_by(row).back();
    const auto& last_rows = packing_[last].rows;
    states_[last].places[std::ranges::find(last_rows, row) - last_rows.begin()] = state.places[slot];
  }
  room_.release(packing_[item]);
  states_[matching_[state.place] = matching_.back()].place = state.place;
  matching_.pop_back();
  state.place = none;
  state.barred_until = moves_ + moves_barred + random_.below(moves_barred);
  value_ -= packing_[item].weight;
  unmet_ += state.equalities;
  note_change(item);
}

void ExchangeSearch::move(std::uint32_t item) {
  ++moves_;
  const auto make_way = [&](std::uint32_t leaver) {
    throw_out(leaver);
    for (const std::uint32_t row : packing_[leaver].rows) {
      if (wanted_[row] != 0 && !packing_[item].in(row)) freed_.push_back(row);
    }
  };
  for (const std::uint32_t row : packing_[item].rows) {
    if (room_[row] == 0) make_way(leavers_[row].item);
  }
  if (room_.size_room() == 0) make_way(size_leaver_.item);
  put_in(item);
}

void ExchangeSearch::save_best() {
  if (unmet_ > 0) return;
  met_this_round_ = true;
  if (value_ <= best_value_) return;
  best_value_ = value_;
  for (const std::uint32_t item : changed_) {
    states_[item].in_best = states_[item].place != none;
    states_[item].changed = false;
  }
  changed_.clear();
}

void ExchangeSearch::start_from(const ItemList& matching) {
  while (!matching_.empty()) throw_out(matching_.back());
  for (const std::uint32_t item : matching) put_in(item);
  save_best();
}

void ExchangeSearch::begin_round() {
  const double size = std::max<double>(1, static_cast<double>(matching_.size()));
  if (margin_ == 0) {
    for (const State& state : states_) margin_ += first_margin_share * std::abs(state.gain) / packing_.size();
  } else {
    margin_ *= std::exchange(met_this_round_, false) ? 1 / margin_growth : margin_growth;
  }
  margin_ = std::clamp(margin_, least_margin, static_cast<double>(max_total_weight));
  double mean_score = 0;
  for (const std::uint32_t item : matching_) mean_score += std::abs(score(item)) / size;
  temperature_ = std::max(mean_score, least_margin) * hottest_share * std::pow(coldest_of_hottest, random_.unit());
  for (std::uint32_t row = 1; row < packing_.row_end; ++row) name_leaver(row);
}

std::uint32_t ExchangeSearch::random_row() {
  std::uint32_t row = no_row;
  for (std::uint32_t tries = random_.below(chains_for_any_row) == 0 ? 1 : tries_for_room; tries > 0; --tries) {
    row = wanted_rows_[random_.below(wanted_rows_.size())];
    if (room_[row] > 0) break;
  }
  return row;
}

// `best` holds what its move would gain.
std::uint64_t ExchangeSearch::scan(std::uint32_t row, Scored& best) {
  const std::size_t length = row == no_row ? packing_.size() : rows_[row].size();
  const std::size_t count = std::min(length, most_scanned);
  for (std::size_t left = count, at = random_.below(length); left > 0; --left, at = at + 1 == length ? 0 : at + 1) {
    const std::uint32_t item = row == no_row ? static_cast<std::uint32_t>(at) : rows_[row][at];
    const Scored& a = leavers_[packing_[item].rows[0]];
    const Scored& b = leavers_[packing_[item].rows[1]];
    const Scored& c = leavers_[packing_[item].rows[2]];
    const double lost =
        a.score + (b.item != a.item ? b.score : 0) + (c.item != a.item && c.item != b.item ? c.score : 0);
    const double gain = score(item) - ((a.item & b.item & c.item) == none ? size_leaver_.score : lost);
    if (best.item != none && gain <= best.score) continue;
    if (states_[item].place == none && states_[item].barred_until - moves_ > 2 * moves_barred) best = {item, gain};
  }
  return count;
}

Work ExchangeSearch::run(std::uint64_t effort, Weight dual_bound) {
  if (wanted_rows_.empty()) return 0;
  const std::uint32_t first_move = moves_;
  const std::uint64_t round = round_steps_a_row * (packing_.row_end + matching_.size());
  std::uint64_t spent = 0;
  for (; spent < effort && best_value_ < dual_bound; spent += looks_a_step) {
    if ((steps_ + 1) % steps_a_poll == 0 && context_.exhausted()) break;
    if (steps_++ % round == 0) begin_round();
    if (freed_.empty()) freed_.push_back(random_row());
    size_leaver_ = room_.size_room() == 0 ? weakest_of(matching_) : Scored{};
    Scored best;
    for (const std::uint32_t row : freed_) spent += scan(row, best);
    freed_.clear();
    if (best.item == none) {
      // Bars are counted in moves, so they must also run out when there is none to make.
      ++moves_;
      continue;
    }
    if (best.score < 0 && random_.unit() >= std::exp(best.score / temperature_)) {
      for (const std::uint32_t row : packing_[best.item].rows) name_leaver(row);
      continue;
    }
    move(best.item);
    save_best();
    if (best.score == 0 && random_.below(level_moves) == 0) freed_.clear();
  }
  context_.tally().add(Counter::local_search_moves, moves_ - first_move);
  return work_of_a_look * static_cast<Work>(spent);
}

ItemList ExchangeSearch::best_matching() const {
  ItemList matching;
  for (std::uint32_t item = 0; item < packing_.size(); ++item) {
    if (states_[item].in_best) matching.push_back(item);
  }
  assert(total_weight(packing_, matching) == best_value_ && meets_equalities(packing_, matching));
  return matching;
}

}  // namespace rainbow
