#include "special/width/tables.hpp"

#include <deque>

#include "core/backwards.hpp"
#include "special/width/strands.hpp"
#include "special/width/table_kernel.hpp"

namespace rainbow {
namespace {

// A pass over fewer vectors than twice this is not worth sharing among threads.
constexpr std::size_t vectors_a_task = 1 << 14;
// Each pause makes the threads wait for each other.
constexpr Work first_table_slice = 50 * millisecond;
constexpr std::size_t vectors_between_polls = 1 << 16;
// The trace grows by pieces that double up to this size, so that a small one stays small.
constexpr std::size_t largest_trace_piece = 16 << 20;

// What all strands share. Each writes only the entries of its own bags, and of their children.
template <class Entry>
struct Tables {
  const Model& model;
  const Decomposition& tree;
  const Context& context;
  InstructionSet instructions;
  std::vector<Buffer<Entry>> of_bag;  // until the parent has used it
  std::vector<std::uint32_t> sets;    // by bag: the rows of its scope that the optimum leaves to it
};

// Fills the tables of one strand, and later reads its part of the optimum back.
template <class Entry>
class StrandSolver {
 public:
  StrandSolver(Tables<Entry>& tables, const Strand& strand) : tables_(tables), tree_(tables.tree), strand_(strand) {}

  [[nodiscard]] bool is_filled() const { return filled_ == strand_.size(); }

  // Goes on for about so much work, and returns how much it was.
  Work fill(Work allowed) {
    Work work = 0;
    for (; !is_filled() && work < allowed; ++filled_) {
      fill_bag(strand_[filled_]);
      work += tree_.bags[strand_[filled_]].work;
    }
    if (!is_filled()) return work;
    spare_.clear();
    tables_.context.tally().add(Counter::table_entries, std::exchange(vectors_, 0) * lanes<Entry>);
    return work;
  }

  // What the strand adds to the optimum.
  [[nodiscard]] Weight total() const { return total_; }

  void read_back(ItemList& solution) {
    for (const std::uint32_t bag : backwards(strand_)) read_bag(bag, solution);
  }

 private:
  // A way to use some rows of the bag: an item, or an entry of a child's table.
  struct Option {
    std::uint32_t rows;
    Entry gain;
  };
  // A round lets each set take its best option, or none.
  struct Round {
    std::uint32_t options;
    std::uint32_t child;  // `none` for the bag's items
  };
  struct Comparison {
    std::uint32_t rows;
    std::uint8_t* rose;
  };

  Buffer<Entry> new_table(std::uint32_t width) {
    Buffer<Entry> table;
    if (!spare_[width].empty()) {
      table = std::move(spare_[width].back());
      spare_[width].pop_back();
    } else {
      table.resize((std::size_t{1} << width) + lanes<Entry>);
      std::fill(table.end() - lanes<Entry>, table.end(), 0);
    }
    return table;
  }

  void recycle(Buffer<Entry> table) {
    if (!table.empty()) spare_[std::countr_zero(table.size() - lanes<Entry>)].push_back(std::move(table));
  }

  std::uint8_t* extend_trace(std::size_t bytes) {
    if (trace_.empty() || trace_used_ + bytes > trace_.back().size()) {
      trace_.emplace_back(std::max(bytes, std::clamp<std::size_t>(2 * trace_used_, 1024, largest_trace_piece)));
      trace_used_ = 0;
    }
    return trace_.back().data() + std::exchange(trace_used_, trace_used_ + bytes);
  }

  void run(const TablePass<Entry>& pass) {
    const std::size_t vectors = pass.vectors();
    if ((vectors_ + vectors) / vectors_between_polls != vectors_ / vectors_between_polls) tables_.context.check();
    vectors_ += vectors;
    if (vectors < 2 * vectors_a_task) return pass.run(0, vectors, tables_.instructions);
    tables_.context.for_ranges(vectors, vectors_a_task,
                               [&](std::size_t first, std::size_t end) { pass.run(first, end, tables_.instructions); });
  }

  // Replaces `table`, which is over `rows`, by one over all rows of the bag. In the last round the bag's own row is
  // closed: only the sets that allow it are kept. Entries are held relative to that of the empty set.
  void play_round(std::uint32_t width, bool last, std::uint32_t child, Buffer<Entry>& table, std::uint32_t rows) {
    static constexpr std::array<Entry, lanes<Entry>> zeros{};
    const Entry* source = table.empty() ? zeros.data() : table.data();
    const Entry base = source[0];
    total_ += base;
    const std::uint32_t own_row = last ? 1U << width : 0;
    const std::uint32_t target_width = last ? width : width + 1;
    Buffer<Entry> target = new_table(target_width);
    const auto pass_for = [&](Option option) {
      // The own row has the highest bit, so the sets with it are the upper half of the source.
      const std::size_t half = (rows & own_row & ~option.rows) != 0 ? std::size_t{1} << (std::popcount(rows) - 1) : 0;
      return TablePass<Entry>{target.data(),          target_width,       source + half, rows & ~own_row,
                              option.rows & ~own_row, option.gain - base, nullptr};
    };
    run(pass_for({0, 0}));
    for (const Option& option : options_) {
      TablePass<Entry> pass = pass_for(option);
      pass.rose = extend_trace(pass.vectors());
      run(pass);
      comparisons_.push_back({option.rows, pass.rose});
    }
    rounds_.push_back({static_cast<std::uint32_t>(options_.size()), child});
    recycle(std::exchange(table, std::move(target)));
  }

