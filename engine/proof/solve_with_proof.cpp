#include "proof/solve_with_proof.hpp"

#include "matching/gap.hpp"
#include "proof/model.hpp"
#include "proof/prover.hpp"

namespace rainbow {
namespace {

SolveResult search_first(const Instance& instance, SolveOptions options) {
  options.proof.reset();
  if (options.limits.seconds) *options.limits.seconds *= search_share_with_proof;
  return solve(instance, options);
}

// Makes the result say what its proof shows.
class ResultProver {
 public:
  ResultProver(const Instance& instance, const SolveOptions& options, const ProverPlan& plan, const Budget& budget,
               SolveResult& result)
      : instance_(instance),
        options_(options),
        problem_(options.problem),
        plan_(plan),
        budget_(budget),
        result_(result),
        size_(static_cast<std::uint32_t>(result.matching.size())),
        model_(instance, problem_, size_, plan.proof.file) {}

  void run() {
    const bool infeasible = result_.status == Status::infeasible;
    if (infeasible && prove_infeasible()) return model_.conclude_infeasible();
    const std::optional<Ceiling> most_edges = prove_size();
    // The search's bound is of no use as an aim unless it is about the same matchings as the frame.
    const Weight aim = infeasible || result_.size_bound ? max_total_weight : model_.in_frame(result_.bound);
    const Ceiling ceiling = prove_ceiling(model_.weight_frame(most_edges), aim, plan_, budget_);
    model_.conclude(ceiling, result_.found ? &result_.matching : nullptr);
    result_.bound = model_.in_instance(ceiling.weight);
    result_.reason.clear();
    result_.status = status();
  }

 private:
  [[nodiscard]] Status status() const {
    if (!result_.found || result_.size_bound) return Status::limit;
    if (result_.value == result_.bound) return Status::optimal;
    const Weight sign = problem_.minimize ? -1 : 1;
    return within_gap({sign * result_.value, sign * result_.bound}, options_.gap) ? Status::within_gap : Status::limit;
  }

  std::optional<Ceiling> prove_size() {
    if (!seeks_greatest_size(problem_)) return std::nullopt;
    const Weight aim = result_.found ? result_.size_bound.value_or(size_) : max_total_weight;
    const Ceiling most_edges = prove_ceiling(model_.size_frame(), aim, plan_, budget_);
    result_.size_bound.reset();
    if (most_edges.weight > size_) result_.size_bound = static_cast<std::uint32_t>(most_edges.weight);
    return most_edges;
  }

  // A demand is a least number of edges, so either two demands disagree, or the budgets allow fewer.
  bool prove_infeasible() {
    const Frame frame = model_.weight_frame(std::nullopt);
    const auto vertices =
        std::span(frame.constraints).subspan(no_row + 1, problem_.perfect ? instance_.vertex_count() : 0);
    Exact ends = 0;
    for (const Inequality& vertex : vertices) ends += vertex.limit;
    const Exact asked_ends = problem_.size ? Exact{2} * *problem_.size : ends;

    Inequality size = model_.size_constraint().value_or(Inequality{all_items(frame.packing)});
    Sum sum(frame, plan_.proof);
    if (problem_.perfect && asked_ends != ends) {
      const int sign = asked_ends < ends ? 1 : -1;
      for (const Inequality& vertex : vertices) sum.add(vertex, -sign);
      sum.add(size, Exact{2} * sign);
    } else {
      const auto aim = static_cast<Weight>(std::min<Exact>((asked_ends - 1) / 2, max_total_weight));
      const Ceiling most_edges = prove_ceiling(model_.size_frame(), aim, plan_, budget_);
      if (most_edges.weight > aim) return false;
      for (const Inequality& vertex : vertices) sum.add(vertex, -1);
      if (!problem_.perfect) sum.add(size, -2);
      sum.add({std::move(size.items), {}, most_edges.weight, most_edges.number}, 2);
    }
    sum.contradiction();
    return true;
  }

  const Instance& instance_;
  const SolveOptions& options_;
  const Problem& problem_;
  const ProverPlan& plan_;
  const Budget& budget_;
  SolveResult& result_;
  std::uint32_t size_;  // of the result's matching
  Model model_;
};

}  // namespace

SolveResult solve_with_proof(const Instance& instance, const SolveOptions& options, const Techniques& techniques) {
  const Budget budget(options.limits);
  ProofFile file(options.proof.value_or(""));
  SolveResult result = search_first(instance, options);

  const Stopwatch stopwatch;
  const ProverPlan plan{{file, instance.edge_count()}, techniques, result.status == Status::limit};
  ResultProver(instance, options, plan, budget, result).run();
  budget.tally().add(Counter::proof_steps, file.steps());
  budget.tally().add(Counter::proof_bytes, file.mark().bytes);
  budget.tally().add_seconds("proof", stopwatch.seconds());

  const Stats own = budget.stats();
  for (const auto& [counter, count] : own.counters) result.stats.counters[counter] += count;
  for (const auto& [phase, seconds] : own.seconds) result.stats.seconds[phase] += seconds;
  result.stats.out_of_memory |= own.out_of_memory;
  return result;
}

}  // namespace rainbow
