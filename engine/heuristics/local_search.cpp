#include "heuristics/local_search.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "model/size_row.hpp"

namespace rainbow {
namespace {

// An item that left may not return for so many moves, and up to `bar_spread` more, which breaks cycles of moves.
constexpr std::uint32_t shortest_bar = 2;
constexpr std::uint32_t bar_spread = 4;
// A smaller dual is rounding noise.
constexpr double least_dual = 1e-6;
// The item that would leave is the weakest of so many, give or take so many times the temperature.
constexpr std::size_t leavers_compared = 8;
constexpr double leaver_noise = 4;
// One chain in so many starts at any row, to shake up a solution with few free rows. The others look for one with room.
constexpr std::uint32_t chains_for_a_shake = 4;
constexpr std::uint32_t tries_for_room = 32;
// A move looks at no more of a row than this, so that a huge row does not slow every move.
constexpr std::size_t longest_scan = 256;
// A round has one margin and one temperature, between a share of the mean score and a tenth of that. Exchanges in rows
// that hold several items are smaller steps, and want it colder. A margin wants short rounds.
struct Climate {
  double hottest;
  std::uint64_t steps_a_row;
};
constexpr Climate unit_climate = {0.16, 16};
constexpr Climate general_climate = {0.05, 2};
constexpr double temperature_range = 0.1;
// The margin starts at this share of the mean reduced cost.
constexpr double first_margin_share = 0.3;
constexpr double margin_growth = 1.3;
constexpr double least_margin = 0.1;
// A chain that only trades equals could circle for ever, so it is dropped after about so many such moves.
constexpr std::uint32_t longest_level_chain = 32;
// What a step costs apart from its scans, in items looked at.
constexpr std::uint64_t looks_a_step = 4;
constexpr std::uint64_t steps_between_polls = 256;

}  // namespace

LocalSearch::LocalSearch(const Model& model, const RowIndex& rows, std::uint64_t seed, const Context& context)
    : model_(model),
      members_(rows),
      context_(context),
      random_(seed),
      size_row_(size_row_of(model)),
      candidates_(model.size()),
      states_(model.size()),
      rows_(model.row_end),
      tolls_(model.row_end),
      places_(model.entry_count()) {
  std::uint32_t places = 0;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    const auto [min, max] = model.range(row);
    assert(max > 0);
    rows_[row].first_held = std::exchange(places, places + std::min<std::uint32_t>(max, rows[row].size()));
    unmet_ += min;
    has_ranges_ |= 0 < min && min < max;
  }
  held_.resize(places);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    Candidate& candidate = candidates_[item] = {static_cast<double>(model.weight(item)), {}, false};
    std::size_t count = 0;
    for (const std::uint32_t row : model.rows(item)) {
      if (row != size_row_) count < 3 ? void(candidate.rows[count++] = row) : void(candidate.has_more_rows = true);
    }
  }
  focus(std::vector<double>(model.row_end, 2 * least_dual));
}

void LocalSearch::focus(std::span<const double> duals) {
  wanted_rows_.clear();
  for (std::uint32_t row = 1; row < model_.row_end; ++row) {
    rows_[row].dual = static_cast<float>(duals[row]);
    rows_[row].wanted =
        (duals[row] > least_dual || model_.range(row).min > 0) && row != size_row_ && !members_[row].empty();
    if (rows_[row].wanted) wanted_rows_.push_back(row);
  }
  // With a size row, a good move need touch no other full row.
  if (size_row_ != no_row) wanted_rows_.resize(wanted_rows_.size() + 1 + wanted_rows_.size() / 4, size_row_);
  for (std::uint32_t item = 0; item < model_.size() && !model_.is_unit(); ++item) {
    auto reduced_cost = static_cast<double>(model_.weight(item));
    for (const std::uint32_t row : model_.rows(item)) reduced_cost -= duals[row];
    states_[item].reduced_cost = static_cast<float>(reduced_cost);
  }
  margin_ = 0;
  next_round_ = steps_;
}

double LocalSearch::reward(std::uint32_t row) const {
  return margin_ - (model_.range(row).is_exact() ? rows_[row].dual : std::min(rows_[row].dual, 0.0F));
}

double LocalSearch::loss_without(std::uint32_t item) const {
  double loss = candidates_[item].score;
  if (!has_ranges_) return loss;
  for (const std::uint32_t row : model_.rows(item)) {
    if (!model_.range(row).is_exact() && rows_[row].load <= model_.range(row).min) loss += reward(row);
  }
  return loss;
}

LocalSearch::Scored LocalSearch::weakest_in(std::uint32_t row) {
  const std::span<const std::uint32_t> items = held_by(row);
  std::uint32_t weakest = items[0];
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < std::min(items.size(), leavers_compared) && items.size() > 1; ++i) {
    const std::uint32_t item = items[items.size() <= leavers_compared ? i : random_.below(items.size())];
    const double strength = states_[item].reduced_cost + leaver_noise * temperature_ * random_.unit();
    if (strength < std::exchange(least, std::min(least, strength))) weakest = item;
  }
  return {weakest, loss_without(weakest)};
}

