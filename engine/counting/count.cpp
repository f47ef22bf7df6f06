// The entry point for counting: finds the size, counts each component, and multiplies.
#include "core/switches.hpp"
#include "counting/listing.hpp"
#include "counting/splitting.hpp"
#include "counting/table_count.hpp"
#include "matching/search/search.hpp"
#include "rainbow/solve.hpp"

namespace rainbow {
namespace {

constexpr std::array<Switch<CountTechniques>, 3> count_switches = {{
    {"tables", &CountTechniques::tables},
    {"middle", &CountTechniques::middle},
    {"fixing", &CountTechniques::fixing},
}};

// Where the size is given, a component's largest matching only narrows the sizes to count, so it gets little work.
constexpr Work sizing_work = 1 * millisecond;
constexpr Work sizing_work_an_item = 5 * microsecond;

// Some components, with what is known of their matchings.
struct Factor {
  std::int64_t found = 0;     // the size of one
  std::int64_t greatest = 0;  // none is larger
  SizeCounts counts = {};
};

class ComponentCounts {
 public:
  ComponentCounts(const Instance& instance, const CountTechniques& techniques, const Context& context)
      : techniques_(techniques), context_(context), packing_(packing_of(instance, context)) {
    for (Item& item : packing_.items) item.weight = 1;
    components_ = components_of(packing_, context);
    for (const ItemList& items : components_) factors_.push_back({0, std::ssize(items)});
  }

  [[nodiscard]] const Packing& packing() const { return packing_; }

  // Looks for the largest matching: to the end, or only briefly. Does not throw at a limit.
  [[nodiscard]] Factor find_sizes(bool to_the_end) {
    for_each_component([&](Packing packing, Factor& factor) {
      Work left = sizing_work + sizing_work_an_item * packing.size();
      Search search(std::move(packing), {}, context_);
      while (!search.ended() && (to_the_end || left > 0)) left -= search.advance();
      factor = {search.best().value, search.best().bound};
    });
    Factor whole;
    for (const Factor& factor : factors_) whole = {whole.found + factor.found, whole.greatest + factor.greatest};
    greatest_ = whole.greatest;
    return whole;
  }

  // After a limit it is a lower bound, and `stopped` is set.
  [[nodiscard]] Natural count(std::int64_t size, std::atomic<bool>& stopped) {
    size_ = size;
    const bool finished = for_each_component([&](const Packing& packing, Factor& factor) {
      if (!count_component(packing, factor)) stopped = true;
    });
    if (!finished) stopped = true;
    for (Factor& factor : factors_) {
      if (stopped && factor.counts.of_size(factor.found).is_zero()) factor.counts.add({factor.found, Natural(1)});
    }
    if (!context_.attempt([&] { multiply_factors(); })) {
      stopped = true;
      return {};
    }
    return factors_.empty() ? Natural(size == 0 ? 1 : 0) : factors_[0].counts.of_size(size);
  }

 private:
  // Says whether it got through them all.
  bool for_each_component(const std::function<void(Packing, Factor&)>& visit) {
    return context_.attempt([&] {
      context_.for_each(components_.size(), [&](std::size_t i) {
        context_.check();
        visit(subpacking(packing_, components_[i], context_), factors_[i]);
      });
    });
  }

  // The sizes with which the other components can make up the whole.
  [[nodiscard]] SizeRange useful_sizes(const Factor& factor) const {
    return {std::max<std::int64_t>(0, size_ - (greatest_ - factor.greatest)), std::min(size_, factor.greatest)};
  }

  // Says whether it finished.
  bool count_component(const Packing& packing, Factor& factor) const {
    const SizeRange sizes = useful_sizes(factor);
    if (sizes.least < sizes.most && techniques_.tables) {
      const Packing capacitated{packing.row_end, packing.items, std::vector<Capacity>(packing.row_end)};
      if (std::optional<SizeCounts> counts = count_by_tables(capacitated, sizes, factor.greatest, context_)) {
        factor.counts = std::move(*counts);
        return true;
      }
    }
    bool stopped = false;
    for (std::int64_t size = sizes.least; size <= sizes.most && !stopped; ++size)
      factor.counts.add({size, count_of_size(packing, size, factor.greatest, techniques_, context_, stopped)});
    return !stopped;
  }

  // In pairs, so that long numbers meet only a logarithmic number of times. Only long ranges of sizes poll.
  void multiply_factors() {
    while (factors_.size() > 1) {
      const std::size_t kept = (factors_.size() + 1) / 2;
      context_.for_each(factors_.size() - kept, [&](std::size_t i) {
        const Factor& other = factors_[kept + i];
        factors_[i].greatest += other.greatest;
        factors_[i].counts = factors_[i].counts.times(other.counts, useful_sizes(factors_[i]), context_);
      });
      factors_.resize(kept);
    }
  }

  const CountTechniques& techniques_;
  const Context& context_;
  Packing packing_;
  std::vector<ItemList> components_;
  std::vector<Factor> factors_;
  std::int64_t greatest_ = 0;
  std::int64_t size_ = 0;
};

void list_into(CountResult& result, const Packing& packing, const CountOptions& options, const Context& context) {
  std::uint64_t listed = 0;
  std::vector<EdgeId> edges;
  const auto visit = [&](const ItemList& matching) {
    edges.clear();
    for (const std::uint32_t item : matching) edges.push_back(EdgeId{item});
    options.on_matching(edges);
    // A long matching, or a slow listener, makes the search's own polls too rare.
    if (++listed % 16 == 0) context.check();
  };
  if (context.attempt([&] { list_matchings(packing, result.size, visit, context); })) result.status = Status::optimal;
  result.count = std::to_string(listed);
}

void count_into(CountResult& result, const Instance& instance, const CountOptions& options, const Context& context) {
  const auto techniques = switched_off<CountTechniques>(count_switches, options.without);
  const bool largest = !options.size && !options.perfect;
  result.size = options.size.value_or(options.perfect ? instance.total_vertex_count() / 2 : 0);
  if (options.perfect &&
      (std::uint64_t{2} * result.size != instance.vertex_count() || instance.isolated_vertex_count() > 0)) {
    result.status = Status::optimal;
    return;
  }
  if (largest) result.size_bound = instance.edge_count();
  ComponentCounts counter(instance, techniques, context);
  const Factor whole = counter.find_sizes(largest);
  if (largest) result.size = whole.found;
  if (largest) result.size_bound = whole.found < whole.greatest ? std::optional(whole.greatest) : std::nullopt;
  if (result.size > whole.greatest) {
    result.status = Status::optimal;
  } else if (options.on_matching) {
    if (!result.size_bound) list_into(result, counter.packing(), options, context);
  } else {
    if (result.size <= whole.found) result.count = "1";
    if (result.size_bound) return;
    std::atomic<bool> stopped = false;
    const Natural count = counter.count(result.size, stopped);
    if (!count.is_zero()) result.count = count.text();
    assert(stopped || count.text() == result.count);
    if (!stopped) result.status = Status::optimal;
  }
}

}  // namespace

std::vector<std::string> count_techniques() { return switch_names<CountTechniques>(count_switches); }

CountResult count(const Instance& instance, const CountOptions& options) {
  const Stopwatch stopwatch;
  const Context context(options.limits);
  CountResult result;
  result.status = Status::limit;
  context.attempt([&] { count_into(result, instance, options, context); });
  context.tally().add_seconds("count", stopwatch.seconds());
  result.stats = context.stats();
  return result;
}

}  // namespace rainbow
