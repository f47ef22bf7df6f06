#include "special/exact_cover.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <numeric>
#include <span>

namespace rainbow {
namespace {

constexpr std::uint32_t most_cover_items = 1 << 14;
constexpr std::size_t most_cover_rows = 400;
constexpr std::size_t bits_of_a_word = 64;
// A matrix is copied once its live items fit this share of its words, so there are few at a time.
constexpr std::size_t shortening = 3;
constexpr std::uint32_t least_ways_to_shorten = 4;
constexpr std::size_t most_matrices = 10;
// Sums of so many losses must fit.
constexpr int bits_of_a_loss = 48;
// A row that can stay empty at less than this share of what may still be lost rules little out, and is chosen last.
constexpr std::int64_t cheap_share = 8;
constexpr int random_paths = 8;

constexpr Work work_of_a_step = 25;
constexpr Work work_to_load_an_entry = 10;
constexpr Work work_for_a_poll = 200 * microsecond;

std::size_t words_for(std::size_t bits) { return (bits + bits_of_a_word - 1) / bits_of_a_word; }

// Calls visit() with the place of each bit that both have, until it returns false.
template <class Visit>
void for_common_bits(const std::uint64_t* one, const std::uint64_t* other, std::size_t words, Visit visit) {
  for (std::size_t at = 0; at < words; ++at) {
    for (std::uint64_t word = one[at] & other[at]; word != 0; word &= word - 1) {
      if (!visit(static_cast<std::uint32_t>(at * bits_of_a_word + std::countr_zero(word)))) return;
    }
  }
}

std::uint32_t count_common_bits(const std::uint64_t* one, const std::uint64_t* other, std::size_t words) {
  std::uint32_t count = 0;
  for (std::size_t at = 0; at < words; ++at) count += std::popcount(one[at] & other[at]);
  return count;
}

}  // namespace

// ---- Loading

bool ExactCover::may_suit(const Domain& domain) {
  std::size_t rows = 0;
  for (std::uint32_t row = 1; row < domain.model().row_end && rows <= most_cover_rows; ++row)
    rows += domain.open(row) > 0 ? 1 : 0;
  return rows <= most_cover_rows && domain.open_count() <= most_cover_items;
}

bool ExactCover::number_rows(const Domain& domain, const ItemList& open_items) {
  const Model& model = domain.model();
  row_numbers_.assign(model.row_end, none);
  model_rows_.clear();
  rows_.clear();
  entries_.clear();
  unmet_ = 0;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    if (!domain.binds(row) && (domain.room(row) != 1 || domain.open(row) == 0)) continue;
    row_numbers_[row] = static_cast<std::uint32_t>(rows_.size());
    model_rows_.push_back(row);
    rows_.push_back({domain.room(row), domain.need(row), 0});
    unmet_ += std::max(domain.need(row), 0);
  }
  matrices_[0].items.clear();
  for (const std::uint32_t item : open_items) {
    const auto first = static_cast<std::uint32_t>(entries_.size());
    bool has_single_row = false;
    for (const std::uint32_t row : model.rows(item)) {
      if (row_numbers_[row] == none) continue;
      entries_.push_back(row_numbers_[row]);
      if (!has_single_row && domain.room(row) == 1) std::swap(entries_[first], entries_.back());
      has_single_row = has_single_row || domain.room(row) == 1;
    }
    if (!has_single_row) return false;
    matrices_[0].items.push_back({item, first, static_cast<std::uint32_t>(entries_.size()), model.weight(item)});
  }
  return true;
}

