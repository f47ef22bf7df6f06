// One function for each command. Each returns a dictionary with the keys of that command's JSON.
#include <array>
#include <bit>

#include "python/native/bindings.hpp"
#include "rainbow/bound.hpp"
#include "rainbow/export.hpp"
#include "rainbow/io.hpp"
#include "rainbow/solve.hpp"
#include "rainbow/verify.hpp"

namespace rainbow::python {
namespace {

using OptionalText = std::optional<std::string_view>;

std::optional<std::string> copy_of(OptionalText text) {
  return text ? std::optional(std::string(*text)) : std::nullopt;
}

std::optional<std::vector<ColorId>> colors_of(const std::optional<nb::list>& numbers) {
  if (!numbers) return std::nullopt;
  std::vector<ColorId> colors;
  for (const std::uint32_t number : numbers_in(*numbers)) colors.push_back(ColorId{number});
  return colors;
}

std::vector<SmallGraph> graphs_of(std::string_view graph6) {
  return graph6.empty() ? std::vector<SmallGraph>() : parse_graph6(graph6, "forbid");
}

// The rows of the edges, ascending, or for a file or a table their ids. They are packed, since a list of many would
// take long.
nb::bytes packed_positions(const TracedInstance& traced, const std::vector<EdgeId>& edges) {
  std::vector<std::uint64_t> positions;
  positions.reserve(edges.size());
  std::vector<std::uint64_t> marks(
      (traced.instance.edge_count() + traced.loops + traced.repeats + traced.forbidden) / 64 + 1);
  for (const EdgeId edge : edges) {
    const std::uint64_t position = traced.rows.empty() ? index(edge) : traced.rows[index(edge)];
    marks[position / 64] |= std::uint64_t{1} << (position % 64);
  }
  for (std::size_t word = 0; word < marks.size(); ++word) {
    for (std::uint64_t bits = marks[word]; bits != 0; bits &= bits - 1)
      positions.push_back(64 * word + std::countr_zero(bits));
  }
  return nb::bytes(positions.data(), positions.size() * sizeof(std::uint64_t));
}

template <class Result>
nb::dict status_and_stats(const Call& call, const Result& result) {
  nb::dict stats;
  const unsigned threads = call.untimed_limits().threads;
  stats["threads"] = threads != 0 ? threads : available_cores();
  stats["counters"] = result.stats.counters;
  stats["seconds"] = result.stats.seconds;
  if (result.stats.out_of_memory) stats["out_of_memory"] = true;
  nb::dict fields;
  fields["status"] = name(result.status);
  fields["stats"] = stats;
  return fields;
}

// The instance takes on the units of the result.
nb::dict run_solve(Call& call, TracedInstance& traced, const Problem& problem, std::string_view method,
                   OptionalText graph_class, const std::optional<nb::list>& deleted, bool prune, double gap,
                   const nb::list& without, const std::optional<nb::bytes>& proof) {
  constexpr std::array methods = {SolveMethod::automatic, SolveMethod::branch, SolveMethod::blocks,
                                  SolveMethod::search};
  SolveOptions options{
      chosen("method", method, methods), {}, colors_of(deleted), prune, texts_in(without), call.limits(), gap, problem};
  if (graph_class) options.graph_class = chosen("graph_class", *graph_class, graph_classes());
  if (proof) options.proof = proof->c_str();
  SolveResult result = call.run([&] { return solve(traced.instance, options); });
  if (result.rescaled) {
    traced.instance = result.rescaled->instance;
    result.value = result.rescaled->value;
    result.bound = result.rescaled->bound;
  }
  nb::dict fields = status_and_stats(call, result);
  fields["value"] = result.found ? std::optional(result.value) : std::nullopt;
  fields["bound"] = result.status != Status::infeasible ? std::optional(result.bound) : std::nullopt;
  fields["matching"] = packed_positions(traced, result.matching);
  fields["method"] = name(result.method);
  fields["deleted"] = numbers_of(result.deleted);
  fields["reason"] = result.reason;
  fields["proof_written"] = result.proof_written;
  fields["size_bound"] = result.size_bound;
  return fields;
}

nb::dict run_count(Call& call, const TracedInstance& traced, const Problem& problem, bool list,
                   const nb::list& without) {
  Numbers used;       // the edges that some matching holds
  Numbers positions;  // in `used`, matching after matching
  Numbers position_of(list ? traced.instance.edge_count() : 0, UINT32_MAX);
  Numbers sizes;
  CountOptions options{{}, false, {}, texts_in(without), call.limits(), problem};
  if (list) {
    options.on_matching = [&](std::span<const EdgeId> edges) {
      positions.resize(positions.size() + edges.size());
      std::ranges::transform(edges, positions.end() - std::ssize(edges), [&](EdgeId edge) {
        if (position_of[index(edge)] == UINT32_MAX) {
          position_of[index(edge)] = static_cast<std::uint32_t>(used.size());
          used.push_back(index(edge));
        }
        return position_of[index(edge)];
      });
      sizes.push_back(static_cast<std::uint32_t>(edges.size()));
    };
  }
  const CountResult result = call.run([&] { return count(traced.instance, options); });
  nb::dict fields = status_and_stats(call, result);
  fields["size"] = result.of_every_size ? std::nullopt : std::optional(result.size);
  fields["count"] = result.count;
  fields["size_bound"] = result.size_bound;
  fields["edges"] = used;
  fields["positions"] = nb::bytes(positions.data(), positions.size() * sizeof(std::uint32_t));
  fields["sizes"] = nb::bytes(sizes.data(), sizes.size() * sizeof(std::uint32_t));
  return fields;
}

nb::dict run_kappa(Call& call, const TracedInstance& traced, std::string_view graph_class, std::string_view forbidden,
                   std::string_view method, std::optional<std::uint32_t> at_most, bool prune, bool obstructions,
                   const nb::list& without) {
  constexpr std::array methods = {KappaMethod::automatic, KappaMethod::dp, KappaMethod::hitting_set};
  const KappaOptions options{chosen("graph_class", graph_class, graph_classes()),
                             chosen("method", method, methods),
                             prune,
                             call.limits(),
                             graphs_of(forbidden),
                             at_most,
                             texts_in(without),
                             obstructions};
  const KappaResult result = call.run([&] { return kappa(traced.instance, options); });
  std::vector<Numbers> sets;
  for (const std::vector<ColorId>& colors : result.obstructions) sets.push_back(numbers_of(colors));
  nb::dict fields = status_and_stats(call, result);
  fields["deleted"] = numbers_of(result.deleted);
  fields["lower_bound"] = result.lower_bound;
  fields["method"] = name(result.method);
  fields["obstructions"] = sets;
  return fields;
}

nb::dict run_bound(Call& call, const TracedInstance& traced, const Problem& problem, std::string_view relaxation,
                   unsigned level, bool literal, std::string_view method, double accuracy, const nb::list& without,
                   bool wants_gap, const nb::bytes& worker) {
  constexpr std::array kinds = {RelaxationKind::lp, RelaxationKind::clique, RelaxationKind::theta,
                                RelaxationKind::lasserre};
  const BoundOptions options{chosen("relaxation", relaxation, kinds),
                             level,
                             literal,
                             call.limits(),
                             worker.c_str(),
                             chosen("method", method, semidefinite_methods),
                             accuracy,
                             texts_in(without),
                             {},
                             problem};
  const BoundResult result = call.run([&] { return bound(traced.instance, options); });
  nb::dict fields = status_and_stats(call, result);
  fields["value"] = result.value;
  fields["bound"] = result.bound;
  fields["accuracy"] = result.accuracy;
  fields["point"] = result.point;
  if (wants_gap && result.status == Status::optimal) {
    Limits limits = call.limits();
    limits.on_progress = {};  // The progress is that of the relaxation.
    const GapResult gap = call.run([&] { return gap_to_optimum(traced.instance, result, limits, problem); });
    const std::optional<double> ratio = gap.has_ratio ? std::optional(gap.ratio) : std::nullopt;
    if (gap.found) fields["gap"] = nb::make_tuple(gap.status == Status::optimal, gap.matching, gap.decimals, ratio);
  }
  return fields;
}

nb::dict fields_of(const Guarantee& guarantee) {
  const auto unless_zero = [](unsigned length) { return length > 0 ? std::optional(length) : std::nullopt; };
  nb::dict fields;
  fields["deleted"] = numbers_of(guarantee.deleted);
  fields["perfect"] = guarantee.perfect;
  fields["h_perfect"] = name(guarantee.h_perfect);
  fields["level"] = guarantee.level;
  fields["gap_level"] = unless_zero(guarantee.gap ? guarantee.deleted.size() + 1 : 0);
  fields["gap_bound"] = guarantee.gap;
  fields["shortest_odd_hole"] = unless_zero(guarantee.shortest_odd_hole);
  fields["longest_odd_hole"] = unless_zero(guarantee.longest_odd_hole);
  return fields;
}

nb::dict run_rank(Call& call, const TracedInstance& traced, const std::optional<nb::list>& deleted,
                  bool assume_h_perfect, unsigned trials, std::uint64_t seed, std::string_view relaxation,
                  const nb::bytes& worker) {
  constexpr std::array kinds = {RelaxationKind::lasserre, RelaxationKind::theta};
  const RankOptions options{colors_of(deleted),
                            assume_h_perfect,
                            trials,
                            seed,
                            call.limits(),
                            worker.c_str(),
                            chosen("relaxation", relaxation, kinds)};
  const RankResult result = call.run([&] { return rank(traced.instance, options); });
  nb::list guarantees;
  for (const Guarantee& guarantee : result.guarantees) guarantees.append(fields_of(guarantee));
  nb::dict fields = status_and_stats(call, result);
  fields["guaranteed_level"] = result.guaranteed_level;
  fields["relaxation"] = relaxation;
  fields["exact_level"] = result.exact_level;
  fields["conditional"] = result.conditional;
  fields["perfect_kappa"] = result.perfect_kappa;
  fields["measured_level"] = result.own_weights.met ? std::optional(result.own_weights.level) : std::nullopt;
  fields["rank_lower_bound"] = result.all_weights.level;
  fields["trials"] = result.trials;
  fields["guarantees"] = guarantees;
  return fields;
}

nb::dict run_inspect(Call& call, const TracedInstance& traced) {
  const Survey found = call.run([&] { return survey(traced.instance, call.limits()); });
  nb::dict classes;
  for (const GraphClass graph_class : graph_classes()) classes[name(graph_class)] = nb::none();
  for (const auto& [graph_class, obstruction] : found.obstructions) {
    classes[name(graph_class)] = obstruction ? std::pair(obstruction->shape, numbers_of(obstruction->edges))
                                             : std::pair(std::string(), Numbers());
  }
  nb::dict fields;
  const auto add = [&](const char* key, std::uint32_t Structure::*member) {
    fields[key] = found.structure ? std::optional((*found.structure).*member) : std::nullopt;
  };
  fields["status"] = name(found.status);
  add("blocks", &Structure::blocks);
  add("largest_block", &Structure::largest_block);
  add("articulation_colors", &Structure::articulation_colors);
  add("components", &Structure::components);
  fields["classes"] = classes;
  return fields;
}

// `to` is lp, metis or dimacs.
std::string run_export(Call& call, const TracedInstance& traced, const Problem& problem, std::string_view to) {
  std::string text;
  const TextSink append = [&](std::string_view piece) { text += piece; };
  call.run([&] {
    if (to == "lp") return write_problem_lp(traced.instance, problem, append, call.limits());
    (to == "metis" ? write_metis : write_dimacs)(scaled_for_gains(traced.instance), append, call.limits());
  });
  return text;
}

std::optional<std::string> check_matching(Call& call, const TracedInstance& traced, const Problem& problem,
                                          const nb::list& edges, const nb::list& positions, std::string_view value,
                                          OptionalText bound, bool optimal) {
  MatchingClaim claim{{}, std::string(value), copy_of(bound), optimal, problem};
  for (const std::uint32_t position : numbers_in(positions)) claim.chosen.push_back(position);
  claim.first_row = 0;
  for (const nb::handle texts : edges) {
    const Texts edge = texts_in(nb::cast<nb::list>(texts));
    claim.edges.push_back({edge.at(0), edge.at(1), edge.at(2), edge.at(3)});
  }
  return call.run([&] { return verify_matching(traced.instance, claim, call.limits()); });
}

std::optional<std::string> check_proof(Call& call, const TracedInstance& traced, const Problem& problem,
                                       const nb::bytes& path, std::string_view status, OptionalText value,
                                       OptionalText bound, std::uint32_t size,
                                       std::optional<std::uint32_t> size_bound) {
  ProofClaim claim{problem, false, copy_of(value), copy_of(bound), size, size_bound};
  claim.take_status(
      chosen("status", status, std::array{Status::optimal, Status::within_gap, Status::infeasible, Status::limit}));
  const std::string file = path.c_str();
  return call.run([&] { return verify_proof(traced.instance, claim, file, call.limits()); });
}

std::optional<std::string> check_deletion(Call& call, const TracedInstance& traced, std::string_view graph_class,
                                          std::string_view forbidden, const nb::list& deleted, std::string_view kappa,
                                          OptionalText lower_bound, bool optimal) {
  const DeletionClaim claim{chosen("graph_class", graph_class, graph_classes()),
                            texts_in(deleted),
                            std::string(kappa),
                            copy_of(lower_bound),
                            optimal,
                            graphs_of(forbidden)};
  return call.run([&] { return verify_deletion(traced.instance, claim, call.limits()); });
}

}  // namespace

void bind_tasks(nb::module_& module) {
  module.def("solve", run_solve);
  module.def("count", run_count);
  module.def("kappa", run_kappa);
  module.def("bound", run_bound);
  module.def("rank", run_rank);
  module.def("inspect", run_inspect);
  module.def("export", run_export);
  module.def("verify_matching", check_matching);
  module.def("verify_proof", check_proof);
  module.def("verify_deletion", check_deletion);
  module.def("read_graph6", [](Call& call, const nb::bytes& path) {
    const std::string file = path.c_str();
    Texts lines;
    for (const SmallGraph& graph : call.run([&] { return read_graph6(file, call.waiting_limits(file)); }))
      lines.push_back(to_graph6(graph));
    return lines;
  });
}

}  // namespace rainbow::python
