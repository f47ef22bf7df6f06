#include "matching/solve_with_proof.hpp"

#include "matching/blocks/block_lemmas.hpp"
#include "matching/certificate.hpp"
#include "matching/gap.hpp"
#include "matching/heaviest_matching.hpp"
#include "matching/problem_model.hpp"
#include "proof/sum.hpp"

namespace rainbow {
namespace {

// Makes the result say what its proof shows.
class ResultProver {
 public:
  ResultProver(const Instance& instance, const SolveOptions& options, const ProofPass& pass, ProofFile& file,
               const Context& context, SolveResult& result)
      : instance_(instance),
        options_(options),
        problem_(options.problem),
        pass_(pass),
        file_(file),
        context_(context),
        result_(result),
        size_(static_cast<std::uint32_t>(result.matching.size())),
        certificate_(instance, problem_, size_, file, context) {}

  void run() {
    if (certificate_.has_empty_demand()) return certificate_.conclude_by_empty_demand();
    const ProofFile::Mark start = file_.mark();
    // Whatever stops the prover, it still concludes with what it has. Only lack of memory for a frame ends up here.
    if (context_.attempt([&] { prove_with_frames(); })) return;
    file_.go_back_to(start);
    if (seeks_greatest_size(problem_)) take_size_bound(certificate_.bound_by_colors(Certificate::Objective::size));
    conclude(certificate_.bound_by_colors(Certificate::Objective::weight));
  }

 private:
  void prove_with_frames() {
    const bool infeasible = result_.status == Status::infeasible;
    if (infeasible && problem_.has_lower_limits(instance_)) {
      const ProvedBound bound = prove(certificate_.feasibility_frame(), -1, false);
      if (bound.weight < 0) return certificate_.conclude_infeasible(bound);
    } else if (infeasible && prove_infeasible()) {
      return certificate_.conclude_infeasible();
    }
    const std::optional<ProvedBound> most_edges = prove_size();
    // The search's bound is of no use as an aim unless it is about the same matchings as the frame.
    const Weight aim = infeasible || result_.size_bound ? max_total_weight : certificate_.in_frame(result_.bound);
    conclude(prove(certificate_.weight_frame(most_edges), aim, !is_capacitated(problem_) && !instance_.is_table()));
  }

  // The blocks are folded by the instance's own weights.
  ProvedBound prove(const FramedModel& framed, Weight aim, bool has_own_weights) {
    const auto& [model, frame] = framed;
    if (has_own_weights && pass_.techniques.folding && aim < certificate_.in_frame(bound_by_colors(instance_))) {
      if (const auto bound = prove_by_blocks(instance_, model, frame, aim, pass_, context_)) return *bound;
    }
    return prove_bound(model, frame, aim, pass_, context_);
  }

  void conclude(const ProvedBound& dual_bound) {
    certificate_.conclude(dual_bound, result_.found ? &result_.matching : nullptr);
    result_.bound = certificate_.in_instance(dual_bound.weight);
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
    const ProvedBound most_edges = prove(certificate_.size_frame(), aim, false);
    take_size_bound(most_edges);
    return most_edges;
  }

  // Each equality asks for a number of edges, so either two equalities disagree, or the budgets allow fewer.
  bool prove_infeasible() {
    const FramePointer frame = certificate_.weight_frame(std::nullopt).frame;
    const auto vertices =
        std::span(frame->constraints).subspan(no_row + 1, problem_.perfect ? instance_.vertex_count() : 0);
    Exact ends = 0;
    for (const Inequality& vertex : vertices) ends += vertex.limit;
    const Exact asked_ends = problem_.size ? Exact{2} * *problem_.size : ends;

    Inequality size = certificate_.size_constraint().value_or(Inequality{frame->origins});
    Sum sum(*frame);
    if (problem_.perfect && asked_ends != ends) {
      const int sign = asked_ends < ends ? 1 : -1;
      for (const Inequality& vertex : vertices) sum.add(vertex, -sign);
      sum.add(size, Exact{2} * sign);
    } else {
      const auto aim = static_cast<Weight>(std::min<Exact>((asked_ends - 1) / 2, max_total_weight));
      const ProvedBound most_edges = prove(certificate_.size_frame(), aim, false);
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
  const ProofPass& pass_;
  ProofFile& file_;
  const Context& context_;
  SolveResult& result_;
  std::uint32_t size_;  // of the result's matching
  Certificate certificate_;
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
  ProofPass pass{techniques};
  // A limit is then likely to come first, so the tree proves looser bounds on its way.
  pass.techniques.descending_targets = result.status == Status::limit;
  result.proof_written =
      context.attempt([&] { ResultProver(held.instance, options, pass, file, context, result).run(); });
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