  // Only the sets that need each of their rows. Any other leaves less to the rest for the same gain.
  void list_options_of(std::uint32_t child) {
    Buffer<Entry> table = std::move(tables_.of_bag[child]);
    total_ += table[0];
    options_.clear();
    for (std::uint32_t set = 1; set < 1U << tree_.bags[child].width; ++set) {
      tables_.context.check_at(set);
      std::uint32_t rest = set;
      while (rest != 0 && table[set & ~(rest & -rest)] < table[set]) rest &= rest - 1;
      if (rest == 0) options_.push_back({spread_over(set, tree_.bags[child].mask), table[set] - table[0]});
    }
    recycle(std::move(table));
  }

  void fill_bag(std::uint32_t number) {
    const Decomposition::Bag& bag = tree_.bags[number];
    Buffer<Entry> table;
    std::uint32_t rows = 0;
    if (bag.first_child != none) {
      table = std::move(tables_.of_bag[bag.first_child]);
      rows = tree_.bags[bag.first_child].mask;
    }
    for (std::uint32_t child = second_child(bag); child != none; child = tree_.bags[child].next_sibling) {
      list_options_of(child);
      play_round(bag.width, false, child, table, std::exchange(rows, (2U << bag.width) - 1));
    }
    options_.clear();
    for (std::uint32_t at = bag.first_item; at < bag.end_item; ++at)
      options_.push_back({tree_.items[at].mask, static_cast<Entry>(tables_.model.weight(tree_.items[at].item))});
    play_round(bag.width, true, none, table, rows);
    if (bag.parent == none) total_ += table[0];
    tables_.of_bag[number] = std::move(table);
  }

  [[nodiscard]] std::uint32_t second_child(const Decomposition::Bag& bag) const {
    return bag.first_child == none ? none : tree_.bags[bag.first_child].next_sibling;
  }

  // Undoes the bag's rounds. In each, the last option that raised the entry of `set` is the one that it holds.
  void read_bag(std::uint32_t number, ItemList& solution) {
    const Decomposition::Bag& bag = tree_.bags[number];
    std::uint32_t set = tables_.sets[number] | 1U << bag.width;
    do {
      const Round round = rounds_.back();
      rounds_.pop_back();
      const std::uint32_t own_row = round.child == none ? 1U << bag.width : 0;
      const std::uint32_t width = round.child == none ? bag.width : bag.width + 1;
      const std::size_t first = comparisons_.size() - round.options;
      for (std::uint32_t option = round.options; option-- > 0;) {
        const auto [rows, rose] = comparisons_[first + option];
        if (!TablePass<Entry>{nullptr, width, nullptr, 0, rows & ~own_row, 0, rose}.raised(set & ~own_row)) continue;
        if (round.child == none) {
          solution.push_back(tree_.items[bag.first_item + option].item);
        } else {
          tables_.sets[round.child] = restricted(rows, tree_.bags[round.child].mask);
        }
        set &= ~rows;
        break;
      }
      comparisons_.resize(first);
    } while (!rounds_.empty() && rounds_.back().child != none);
    if (bag.first_child != none) tables_.sets[bag.first_child] = restricted(set, tree_.bags[bag.first_child].mask);
  }

  Tables<Entry>& tables_;
  const Decomposition& tree_;
  const Strand& strand_;
  std::vector<std::vector<Buffer<Entry>>> spare_{greatest_width + 2};  // by width
  std::vector<Option> options_;
  std::vector<Round> rounds_;
  std::vector<Comparison> comparisons_;
  std::vector<Buffer<std::uint8_t>> trace_;
  std::size_t trace_used_ = 0;  // of the last piece
  std::size_t filled_ = 0;      // bags
  std::uint64_t vectors_ = 0;
  Weight total_ = 0;
};

template <class Entry>
Steps solve_with_entries(const Model& model, const Decomposition& tree, const Context& context, Outcome& best,
                         InstructionSet instructions) {
  const std::size_t bags = tree.bags.size();
  Tables<Entry> tables{
      model, tree, context, instructions, std::vector<Buffer<Entry>>(bags), std::vector<std::uint32_t>(bags)};
  const std::vector<std::vector<Strand>> stages = strands_of(tree, context);
  std::deque<StrandSolver<Entry>> solvers;
  Work spent = 0;
  for (const std::vector<Strand>& stage : stages) {
    const std::size_t first = solvers.size();
    for (const Strand& strand : stage) solvers.emplace_back(tables, strand);
    while (!std::all_of(solvers.begin() + first, solvers.end(), std::mem_fn(&StrandSolver<Entry>::is_filled))) {
      const Work allowed = std::max(slice_after(spent, context), first_table_slice);
      std::atomic<Work> work = 0;
      context.for_each(stage.size(), [&](std::size_t i) {
        if (work < allowed * context.threads()) work += solvers[first + i].fill(allowed);
      });
      spent += work;
      co_yield work.load();
    }
  }
  Weight optimum = 0;
  ItemList solution;
  for (StrandSolver<Entry>& solver : backwards(solvers)) {
    optimum += solver.total();
    solver.read_back(solution);
  }
  assert(total_weight(model, solution) == optimum);
  best.offer(model, std::move(solution));
  best.tighten(optimum);
}

}  // namespace

Steps solve_by_tables(const Model& model, const Decomposition& tree, const Context& context, Outcome& best,
                      InstructionSet instructions) {
  const auto solve =
      fits_narrow_tables(heaviest_weight(model)) ? solve_with_entries<std::int32_t> : solve_with_entries<std::int64_t>;
  return solve(model, tree, context, best, instructions);
}

}  // namespace rainbow