// A row with room gets a number that no item has, so that a scan never takes two such tolls for one.
void LocalSearch::set_toll(std::uint32_t row) {
  const bool rewards = has_ranges_ && rows_[row].load < model_.range(row).min && !model_.range(row).is_exact();
  tolls_[row] =
      is_full(row) ? weakest_in(row) : Scored{rewards ? model_.size() + row : none, rewards ? -reward(row) : 0};
}

void LocalSearch::note_change(std::uint32_t item) {
  if (!std::exchange(states_[item].changed, true)) changed_.push_back(item);
  for (const std::uint32_t row : model_.rows(item)) {
    if (row != size_row_) set_toll(row);
  }
}

void LocalSearch::put_in(std::uint32_t item) {
  std::uint32_t entry = model_.first_entry(item);
  for (const std::uint32_t row : model_.rows(item)) {
    Row& own = rows_[row];
    unmet_ -= own.load < model_.range(row).min ? 1 : 0;
    places_[entry++] = own.load;
    held_[own.first_held + own.load++] = item;
  }
  states_[item].chosen = true;
  value_ += model_.weight(item);
  ++size_;
  note_change(item);
}

void LocalSearch::throw_out(std::uint32_t item) {
  std::uint32_t entry = model_.first_entry(item);
  for (const std::uint32_t row : model_.rows(item)) {
    Row& own = rows_[row];
    const std::uint32_t place = places_[entry++];
    const std::uint32_t last = held_[own.first_held + --own.load];
    unmet_ += own.load < model_.range(row).min ? 1 : 0;
    if (last == item) continue;
    held_[own.first_held + place] = last;
    const std::span<const std::uint32_t> rows = model_.rows(last);
    places_[model_.first_entry(last) + (std::ranges::find(rows, row) - rows.begin())] = place;
  }
  states_[item].chosen = false;
  states_[item].barred_until = moves_ + shortest_bar + random_.below(bar_spread);
  value_ -= model_.weight(item);
  --size_;
  note_change(item);
}

// `entering` may be `none`.
void LocalSearch::make_way(std::uint32_t leaver, std::uint32_t entering) {
  throw_out(leaver);
  for (const std::uint32_t row : model_.rows(leaver)) {
    if (rows_[row].wanted && (entering == none || !model_.is_in(entering, row))) freed_.push_back(row);
  }
}

void LocalSearch::move(std::uint32_t item) {
  for (const std::uint32_t row : model_.rows(item)) {
    if (row != size_row_ && is_full(row)) make_way(tolls_[row].item, item);
  }
  if (size_row_ != no_row && is_full(size_row_)) make_way(tolls_[size_row_].item, item);
  put_in(item);
  if (!has_ranges_) return;
  // It may have made a costly item needless.
  for (const std::uint32_t row : model_.rows(item)) {
    if (rows_[row].load <= std::max(model_.range(row).min, 1)) continue;
    if (const Scored weakest = weakest_in(row); weakest.score < 0 && weakest.item != item) make_way(weakest.item, item);
  }
}

void LocalSearch::save_best() {
  if (unmet_ > 0) return;
  met_this_round_ = true;
  if (value_ <= best_value_) return;
  best_value_ = value_;
  for (const std::uint32_t item : changed_) {
    states_[item].in_best = states_[item].chosen;
    states_[item].changed = false;
  }
  changed_.clear();
}

void LocalSearch::start_from(const ItemList& items) {
  for (std::uint32_t item = 0; item < model_.size() && size_ > 0; ++item) {
    if (states_[item].chosen) throw_out(item);
  }
  moves_ += shortest_bar + bar_spread;
  for (const std::uint32_t item : items) put_in(item);
  save_best();
}

void LocalSearch::begin_round() {
  const Climate climate = model_.is_unit() ? unit_climate : general_climate;
  next_round_ = steps_ + climate.steps_a_row * (model_.row_end + (model_.is_unit() ? 0 : size_));
  auto total_score = static_cast<double>(value_);
  if (model_.has_lower_limits()) {
    if (margin_ == 0) {
      for (const State& state : states_) margin_ += first_margin_share * std::abs(state.reduced_cost) / model_.size();
    } else {
      margin_ *= std::exchange(met_this_round_, false) ? 1 / margin_growth : margin_growth;
    }
    margin_ = std::clamp(margin_, least_margin, static_cast<double>(max_total_weight));
    total_score = 0;
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      double& score = candidates_[item].score = static_cast<double>(model_.weight(item));
      for (const std::uint32_t row : model_.rows(item)) score += model_.range(row).is_exact() ? reward(row) : 0;
      total_score += states_[item].chosen ? std::abs(score) : 0;
    }
  }
  temperature_ = std::max(total_score / std::max(size_, 1U), least_margin) * climate.hottest *
                 std::pow(temperature_range, random_.unit());
  for (std::uint32_t row = 1; row < model_.row_end && !model_.is_unit(); ++row) set_toll(row);
}