// An item with a positive reduced cost raises the dual of its first row by that, so that taking any item is a loss.
void ExactCover::price_items(const DualBound& bound) {
  Matrix& matrix = matrices_[0];
  std::vector<Fine> raised(rows_.size());
  slack_at_zero_ = bound.slack(0);
  for (const Item& item : matrix.items) {
    const Fine gain = std::max<Fine>(bound.reduced_cost(item.number), 0);
    raised[entries_[item.first_entry]] = std::max(raised[entries_[item.first_entry]], gain);
    slack_at_zero_ -= gain;
  }
  slack_at_zero_ = std::accumulate(raised.begin(), raised.end(), slack_at_zero_);
  const Fine slack = std::max<Fine>(slack_at_zero_ - Fine{target_} * fine_unit, 0);
  for (shift_ = 0; (slack >> shift_) >> bits_of_a_loss != 0;) ++shift_;
  const auto as_loss = [&](Fine loss) { return static_cast<Loss>(std::min(loss >> shift_, (slack >> shift_) + 1)); };
  for (std::size_t row = 0; row < rows_.size(); ++row)
    rows_[row].loss = as_loss(std::max<Fine>(bound.dual(model_rows_[row]), 0) + raised[row]);

  std::vector<std::pair<Loss, std::uint32_t>> ranked;
  ranked.reserve(matrix.items.size());
  for (const Item& item : matrix.items) {
    Fine loss = -bound.reduced_cost(item.number);
    for (std::uint32_t entry = item.first_entry; entry < item.end_entry; ++entry) loss += raised[entries_[entry]];
    assert(loss >= 0);
    ranked.emplace_back(as_loss(loss), ranked.size());
  }
  std::ranges::sort(ranked);
  matrices_[1].items.swap(matrix.items);
  matrix.items.clear();
  for (const auto& [loss, place] : ranked) {
    matrix.losses[matrix.items.size()] = loss;
    matrix.items.push_back(matrices_[1].items[place]);
  }
}

void ExactCover::aim_at(Weight target) {
  assert(target >= target_);
  target_ = target;
  affordable_ =
      has_losses_ ? static_cast<Loss>(std::max<Fine>((slack_at_zero_ - Fine{target} * fine_unit) >> shift_, -1)) : 0;
}

void ExactCover::fill(Matrix& matrix) const {
  matrix.words = std::max<std::size_t>(words_for(matrix.items.size()), 1);
  matrix.bits.assign(rows_.size() * matrix.words, 0);
  for (std::size_t place = 0; place < matrix.items.size(); ++place) {
    for (std::uint32_t entry = matrix.items[place].first_entry; entry < matrix.items[place].end_entry; ++entry)
      matrix.bits[entries_[entry] * matrix.words + place / bits_of_a_word] |= Word{1} << (place % bits_of_a_word);
  }
}

bool ExactCover::load(const Domain& domain, const ItemList& open_items, const DualBound* bound, Weight target) {
  matrices_.resize(most_matrices);
  const bool suits = number_rows(domain, open_items);
  work_ = domain.model().row_end + work_to_load_an_entry * std::ssize(entries_);
  if (!suits) return false;
  taken_weight_ = domain.taken_weight();
  target_ = target;
  has_losses_ = bound != nullptr;
  matrices_[0].losses.assign(open_items.size(), 0);
  if (has_losses_) price_items(*bound);
  aim_at(target);
  fill(matrices_[0]);
  // Each step decides a row.
  live_stack_.resize((rows_.size() + most_matrices + 2) * matrices_[0].words);
  row_stack_.resize((rows_.size() + 2) * (rows_.size() + 2));
  return true;
}

ExactCover::Node ExactCover::root() {
  const Matrix& matrix = matrices_[0];
  Node node{&matrix, live_stack_.data(), matrix.words, row_stack_.data(), 0, 0, taken_weight_};
  std::fill_n(node.live, node.words, 0);
  for (std::size_t place = 0; place < matrix.items.size(); ++place)
    node.live[place / bits_of_a_word] |= Word{1} << (place % bits_of_a_word);
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    if (rows_[row].room == 1) node.rows[node.row_count++] = row;
  }
  return node;
}

// ---- A step

