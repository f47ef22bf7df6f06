#include "counting/count_model.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <vector>

#include "counting/table_count.hpp"
#include "model/domain.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

// Where the size is given, a component's largest solution only narrows the sizes to count, so it gets little work.
constexpr Work sizing_work = 1 * millisecond;
constexpr Work sizing_work_an_item = 5 * microsecond;

// Some components, with what is known of their solutions.
struct Factor {
  std::int64_t found = 0;     // the size of one, or -1
  std::int64_t greatest = 0;  // none is larger; -1 if there is none
  SizeCounts counts = {};
};

class ComponentCounts {
 public:
  ComponentCounts(const Model& model, const CountTechniques& techniques, const Context& context)
      : techniques_(techniques), context_(context), model_(model), components_(components_of(model, context)) {
    for (const ItemList& items : components_)
      factors_.push_back({model.has_lower_limits() ? -1 : 0, total_weight(model, items)});
  }

  // Looks for the largest solution: to the end, or only briefly. Does not throw at a limit.
  [[nodiscard]] Factor find_sizes(bool to_the_end) {
    for_each_component([&](Model model, Factor& factor) {
      Work left = sizing_work + sizing_work_an_item * model.size();
      Search search(std::move(model), {}, context_);
      while (!search.ended() && (to_the_end || left > 0)) left -= search.advance();
      const Outcome& best = search.best();
      factor = {best.found() ? best.value : -1, best.found() || !best.settled() ? best.bound : -1};
    });
    Factor whole;
    const auto add = [](std::int64_t a, std::int64_t b) { return a < 0 || b < 0 ? -1 : a + b; };
    for (const Factor& factor : factors_)
      whole = {add(whole.found, factor.found), add(whole.greatest, factor.greatest)};
    greatest_ = whole.greatest;
    return whole;
  }

  // After a limit it is a lower bound, and `stopped` is set.
  [[nodiscard]] Natural count(std::int64_t size, std::atomic<bool>& stopped) {
    size_ = size;
    const bool finished = for_each_component([&](const Model& model, Factor& factor) {
      if (!count_component(model, factor)) stopped = true;
    });
    if (!finished) stopped = true;
    for (Factor& factor : factors_) {
      if (stopped && factor.found >= 0 && factor.counts.of_size(factor.found).is_zero())
        factor.counts.add({factor.found, Natural(1)});
    }
    if (!context_.attempt([&] { multiply_factors(); })) {
      stopped = true;
      return {};
    }
    return factors_.empty() ? Natural(size == 0 ? 1 : 0) : factors_[0].counts.of_size(size);
  }

 private:
  // Says whether it got through them all.
  bool for_each_component(const std::function<void(Model, Factor&)>& visit) {
    return context_.attempt([&] {
      context_.for_each(components_.size(), [&](std::size_t i) {
        context_.check();
        visit(submodel(model_, components_[i], context_), factors_[i]);
      });
    });
  }

  // The sizes with which the other components can make up the whole.
  [[nodiscard]] SizeRange useful_sizes(const Factor& factor) const {
    return {std::max<std::int64_t>(0, size_ - (greatest_ - factor.greatest)), std::min(size_, factor.greatest)};
  }

  // Says whether it finished.
  bool count_component(const Model& model, Factor& factor) const {
    const SizeRange sizes = useful_sizes(factor);
    if (sizes.least < sizes.most && techniques_.tables) {
      if (std::optional<SizeCounts> counts = count_by_tables(model, sizes, factor.greatest, context_)) {
        factor.counts = std::move(*counts);
        return true;
      }
    }
    bool stopped = false;
    for (std::int64_t size = sizes.least; size <= sizes.most && !stopped; ++size)
      factor.counts.add({size, count_of_size(model, size, factor.greatest, techniques_, context_, stopped)});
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
  const Model& model_;
  std::vector<ItemList> components_;
  std::vector<Factor> factors_;
  std::int64_t greatest_ = 0;
  std::int64_t size_ = 0;
};

void list_into(Counted& result, const Model& model, const CountRequest& request, const Context& context) {
  std::uint64_t listed = 0;
  const auto visit = [&](const ItemList& items) {
    request.listener(items);
    // A long solution, or a slow listener, makes the search's own polls too rare.
    if (++listed % 16 == 0) context.check();
  };
  result.complete = context.attempt([&] { list_of_size(model, result.size, visit, context); });
  result.count = Natural(listed);
}

// Components do not show a row that has no item.
bool fails_at_once(const Model& model, const Context& context) {
  if (!model.has_lower_limits()) return false;
  const RowIndex rows(model, context);
  return !Domain(model, rows).propagate();
}

void count_into(Counted& result, const Model& model, const CountRequest& request, const Context& context) {
  if (request.greatest) result.size_bound = model.size();
  ComponentCounts counter(model, request.techniques, context);
  const Factor whole = fails_at_once(model, context) ? Factor{-1, -1} : counter.find_sizes(request.greatest);
  if (request.greatest) result.size = std::max<std::int64_t>(whole.found, 0);
  if (request.greatest) result.size_bound = whole.found < whole.greatest ? std::optional(whole.greatest) : std::nullopt;
  if (result.size > whole.greatest) {
    result.complete = true;
  } else if (request.listener) {
    if (!result.size_bound) list_into(result, model, request, context);
  } else {
    if (model.has_lower_limits() ? result.size == whole.found : result.size <= whole.found) result.count = Natural(1);
    if (result.size_bound) return;
    std::atomic<bool> stopped = false;
    Natural count = counter.count(result.size, stopped);
    assert(stopped || !count.is_zero() || result.count.is_zero());
    if (!count.is_zero()) result.count = std::move(count);
    result.complete = !stopped;
  }
}

}  // namespace

Counted count_solutions(Model model, const CountRequest& request, const Context& context) {
  for (std::uint32_t item = 0; item < model.size(); ++item)
    model.set_weight(item, request.size || request.greatest ? 1 : 0);
  Counted result{false, request.size.value_or(0)};
  context.attempt([&] { count_into(result, model, request, context); });
  return result;
}

}  // namespace rainbow
