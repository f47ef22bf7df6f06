// The parameters that steer the search: what is tried, when, and for how long. None changes
// a value. A constant that belongs to the inside of one method, or says what a step costs, stays with that code.
#pragma once

#include <array>

#include "core/steps.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::tuning {

// ---- Intervals

// A model lists the rows of every busy moment if that takes no more entries than these, and these for each item.
inline constexpr std::uint64_t most_listed_entries = 2'000'000;
inline constexpr std::uint64_t most_listed_entries_an_item = 24;

// ---- Presolve

// A smaller model fits the cache in any order.
inline constexpr std::uint32_t least_items_to_reorder = 1 << 16;

// ---- Sharing the work among components

// A first turn is about enough for a first LP bound.
inline constexpr Work first_turn = 100 * microsecond;
inline constexpr Work first_turn_an_item = 3 * microsecond;
// Starting the threads costs more than solving so many items.
inline constexpr std::size_t items_worth_threads = 256;

// ---- The plan for one component

// The bitset search is the fastest on few items, but its nodes grow so steeply that it soon gets only a short try.
struct BitsetTry {
  std::uint32_t most_items;
  std::uint64_t nodes;
};
inline constexpr std::array<BitsetTry, 3> bitset_tries = {{{64, 20'000}, {84, 1'500}, {128, 100}}};
// A unit model this small is not worth a look for a network.
inline constexpr std::uint32_t least_items_for_flow = 128;
// A flow is faster than the blossom algorithm on a two-sided graph with more items for each vertex than this.
inline constexpr std::size_t least_items_a_vertex_for_flow = 8;
// With a greater share of the items in three binding rows, prices on those rows take longer to settle than the LP does.
inline constexpr double most_in_three_rows = 0.5;
// A proof has to write a cut for each blossom, so it wants fewer still, and none in a small model.
inline constexpr double most_in_three_rows_in_a_proof = 0.2;
inline constexpr std::uint32_t least_items_with_side_constraints_in_a_proof = 200;
// Branching on those rows suits a few of them. With more than this it gets less and less of the work.
inline constexpr double side_constraints_for_an_even_share = 100;
// Tables that cost no more than a first LP and its rounding are filled at once.
inline constexpr Work cheap_tables_an_item = 3 * microsecond;
// A small model that is not unit has no bitset search, and its LP costs about this much more.
inline constexpr Work cheap_load_tables = 300 * microsecond;
// A sparse model is more likely to be narrow than to meet a simple bound, and a dense one the other way round.
inline constexpr std::uint64_t most_items_a_row_if_sparse = 2;
// A very dense one is seldom narrow, and costly to look at.
inline constexpr std::uint64_t most_items_a_row_for_cheap_tables = 6;
// Dearer ones wait until the other methods have had this share of their work, which bounds the loss either way.
inline constexpr double wait_for_tables = 0.25;
inline constexpr double dense_tables_share = 64;
inline constexpr Work dearest_tables = 60'000 * millisecond;
// A restart on fewer items repeats the root, so the further that has got, the more items must go for it to pay.
inline constexpr double most_left_after_lp = 0.8;
inline constexpr double most_left_during_cuts = 0.3;
inline constexpr double most_left_before_tree = 0.5;
// In a proof a smaller gain pays, since each node writes a number for every item of its frame. There it is the largest
// component that counts.
inline constexpr double most_left_in_a_proof_during_cuts = 0.5;
inline constexpr double most_left_in_a_proof_before_tree = 0.9;
// A restart on lighter weights has to gain about a digit. Weights this small need no more digits.
inline constexpr Weight least_lightening = 16;
inline constexpr Weight light_enough = 1000;
// In a proof a dual stays so many times the slack, or the LPs of the tree would leave its row partly empty.
inline constexpr int kept_slacks_in_a_proof = 4;
// A region is solved again each time it grows, which pays only while it is a small share of a large model.
inline constexpr double greatest_region_share = 0.125;
inline constexpr std::uint32_t least_items_for_regions = 400;
// Folding costs a few searches for each piece, which pays where the component is large and no block is most of it.
inline constexpr std::uint32_t least_items_for_folding = 200;
inline constexpr double greatest_unfolded_share = 0.6;
// Rounds of cuts between two dives.
inline constexpr int cut_rounds_a_dive = 4;
inline constexpr int general_cut_rounds_a_dive = 2;  // Dives find more than its local search does.
// A method that suits the structure seen is the favorite: it starts ahead of the LP, and keeps most of the work.
inline constexpr double favorite_share = 6;
inline constexpr Work favorite_head_start_an_item = 20 * microsecond;