inline void ExactCover::drop_dear_items(Node& node) const {
  const std::vector<Loss>& losses = node.matrix->losses;
  const Loss left = affordable_ - node.lost;
  while (node.words > 1 && (node.live[node.words - 1] == 0 || losses[(node.words - 1) * bits_of_a_word] > left))
    --node.words;
  const std::size_t first = (node.words - 1) * bits_of_a_word;
  std::size_t kept = 0;
  for (std::size_t step = bits_of_a_word / 2; step > 0; step /= 2)
    kept += first + kept + step < losses.size() && losses[first + kept + step] <= left ? step : 0;
  node.live[node.words - 1] &= ~Word{0} >> (bits_of_a_word - 1 - kept);
}

inline bool ExactCover::may_stay_empty(const Node& node, std::uint32_t row) const {
  return rows_[row].need <= 0 && node.lost + rows_[row].loss <= affordable_;
}

// The row with the fewest ways. The node gets its own list of the rows that are still undecided.
template <std::size_t Words>
inline ExactCover::Branch ExactCover::choose_branch(Node& node) {
  const std::size_t words = Words == 0 ? node.words : Words;
  const std::uint32_t* next = node.rows;
  const std::uint32_t* const end = node.rows += node.row_count;
  std::uint32_t* kept = node.rows;
  Branch best{true};
  std::uint32_t fewest = none;
  for (; next != end && fewest > 1; ++next) {
    const Row& row = rows_[*next];
    if (row.room == 0) continue;
    const std::uint32_t items = count_common_bits(node.live, node.matrix->row(*next), words);
    std::uint32_t ways = items;
    if (may_stay_empty(node, *next)) {
      if (items == 0) {
        node.lost += row.loss;
        continue;
      }
      ways += row.loss * cheap_share > affordable_ - node.lost ? 1 : most_cover_items;
    }
    *kept++ = *next;
    if (ways >= fewest) continue;
    fewest = ways;
    best = {ways > 0, *next, items};
  }
  work_ += work_of_a_step + static_cast<Work>((node.row_count - (end - next)) * (words + 2) / 2);
  if (best.holds) node.row_count = std::copy(next, end, kept) - node.rows;
  return best;
}

void ExactCover::shorten(Node& node) {
  const std::size_t live = count_common_bits(node.live, node.live, node.words);
  if (words_for(live) * shortening > node.words) return;
  const Matrix& longer = *node.matrix;
  Matrix& shorter = matrices_.at(node.matrix - matrices_.data() + 1);
  shorter.items.clear();
  shorter.losses.clear();
  for_common_bits(node.live, node.live, node.words, [&](std::uint32_t place) {
    shorter.items.push_back(longer.items[place]);
    shorter.losses.push_back(longer.losses[place]);
    return true;
  });
  fill(shorter);
  node.matrix = &shorter;
  node.words = shorter.words;
  std::fill_n(node.live, node.words, ~Word{0});
  node.live[node.words - 1] >>= node.words * bits_of_a_word - live;
  work_ += static_cast<Work>(live * (4 + entries_.size() / matrices_[0].items.size()));
}

template <std::size_t Words>
inline ExactCover::Node ExactCover::take(const Node& node, std::uint32_t place) {
  const std::size_t words = Words == 0 ? node.words : Words;
  const Item& item = node.matrix->items[place];
  Node child = node;
  child.live += words;
  child.lost += node.matrix->losses[place];
  child.weight += item.weight;
  std::copy_n(node.live, words, child.live);
  for (std::uint32_t entry = item.first_entry; entry < item.end_entry; ++entry) {
    Row& row = rows_[entries_[entry]];
    unmet_ -= row.need-- > 0 ? 1 : 0;
    if (--row.room > 0) continue;
    const Word* const members = node.matrix->row(entries_[entry]);
    for (std::size_t at = 0; at < words; ++at) child.live[at] &= ~members[at];
  }
  chosen_.push_back(item.number);
  work_ += static_cast<Work>((item.end_entry - item.first_entry) * (words + 8) / 4);
  return child;
}

inline void ExactCover::give_back(const Item& item) {
  chosen_.pop_back();
  for (std::uint32_t entry = item.first_entry; entry < item.end_entry; ++entry) {
    Row& row = rows_[entries_[entry]];
    unmet_ += ++row.need > 0 ? 1 : 0;
    ++row.room;
  }
}

