// A libFuzzer target. Whatever the bytes, a parser must refuse them with Error or give something that is well formed.
#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "bench/sweep/printed_result.hpp"
#include "cli/result_reader.hpp"
#include "generators/plain_graph.hpp"
#include "rainbow/io.hpp"
#include "verify/vipr_claim.hpp"

#ifndef RAINBOW_FUZZED_PARSER
#define RAINBOW_FUZZED_PARSER "table"
#endif

namespace rainbow {
namespace {

void require(bool fact) {
  if (!fact) std::abort();
}

void require_well_formed(const ReadResult& read, const ReadOptions& options) {
  const Instance& instance = read.instance;
  Weight room = max_total_weight;
  for (const Weight weight : instance.weights()) require((room -= std::abs(weight)) >= 0);
  for (const auto& [edge, is_chosen] : read.report.problem.fixed) require(index(edge) < instance.edge_count());
  for (std::uint32_t id = 0; id < instance.limit_count(); ++id) {
    const Budget budget = instance.limit(LimitId{id}).budget;
    require(budget.min <= budget.max);
  }
  for (std::uint32_t id = 0; id < instance.edge_count(); ++id) {
    if (options.keep_rows && !read.report.whole_rows.ends.empty()) require(!read.report.whole_rows[EdgeId{id}].empty());
    if (instance.is_table()) {
      std::vector<LimitId> limits = instance.limits_of(EdgeId{id});
      std::ranges::sort(limits);
      require(std::ranges::adjacent_find(limits) == limits.end());
      require(limits.empty() || index(limits.back()) < instance.limit_count());
      require(instance.position(EdgeId{id}) < read.report.rows);
      continue;
    }
    const Edge& edge = instance.edge(EdgeId{id});
    require(edge.u != edge.v);
    for (const std::string_view label : {instance.label(edge.u), instance.label(edge.v), instance.label(edge.color)}) {
      require(!label.empty() && normalize_label(label) == label);
    }
  }
}

void fuzz_instance(std::string_view bytes, InputFormat format) {
  // The length picks the options, so that the bytes stay a file that the program can be given.
  const std::size_t choice = bytes.size();
  ReadOptions options;
  options.limits.threads = 1;
  options.format = choice % 7 == 0 ? InputFormat::automatic : format;
  options.two_sided = choice % 5 == 1;
  options.skip_incomplete = choice % 2 == 1;
  if (format == InputFormat::table && choice % 3 == 1) options.columns = {"2", "1", "3", "4"};
  if (choice % 11 == 1) options.round = static_cast<int>(choice % 23) - 5;
  if (choice % 13 == 1) options.missing = {"NA", "0"};
  if (choice % 17 < 2) options.header = true;
  options.row_names = choice % 17 == 1 || choice % 17 == 2;
  options.uncolored = choice % 19 < 4 && options.columns.empty();
  options.keep_least = choice % 4 == 0;
  options.keep_rows = choice % 29 < 9;
  if (format == InputFormat::table && choice % 31 < 4) options.fixed = "4";
  if (format >= InputFormat::mps) {
    options.format = format;
    options.two_sided = options.uncolored = false;
  }
  require_well_formed(parse_instance(bytes, "input", options), options);
}

// The seeds have two columns of labels, a start, an end, a weight and a mark.
void fuzz_choices(std::string_view bytes) {
  const std::size_t choice = bytes.size();
  ReadOptions options;
  options.limits.threads = 1;
  options.per = {std::array{"1=1", "1,2=1..2", "1+2=2..", "1+2,2=1", "a,b=0"}[choice % 5]};
  if (choice % 2 == 0) options.split = {"2"};
  if (choice % 3 > 0) {
    options.during = {"3,4"};
    options.at_once = {"1", choice % 3 == 1 ? "2=1" : "1,2=0"};
  }
  if (choice % 7 < 3) options.color = "1";
  if (choice % 11 < 7) options.weight = "5";
  if (choice % 13 < 7) options.fixed = "6";
  if (choice % 17 < 2) options.round = 1;
  options.skip_incomplete = choice % 19 < 9;
  options.keep_least = choice % 23 < 5;
  options.keep_rows = choice % 29 < 15;
  options.row_names = choice % 31 == 1;
  require_well_formed(parse_instance(bytes, "input", options), options);
}

// As verify reads it, or as a sweep does.
void fuzz_result(std::string_view bytes) {
  static const Instance instance =
      parse_instance("u,v,color,weight\na,b,red,1.5\nb,c,blue,2\nc,d,green,3\nd,a,gray,1e-30\n", "square").instance;
  const std::string text(bytes);
  const std::string json(bytes.size() % 2 == 0 ? text : bench::parse_printed_result(text).json);
  Limits limits;
  limits.threads = 1;
  const cli::Claim claim = cli::parse_claim(json, instance, std::nullopt, limits);
  if (const auto* solved = std::get_if<cli::SolveClaim>(&claim)) {
    const std::optional<MatchingClaim>& matching = solved->matching;
    require(!matching || verify_matching(instance, *matching, limits) || matching->edges.size() <= 2);
  } else if (const auto* answer = std::get_if<cli::KappaClaim>(&claim)) {
    const DeletionClaim& deletion = answer->deletion;
    require(verify_deletion(instance, deletion, limits) || deletion.deleted.size() <= 4);
  }
}

// The seeds are about two triangles, which have 2 disjoint edges. No proof may show anything else.
void fuzz_proof(std::string_view bytes) {
  static const Instance instance = parse_instance("a,b,p\nb,c,q\nc,a,r\nd,e,s\ne,f,t\nf,d,u\n", "triangles").instance;
  const Context context;
  const auto proves = [&](const ProofClaim& claim) {
    return !verify::fault_in_proof(instance, claim, *open_memory_source(bytes, context));
  };
  require(!proves({.infeasible = true}) && !proves({.bound = "1"}) && !proves({.value = "1", .bound = "1"}));
  require(!proves({.value = "3"}));
  static_cast<void>(proves({.value = "2", .bound = "2"}));
}

void fuzz_budgets(std::string_view bytes) {
  ReadOptions options;
  options.two_sided = bytes.size() % 2 == 0;
  if (bytes.size() % 4 == 1) options.per = {"u=1", "u,v=1..2", "color=1"};
  options.limits.threads = 1;
  const Instance instance = parse_instance("u,v,color\na,b,red\nb,c,blue\n", "path", options).instance;
  const Problem problem = parse_budgets(bytes, "input", instance);
  require(problem.color_budgets.size() <= 2 && problem.vertex_budgets.size() <= instance.vertex_count());
  require(problem.limit_budgets.size() <= instance.limit_count());
  for (const auto& [limit, budget] : problem.limit_budgets) require(budget.min <= budget.max);
}

void fuzz(std::string_view parser, std::string_view bytes) {
  if (parser == "budgets") {
    fuzz_budgets(bytes);
  } else if (parser == "choices") {
    fuzz_choices(bytes);
  } else if (parser == "graph6") {
    for (const SmallGraph& graph : parse_graph6(bytes, "input"))
      require(parse_graph6(to_graph6(graph), "again")[0].rows == graph.rows);
  } else if (parser == "dimacs") {
    std::istringstream text{std::string(bytes)};
    const PlainGraph graph = parse_plain_graph(text, "input");
    for (const auto& [u, v] : graph.edges) require(u < v && v < graph.vertices);
  } else if (parser == "proof") {
    fuzz_proof(bytes);
  } else if (parser == "result") {
    fuzz_result(bytes);
  } else {
    for (const InputFormat format : input_formats) {
      if (parser == name(format)) fuzz_instance(bytes, format);
    }
  }
}

}  // namespace
}  // namespace rainbow

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    rainbow::fuzz(RAINBOW_FUZZED_PARSER, {reinterpret_cast<const char*>(data), size});
  } catch (const rainbow::Error&) {
    return 0;
  }
  return 0;
}