// ---- Methods that race the descent and its tree

// The simplex method is tried where the descent has not got near its optimum, up to so many rows.
inline constexpr std::uint32_t most_rows_for_simplex = 600;
// Where the gap is not fine, it comes late and gets this share.
inline constexpr Work wait_for_simplex = 300 * millisecond;
inline constexpr double simplex_share = 0.25;
// It may take so many rounds at the root, which is as good as no limit.
inline constexpr int most_simplex_rounds = 1000;
// A core is what a target a little below the LP's value leaves open. It starts with about so many items for each that
// the LP leaves fractional, and has at most this share of all.
inline constexpr double first_core_items = 2;
inline constexpr double aimed_growth_of_cores = 3;
inline constexpr double greatest_core_share = 0.7;
inline constexpr std::uint32_t least_items_for_cores = 500;
// With a gap below this share of the items' mean weight times their number in a solution, the descent lacks the digits.
inline constexpr double gap_beyond_the_descent = 2e-3;
inline constexpr std::uint32_t least_items_for_neighborhoods = 300;
inline constexpr Work wait_for_neighborhoods = 250 * millisecond;
inline constexpr std::uint32_t least_items_for_clause_learning = 100;
inline constexpr Work wait_for_clause_learning = 10 * millisecond;
inline constexpr double clause_learning_share = 3;

// ---- The Lagrangian relaxation of an exact size

// Pricing the size pays on a large and sparse model, which may have a structure for it to use. On a smaller one its
// share of the work falls, and a dense one does without.
inline constexpr double items_for_an_even_share = 2000;
inline constexpr double greatest_prices_share = 3;
inline constexpr std::uint64_t most_items_a_row_for_prices = 6;
// It first lets the LP finish what is easy.
inline constexpr Work wait_for_prices = 5 * millisecond;
inline constexpr Work wait_for_prices_an_item = 2 * microsecond;
// On an ordinary graph it is sure to succeed.
inline constexpr double ordinary_prices_share = 1000;

// ---- The local search at the root

// Passes of the local search over the items. It gets more as the cheaper steps fail.
inline constexpr std::uint64_t passes_at_first = 4;
inline constexpr std::uint64_t passes_with_a_better_bound = 8;
inline constexpr std::uint64_t passes_before_tree = 32;
// It goes on while it closes this share of the gap. On a large instance it would find small gains for ever.
inline constexpr double least_local_gain = 1.0 / 32;

// ---- The LP at the root, and its cuts

// Most rounds of the LP: from nothing, and for the point that the whole tree starts from.
inline constexpr int rounds_at_first = 12;
inline constexpr int rounds_before_tree = 16;
// And for a point whose bound and estimate are to be this near.
inline constexpr int rounds_to_refine = 48;
inline constexpr double lag_after_refining = 2;
// So many times those while the LP's value seems to be low enough, and only its bound lags.
inline constexpr int patience_within_reach = 4;
// With so many items the bound is worth proving between rounds, since a limit may come.
inline constexpr std::uint32_t least_items_for_early_bounds = 50'000;
// What rounding the duals may cost a proof, in units of weight, where nothing says how much is to spare.
inline constexpr double usual_margin = 1.0 / 64;
// Earlier estimates are too rough.
inline constexpr int least_rounds_at_the_root = 3;
// The LP is solved once its bound and estimate are this share of the gap apart.
inline constexpr double close_enough = 0.02;
// Rounds of the LP after a few new cuts.
inline constexpr int rounds_after_cuts = 10;
// A round adds a few cuts, and one for so many rows. More would slow the LP by more than they help.
inline constexpr std::uint32_t least_cuts = 10;
inline constexpr std::uint32_t rows_for_a_cut = 8;
// A round is weak if it closes less than a share of the gap and a trace of weight. A model that is not unit was
// measured to gain less from late rounds.
inline constexpr double unit_weak_share = 0.02;
inline constexpr double general_weak_share = 0.06;
inline constexpr double weak_weight = 1e-3;
// Rounds of cuts end after so many, or so many weak ones in a row.
inline constexpr int most_cut_rounds = 60;
inline constexpr int most_weak_rounds = 2;

