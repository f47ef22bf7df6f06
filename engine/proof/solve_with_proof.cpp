#include "proof/solve_with_proof.hpp"

#include "matching/gap.hpp"
#include "matching/heaviest_matching.hpp"
#include "proof/model.hpp"
#include "proof/prover.hpp"

namespace rainbow {
namespace {

// Makes the result say what its proof shows.
class ResultProver {
 public:
  ResultProver(const Instance& instance, const SolveOptions& options, const ProverPlan& plan, const Context& context,
               SolveResult& result)
      : instance_(instance),
        options_(options),
        problem_(options.problem),
        plan_(plan),
        context_(context),
        result_(result),
        size_(static_cast<std::uint32_t>(result.matching.size())),
        model_(instance, problem_, size_, plan.proof.file, context) {}

  void run() {
    if (model_.has_unmet_vertex()) return model_.conclude_by_unmet_vertex();
    const ProofFile::Mark start = plan_.proof.file.mark();
    // Whatever stops the prover, it still concludes with what it has. Only lack of memory for a frame ends up here.
    if (context_.attempt([&] { prove_with_frames(); })) return;
    plan_.proof.file.go_back_to(start);
    if (seeks_greatest_size(problem_)) take_size_bound(model_.bound_by_colors(Model::Objective::size));
    conclude(model_.bound_by_colors(Model::Objective::weight));
  }

 private:
  void prove_with_frames() {
    const bool infeasible = result_.status == Status::infeasible;
    if (infeasible && prove_infeasible()) return model_.conclude_infeasible();
    const std::optional<ProvedBound> most_edges = prove_size();
    // The search's bound is of no use as an aim unless it is about the same matchings as the frame.
    const Weight aim = infeasible || result_.size_bound ? max_total_weight : model_.in_frame(result_.bound);
    conclude(prove_dual_bound(model_.weight_frame(most_edges), aim, plan_, context_));
  }

  void conclude(const ProvedBound& dual_bound) {
    model_.conclude(dual_bound, result_.found ? &result_.matching : nullptr);
    result_.bound = model_.in_instance(dual_bound.weight);
    result_.reason.clear();
    result_.status = status();
  }

  void take_size_bound(const ProvedBound& most_edges) {
    result_.size_bound.reset();
    if (most_edges.weight > size_) result_.size_bound = static_cast<std::uint32_t>(most_edges.weight);
  }

  [[nodiscard]] Status status() const {
    if (!result_.found || result_.size_bound) return Status::limit;
    if (result_.value == result_.bound) return Status::optimal;
    const Weight sign = problem_.minimize ? -1 : 1;
    return within_gap({sign * result_.value, sign * result_.bound}, options_.gap) ? Status::within_gap : Status::limit;
  }

  std::optional<ProvedBound> prove_size() {
    if (!seeks_greatest_size(problem_)) return std::nullopt;
    const Weight aim = result_.found ? result_.size_bound.value_or(size_) : max_total_weight;
    const ProvedBound most_edges = prove_dual_bound(model_.size_frame(), aim, plan_, context_);
    take_size_bound(most_edges);
    return most_edges;
  }

  // Each equality asks for a number of edges, so either two equalities disagree, or the budgets allow fewer.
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
      const ProvedBound most_edges = prove_dual_bound(model_.size_frame(), aim, plan_, context_);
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
  const Context& context_;
  SolveResult& result_;
  std::uint32_t size_;  // of the result's matching
  Model model_;
};

}  // namespace

HeldResult solve_with_proof(const Instance& instance, const SolveOptions& options, const Techniques& techniques) {
  const Context context(options.limits);
  ProofFile file(options.proof.value_or(""));
  SolveOptions search_options = options;
  if (options.limits.seconds) search_options.limits.seconds = *options.limits.seconds * search_share_with_proof;
  HeldResult held = heaviest_matching(instance, search_options, techniques);
  SolveResult& result = held.result;

  const Stopwatch stopwatch;
  const ProverPlan plan{{file, held.instance.edge_count()}, techniques, result.status == Status::limit};
  result.proof_written = context.attempt([&] { ResultProver(held.instance, options, plan, context, result).run(); });
  if (result.proof_written) {
    context.tally().add(Counter::proof_steps, file.steps());
    context.tally().add(Counter::proof_bytes, file.mark().bytes);
  } else {
    result.status = Status::limit;
    result.reason.clear();
  }
  context.tally().add_seconds("proof", stopwatch.seconds());
  add_stats(result.stats, context.stats());
  return held;
}

}  // namespace rainbow