std::uint32_t LocalSearch::random_row() {
  std::uint32_t row = no_row;
  for (std::uint32_t tries = random_.below(chains_for_a_shake) == 0 ? 1 : tries_for_room; tries > 0; --tries) {
    row = wanted_rows_[random_.below(wanted_rows_.size())];
    if (model_.range(row).min > 0 ? rows_[row].load < model_.range(row).min : !is_full(row)) break;
  }
  return row;
}

double LocalSearch::tolls_of_all_rows(std::uint32_t item) const {
  const std::span<const std::uint32_t> rows = model_.rows(item);
  double total = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const Scored& toll = tolls_[rows[at]];
    const auto is_same = [&](std::uint32_t row) { return row != size_row_ && tolls_[row].item == toll.item; };
    if (toll.item != none && rows[at] != size_row_ && std::ranges::none_of(rows.first(at), is_same))
      total += toll.score;
  }
  return total;
}

// `best` holds what its move would gain. Any leaver makes room in the size row too.
std::uint64_t LocalSearch::scan(std::uint32_t row, Scored& best) {
  std::span<const std::uint32_t> items = members_[row];
  if (items.size() > longest_scan) items = items.subspan(random_.below(items.size() - longest_scan + 1), longest_scan);
  const Scored size_toll = tolls_[size_row_];
  std::uint32_t ties = 0;
  for (const std::uint32_t item : items) {
    const Candidate& candidate = candidates_[item];
    const Scored& a = tolls_[candidate.rows[0]];
    const Scored& b = tolls_[candidate.rows[1]];
    const Scored& c = tolls_[candidate.rows[2]];
    double gain = candidate.score - a.score - (b.item != a.item ? b.score : 0) -
                  (c.item != a.item && c.item != b.item ? c.score : 0);
    if (candidate.has_more_rows) gain = candidate.score - tolls_of_all_rows(item);
    if (size_toll.item != none && std::min({a.item, b.item, c.item}) >= model_.size()) gain -= size_toll.score;
    if (best.item != none && gain < best.score) continue;
    const State& state = states_[item];
    // A move to a new best is never barred.
    const bool barred = state.barred_until - moves_ < shortest_bar + bar_spread &&
                        (model_.has_lower_limits() || gain <= static_cast<double>(best_value_ - value_));
    if (state.chosen || barred) continue;
    ties = best.item != none && gain == best.score ? std::max(ties, 1U) + 1 : 1;
    if (ties == 1 || random_.below(ties) == 0) best = {item, gain};
  }
  return items.size();
}

// Returns how many items it looked at.
std::uint64_t LocalSearch::step() {
  if (steps_++ == next_round_) begin_round();
  if (freed_.empty()) {
    const std::uint32_t row = random_row();
    freed_.push_back(row);
    // Where nothing is full, only throwing an item out can start a chain.
    if (has_ranges_ && rows_[row].load >= std::max(model_.range(row).min, 1) && !is_full(row)) {
      const Scored weakest = weakest_in(row);
      if (weakest.score < 0 || candidates_[weakest.item].score < 0) make_way(weakest.item, none);
      save_best();
    }
  }
  if (size_row_ != no_row) set_toll(size_row_);
  Scored best;
  std::uint64_t looks = looks_a_step;
  for (const std::uint32_t row : freed_) looks += scan(row, best);
  freed_.clear();
  if (best.item == none) {
    ++moves_;  // Bars are counted in moves, so they must also run out when there is none to make.
  } else if (accepts(best.score)) {
    ++moves_;
    move(best.item);
    save_best();
    if (best.score == 0 && random_.below(longest_level_chain) == 0) freed_.clear();
  } else if (!model_.is_unit()) {
    for (const std::uint32_t row : model_.rows(best.item)) set_toll(row);
  }
  return looks;
}

Work LocalSearch::run(std::uint64_t effort, Weight bound) {
  if (wanted_rows_.empty()) return 0;
  const std::uint32_t first_move = moves_;
  std::uint64_t spent = 0;
  while (spent < effort && best_value_ < bound && ((steps_ + 1) % steps_between_polls != 0 || !context_.exhausted()))
    spent += step();
  context_.tally().add(Counter::local_search_moves, moves_ - first_move);
  return work_of_a_look * static_cast<Work>(spent);
}

ItemList LocalSearch::best_solution() const {
  ItemList items;
  for (std::uint32_t item = 0; item < model_.size(); ++item) {
    if (states_[item].in_best) items.push_back(item);
  }
  assert(total_weight(model_, items) == best_value_ && is_solution(model_, items));
  return items;
}

}  // namespace rainbow
