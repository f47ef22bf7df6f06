#include "proof/parts.hpp"

#include <cassert>

#include "matching/search/search.hpp"

namespace rainbow {
namespace {

// Enough to keep the threads busy, and few enough to take little memory.
constexpr std::size_t parts_at_a_time = 256;

void take_dual_bound(Inequality& over_part, const ProvedBound& dual_bound) {
  assert(!dual_bound.negated);
  over_part.limit = dual_bound.weight;
  over_part.number = dual_bound.number;
}

}  // namespace

void leave_idle_rows(const Frame& frame, std::span<Item> items, std::vector<std::uint32_t>& members) {
  std::vector<std::uint32_t> rows;
  for (const Item& item : items) {
    for (const std::uint32_t row : item.rows) {
      if (members[row]++ == 0) rows.push_back(row);
    }
  }
  for (Item& item : items) {
    for (std::uint32_t& row : item.rows) row = members[row] > frame.packing.capacity(row).most ? row : no_row;
  }
  for (const std::uint32_t row : rows) members[row] = 0;
}

PartProver::PartProver(const Frame& frame, const ProverPlan& plan, Sum& sum, const Context& context,
                       std::span<const double> duals, std::span<const double> values)
    : frame_(frame),
      plan_(plan),
      sum_(sum),
      context_(context),
      duals_(duals),
      values_(values),
      position_(frame.packing.size(), none) {}

Inequality PartProver::restricted(const Inequality& constraint) {
  Inequality rest{{}, {}, constraint.limit, constraint.number, constraint.negated};
  for (std::size_t term = 0; term < constraint.items.size(); ++term) {
    if (position_[constraint.items[term]] == none) continue;
    rest.items.push_back(constraint.items[term]);
    if (!constraint.coefficients.empty()) rest.coefficients.push_back(constraint.coefficients[term]);
  }
  if (rest.items.size() < constraint.items.size() && !rest.items.empty()) {
    sum_.add(constraint, 1);
    sum_.derive(rest);
  }
  for (std::uint32_t& item : rest.items) item = position_[item];
  return rest;
}

Frame PartProver::frame_of(const Part& part) {
  context_.check();
  Frame child{subpacking(part.packing, all_items(part.packing), context_), {}};
  Packing& packing = child.packing;
  std::vector<std::uint32_t> sources(packing.row_end);  // by constraint of the child
  Inequality& dual_bound = dual_bounds_.emplace_back();
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    const auto& [rows, origin, weight] = part.packing[item];
    for (std::size_t slot = 0; slot < rows.size(); ++slot) sources[packing[item].rows[slot]] = rows[slot];
    packing.items[item].origin = frame_.packing[origin].origin;
    position_[origin] = item;
    dual_bound.items.push_back(origin);
    dual_bound.coefficients.push_back(weight);
    if (!values_.empty()) child.first_values.push_back(values_[origin]);
  }
  for (const std::uint32_t row : sources) packing.capacities.push_back({frame_.packing.capacity(row).most});
  packing.exact_size = part.packing.exact_size;
  drop_unit_capacities(packing);
  if (packing.exact_size) sources.push_back(frame_.packing.row_end);
  sources.insert(sources.end(), part.cuts.begin(), part.cuts.end());

  for (const std::uint32_t source : sources) {
    context_.check_at(child.constraints.size());
    Inequality constraint = restricted(frame_.constraints[source]);
    if (constraint.items.empty() && source != no_row) continue;  // a cut that lies in other parts
    child.constraints.push_back(std::move(constraint));
    if (!duals_.empty()) child.first_duals.push_back(duals_[source]);
  }
  for (const std::uint32_t item : dual_bound.items) position_[item] = none;
  return child;
}

void PartProver::add(const Part& part) {
  waiting_.push_back(frame_of(part));
  if (waiting_.size() == parts_at_a_time) prove_waiting();
}

void PartProver::prove_waiting() {
  ProverPlan plan = plan_;
  plan.by_stages = plan.alone = false;
  const std::size_t first = dual_bounds_.size() - waiting_.size();
  context_.for_each(waiting_.size(), [&](std::size_t part) {
    const Weight optimum = Search(waiting_[part].packing, {}, context_).optimum();
    const ProvedBound dual_bound = prove_dual_bound(std::move(waiting_[part]), optimum, plan, context_);
    if (dual_bound.weight > optimum) throw Stopped();
    take_dual_bound(dual_bounds_[first + part], dual_bound);
  });
  waiting_.clear();
}

void PartProver::add_last(const Part& part, Exact aim) {
  prove_waiting();
  Exact others = 0;
  for (const Inequality& dual_bound : dual_bounds_) others += dual_bound.limit;
  const auto own_aim = static_cast<Weight>(std::min<Exact>(aim - others, max_total_weight));
  const ProvedBound dual_bound = prove_dual_bound(frame_of(part), own_aim, plan_, context_);
  take_dual_bound(dual_bounds_.back(), dual_bound);
}

void PartProver::add_up() {
  assert(waiting_.empty());
  sum_.clear();
  for (const Inequality& dual_bound : dual_bounds_) sum_.add(dual_bound, 1);
}

}  // namespace rainbow