// The child finds the row without items, and pays for it.
ExactCover::Node ExactCover::leave_empty(const Node& node, std::uint32_t row) const {
  Node child = node;
  child.live += node.words;
  for (std::size_t at = 0; at < node.words; ++at) child.live[at] = node.live[at] & ~node.matrix->row(row)[at];
  std::swap(*std::find(node.rows, node.rows + node.row_count, row), node.rows[0]);
  return child;
}

// ---- The search

void ExactCover::reach_solution(const Node& node) {
  if (unmet_ > 0 || node.weight < target_) return;
  if (listener_) return aim_at(listener_(chosen_));
  count_ += node.weight == target_ ? 1 : 0;
}

template <std::size_t Words>
void ExactCover::visit(Node node) {
  const Branch branch = choose_branch<Words>(node);
  if (!branch.holds) return;
  if (branch.row == none) return reach_solution(node);
  if (work_ > next_poll_) {
    if (work_ > end_of_work_) return;
    context_->check();
    next_poll_ = std::min(work_ + work_for_a_poll, end_of_work_);
  }
  if (Words == 0 && branch.items >= least_ways_to_shorten) shorten(node);
  for_common_bits(node.live, node.matrix->row(branch.row), Words == 0 ? node.words : Words, [&](std::uint32_t place) {
    if (node.lost + node.matrix->losses[place] > affordable_) return false;
    visit_any(take<Words>(node, place));
    give_back(node.matrix->items[place]);
    return work_ <= end_of_work_;
  });
  if (may_stay_empty(node, branch.row)) visit_any(leave_empty(node, branch.row));
}

inline void ExactCover::visit_any(const Node& node) {
  Node trimmed = node;
  if (has_losses_) drop_dear_items(trimmed);
  switch (trimmed.words) {
    case 1:
      return visit<1>(trimmed);
    case 2:
      return visit<2>(trimmed);
    case 3:
      return visit<3>(trimmed);
    case 4:
      return visit<4>(trimmed);
    default:
      return visit<0>(trimmed);
  }
}

bool ExactCover::run(Work allowed, const Context& context, Listener listener) {
  listener_ = std::move(listener);
  context_ = &context;
  count_ = 0;
  next_poll_ = work_;
  end_of_work_ = work_ + allowed;
  chosen_.clear();
  if (affordable_ >= 0) visit_any(root());
  return work_ <= end_of_work_;
}

// Knuth's estimate of the work below the node. Cheap items have the largest subtrees, so they are drawn more often.
double ExactCover::follow_random_path(Node node, Random& random) {
  const Work before = work_;
  if (has_losses_) drop_dear_items(node);
  const Branch branch = choose_branch<0>(node);
  const auto own = static_cast<double>(work_ - before);
  if (!branch.holds || branch.row == none) return own;
  const double ways = branch.items + (may_stay_empty(node, branch.row) ? 1 : 0);
  const double draw = random.unit();
  const auto way = static_cast<std::uint32_t>(ways * (has_losses_ ? draw * draw : draw));
  const double chance = has_losses_ ? std::sqrt((way + 1) / ways) - std::sqrt(way / ways) : 1 / ways;
  if (way == branch.items) return own + follow_random_path(leave_empty(node, branch.row), random) / chance;
  std::uint32_t drawn = 0;
  for_common_bits(node.live, node.matrix->row(branch.row), node.words, [&, passed = 0U](std::uint32_t place) mutable {
    drawn = place;
    return passed++ < way;
  });
  if (node.lost + node.matrix->losses[drawn] > affordable_) return own;
  const double below = follow_random_path(take<0>(node, drawn), random);
  give_back(node.matrix->items[drawn]);
  return own + below / chance;
}

bool ExactCover::seems_within(Work allowed, Random& random) {
  double left = static_cast<double>(allowed) * random_paths;
  for (int path = 0; path < random_paths && left >= 0 && affordable_ >= 0; ++path)
    left -= follow_random_path(root(), random);
  return left >= 0;
}

}  // namespace rainbow