// ---- Diving

// An item at this value is as good as chosen, so taking it costs the LP nothing.
inline constexpr double nearly_whole = 0.95;
// Of the fractional mass, the share rounded up in one step. It keeps the number of steps logarithmic.
inline constexpr double share_rounded = 0.06;
// Relative noise on the values, so that two dives from one point differ.
inline constexpr double dive_noise = 0.1;
// The bound that ends a dive is not exact, and may be too low by this much.
inline constexpr double dive_tolerance = 1e-3;
// The point moves little in one step, so the LP needs few rounds to follow.
inline constexpr int rounds_between_steps = 2;

// ---- The tree

// The first target lies this share of the gap below the bound.
inline constexpr Weight first_steps_in_gap = 8;
// Each try aims at so many times the nodes of the last, so that the failed ones add little to the total.
inline constexpr double aimed_growth = 6;
// The step from one target to the next at most doubles or halves.
inline constexpr double greatest_step_change = 2;
// Smaller trees say nothing about growth.
inline constexpr std::uint64_t least_telling_nodes = 8;
// If less than this share of a step would be left, that last step would cost as much again as going all the way now.
inline constexpr double least_last_step = 0.7;
// A point with no value this far from 0 and 1 is worth rounding.
inline constexpr float clearly_fractional = 0.2F;
// The local search gets as much work as the dive before it, and at least this.
inline constexpr Work local_work_an_item = 400;
// While the heuristics find nothing, the tree gets up to so many times their work.
inline constexpr std::int64_t longest_rest = 12;
// Of the best few items, those that have not been branched on are tried both ways, for up to this share of the work.
inline constexpr std::size_t most_probes_at_a_node = 12;
inline constexpr double greatest_share_of_probes = 0.5;
// A node's solutions are enumerated if that seems to cost no more than so many nodes, and given up after so many times
// as much. Tries that fail may cost this share of the work.
inline constexpr Work nodes_for_an_enumeration = 4;
inline constexpr Work overrun_of_an_enumeration = 6;
inline constexpr double share_of_failed_enumerations = 0.03;
// The duals grow stale with each item taken, so it is tried only where the LP takes no more than these.
inline constexpr float most_items_to_enumerate = 16;
// A task keeps its first nodes to itself, since most subtrees end there.
inline constexpr std::uint64_t nodes_before_sharing = 4;
// A branch that loses nothing still counts as losing this share of the gap, so that the other one matters.
inline constexpr double least_share_of_a_probe = 1e-3;
// The prior of the pseudocosts costs a pass over the items.
inline constexpr std::uint64_t nodes_between_priors = 64;
// Rounds of the LP at a node. Its estimate means little before the second round.
inline constexpr int least_rounds_at_a_node = 2;
inline constexpr int most_rounds_at_a_node = 10;
// The bound lags behind the estimate. Once that is above the target by this share of the lag, the node stays open.
inline constexpr double hopeless_share_of_lag = 0.2;
// A node that cannot meet its equalities loses without limit, which says no more than that it was closed.
inline constexpr double greatest_closing_losses = 4;
// In a proof, fixing costs a step as long as a leaf's, so it must close this share of the open items. Rounding the
// duals for it may cost this share of the slack.
inline constexpr double least_fixed_share_in_a_proof = 0.1;
inline constexpr double fixing_margin = 0.05;
// An item is a candidate if its value is this far from 0 and 1.
inline constexpr float barely_fractional = 0.02F;

}  // namespace rainbow::tuning
