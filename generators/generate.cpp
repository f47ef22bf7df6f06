// The table of families, and the writing of a draft as shuffled text.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sched.h>

#include <array>
#include <charconv>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {
namespace {

struct FamilyEntry {
  Family family;
  Plan (*plan)(const Parameters&);
  std::uint32_t max_weight = 1;
  TableOptions options = {};  // apart from the weight
};

std::vector<FamilyEntry> family_table() {
  const FamilyParameter edges{"edges", "the number of edges (required)"};
  const FamilyParameter vertices{"vertices", "vertices to draw from (default: two thirds of the edges)"};
  const FamilyParameter colors{"colors", "colors to draw from (default: a third of the edges)"};
  const FamilyParameter class_size{"r", "edges of each color (default: 2)"};
  const FamilyParameter order{"order", "the number of rows, of columns and of symbols (required)"};
  const std::vector<FamilyParameter> grouped = {
      {"k", "the planted colors, which make the chordal kappa exactly k (required)"},
      {"b", "colors in each block (default: 12)"},
      {"blocks", "the number of blocks (default: 10)"},
      {"r", "rows of each color in each of its blocks (default: 3)"}};
  std::vector<FamilyEntry> table = {
      {{"uniform", "Distinct edges drawn uniformly", {edges, vertices, colors}}, plan_uniform},
      {{"power-law",
        "Degrees and color sizes that follow a power law; a few edges repeat",
        {edges, vertices, colors, {"exponent", "of the power law (default: 2.5)"}}},
       plan_power_law},
      {{"two-sided",
        "A random bipartite graph; every edge has its own color unless asked otherwise",
        {{"side", "the vertices on each side (required)"},
         {"degree", "edges at each vertex of one side (default: 4)"},
         {"colors", "draw each edge's color from so many"},
         {"bonus", "with colors: each color adds so much more to the weight than the one before (default: 0)"},
         {"groups", "put the other side into so many groups; a vertex's edges to one group share a color"}}},
       plan_two_sided},
      {{"matrix",
        "A complete bipartite graph in which every edge has its own color: the assignment problem",
        {{"rows", "the vertices on one side (required)"},
         {"columns", "those on the other (default: as many)"},
         {"costs", "random, distance, squared-distance or product (default: random)"},
         {"range", "of the costs, coordinates or factors (default: 1000)"}}},
       plan_matrix},
      {{"tracks",
        "Moving targets seen in three scans; an edge is a detection from each, and weighs less the more it bends",
        {{"targets", "the number of targets (required)"},
         {"crowding", "about the mean number of targets within reach of one (default: 8)"}}},
       plan_tracks},
      {{"plane",
        "Random points in a square, joined when near; every edge has its own color unless asked otherwise",
        {{"points", "the number of points (required)"},
         {"degree", "about the mean number of edges at a point (default: 8)"},
         {"pairs", "pairs of edges, drawn at random, that share a color (default: 0)"},
         {"cells", "color each edge by the cell of its midpoint, on a map of about so many cells"},
         {"colors", "draw each edge's color from so many"},
         {"longest", "add each edge's length to its weight, in units of which the longest has so many"}}},
       plan_plane},
      {{"timeline",
        "Time slots as colors, with possible meetings among people who come and go",
        {{"slots", "the number of slots (required)"},
         {"present", "people present in each slot (default: 8)"},
         {"r", "possible meetings in each slot (default: 4)"}}},
       plan_timeline},
      {{"strip",
        "A long grid whose colors are shared by nearby edges",
        {{"length", "the number of columns (required)"},
         {"height", "the number of rows (default: 6)"},
         {"reach", "how many consecutive vertices may start an edge of one color (default: 8)"}}},
       plan_strip},
      {{"blocks",
        "A tree of blocks of exactly b colors",
        {{"blocks", "the number of blocks (required)"},
         {"b", "colors in each block (required)"},
         {"r", "edges of each color in each of its blocks (default: 3)"},
         {"shape", "random, path or star (default: random)"}}},
       plan_blocks},
      {{"planted",
        "A graph of a class, and k colors that make kappa exactly k",
        {{"k", "the planted colors (required)"},
         {"r", "edges of each planted color (default: 4)"},
         {"edges", "edges of the other colors (default: 1000)"},
         {"class", "the class (default: chordal)"}}},
       plan_planted},
      {{"path", "A properly colored path", {edges, class_size}}, plan_path},
      {{"cycle", "A properly colored cycle", {edges, class_size}}, plan_cycle},
      {{"latin",
        "A Latin square, whose rainbow matchings are its partial transversals",
        {order,
         {"kind", "cyclic or random (default: cyclic)"},
         {"holes", "the share of the cells left empty (default: 0)"}}},
       plan_latin},
      {{"completion",
        "Filling the holes of a random Latin square, which a perfect matching does",
        {order, {"holes", "the share of the cells left empty (default: 0.37)"}}},
       plan_completion},
      {{"assignment", "Three-index assignment: every row, column and symbol, with a random weight", {order}},
       plan_assignment,
       100},
      {{"cover",
        "Theorem 7's gadgets, so that the chordal kappa is a graph's vertex cover number",
        {{"graph", "a DIMACS or PACE file"},
         {"vertices", "of a random graph instead"},
         {"edges", "of that graph (default: 3 a vertex)"}}},
       plan_cover},
      {{"intervals", "A table of jobs as colors, each with a choice of intervals on one machine", grouped},
       plan_intervals,
       1,
       {{"during", "start,end"}, {"at_once", "1"}, {"color", "color"}}},
      {{"set-packing", "A table of sets to pack, with at most one of each color", grouped},
       plan_set_packing,
       1,
       {{"per", "elements=1"}, {"split", "elements"}, {"color", "color"}}},
  };
  for (FamilyEntry& entry : table) {
    entry.family.parameters.push_back({"min_weight", "weights are drawn from this (default: 1)"});
    entry.family.parameters.push_back(
        {"max_weight", fmt::format("up to this (default: {}, or min_weight)", entry.max_weight)});
  }
  return table;
}

struct CheckedRecipe {
  Plan plan;
  std::uint32_t min_weight;
  std::uint32_t max_weight;
  TableOptions options;
};

CheckedRecipe checked(const Recipe& recipe) {
  std::vector<std::string> names;
  for (const FamilyEntry& entry : family_table()) {
    names.push_back(entry.family.name);
    if (entry.family.name != recipe.family) continue;
    const Parameters parameters(recipe);
    names.clear();
    for (const FamilyParameter& parameter : entry.family.parameters) names.push_back(parameter.name);
    for (const auto& [key, value] : recipe.parameters) {
      if (std::ranges::find(names, key) != names.end()) continue;
      parameters.refuse(fmt::format("there is no parameter '{}'; it has {}", key, fmt::join(names, ", ")));
    }
    const std::uint32_t min_weight = parameters.count("min_weight", 1, 1);
    CheckedRecipe own{entry.plan(parameters), min_weight, parameters.count("max_weight", min_weight, entry.max_weight),
                      entry.options};
    if (!own.options.empty() && own.max_weight > 1) own.options["weight"] = "weight";
    return own;
  }
  throw Error(fmt::format("there is no family '{}'; the families are {}", recipe.family, fmt::join(names, ", ")));
}

class ShuffledText {
 public:
  ShuffledText(const Draft& draft, std::uint32_t min_weight, std::uint32_t max_weight, const Drafter& drafter)
      : draft_(draft),
        min_weight_(min_weight),
        max_weight_(max_weight),
        drafter_(drafter),
        rows_(draft.edges.size(), drafter.stream(100)),
        vertices_(draft.vertices, drafter.stream(101)),
        colors_(draft.colors, drafter.stream(102)) {}

  [[nodiscard]] std::string color_label(std::uint32_t color) const { return fmt::format("c{}", colors_(color)); }

  [[nodiscard]] bool is_weighted() const { return max_weight_ > 1 || !draft_.weights.empty(); }

  void write_to(const std::function<void(std::string_view)>& write) const {
    const char* const columns = draft_.shape == DraftShape::edges       ? "u,v"
                                : draft_.shape == DraftShape::intervals ? "start,end"
                                                                        : "elements";
    write(fmt::format("{},color{}\n", columns, is_weighted() ? ",weight" : ""));
    const std::size_t count = (draft_.edges.size() + piece_rows - 1) / piece_rows;
    const unsigned threads = drafter_.threads();
    const std::size_t wave = std::min<std::size_t>(count, 16 * std::size_t{threads});
    Buffer<char> text(wave * piece_bytes);
    std::vector<std::string_view> pieces(wave);
    for (std::size_t first = 0; first < count; first += wave) {
      drafter_.context().check();
      pieces.resize(std::min(wave, count - first));
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (count > 1)
      for (std::size_t i = 0; i < pieces.size(); ++i) pieces[i] = piece(first + i, &text[i * piece_bytes]);
      for (const std::string_view finished : pieces) write(finished);
    }
  }

 private:
  static constexpr std::size_t piece_rows = 4096;
  static constexpr std::size_t piece_bytes = piece_rows * 68;  // six numbers and their marks

  std::string_view piece(std::size_t number, char* const start) const {
    const std::size_t first = number * piece_rows;
    const std::size_t count = std::min(piece_rows, draft_.edges.size() - first);
    // The edges are fetched in a loop of their own, so that the cache misses overlap.
    std::array<std::uint32_t, piece_rows> places;
    std::array<DraftEdge, piece_rows> edges;
    for (std::size_t i = 0; i < count; ++i) places[i] = static_cast<std::uint32_t>(rows_(first + i));
    for (std::size_t i = 0; i < count; ++i) edges[i] = draft_.edges[places[i]];
    Random random = drafter_.stream(103, number);
    char* out = start;
    const auto put = [&](std::uint64_t value, char after) {
      out = std::to_chars(out, out + 10, value).ptr;
      *out++ = after;
    };
    for (std::size_t i = 0; i < count; ++i) {
      if (draft_.shape == DraftShape::sets) {
        const DraftSet& set = draft_.sets[places[i]];
        for (std::uint32_t at = 0; at < set.size; ++at) put(vertices_(set.elements[at]), at + 1 < set.size ? ';' : ',');
      } else {
        for (const std::uint32_t end : {edges[i].u, edges[i].v})
          put(draft_.shape == DraftShape::edges ? vertices_(end) : end, ',');
      }
      *out++ = 'c';
      put(colors_(edges[i].color), is_weighted() ? ',' : '\n');
      if (!is_weighted()) continue;
      const std::uint64_t drawn = max_weight_ > 1 ? min_weight_ + random.below(max_weight_ - min_weight_ + 1) : 0;
      put(drawn + (draft_.weights.empty() ? 0 : draft_.weights[places[i]]), '\n');
    }
    return {start, out};
  }

  const Draft& draft_;
  std::uint32_t min_weight_;
  std::uint32_t max_weight_;
  const Drafter& drafter_;
  Permutation rows_;
  Permutation vertices_;
  Permutation colors_;
};

// With OMP_PROC_BIND or OMP_PLACES set, OpenMP binds a thread for good once it leads a team. This one is the caller's.
class KeptAffinity {
 public:
  KeptAffinity() : known_(sched_getaffinity(0, sizeof cores_, &cores_) == 0) {}
  KeptAffinity(const KeptAffinity&) = delete;
  KeptAffinity& operator=(const KeptAffinity&) = delete;
  ~KeptAffinity() {
    if (known_) sched_setaffinity(0, sizeof cores_, &cores_);
  }

 private:
  cpu_set_t cores_{};
  bool known_;
};

}  // namespace

std::vector<Family> families() {
  std::vector<Family> all;
  for (FamilyEntry& entry : family_table()) all.push_back(std::move(entry.family));
  return all;
}

void check_recipe(const Recipe& recipe) { static_cast<void>(checked(recipe)); }

TableOptions table_options(const Recipe& recipe) { return checked(recipe).options; }

KnownAnswers generate(const Recipe& recipe, const std::function<void(std::string_view)>& write, const Limits& limits) {
  const auto [plan, min_weight, max_weight, options] = checked(recipe);
  const Context context(limits);
  const KeptAffinity affinity;
  const Drafter drafter(recipe.seed, context);
  const Draft draft = plan(drafter);
  const ShuffledText text(draft, min_weight, max_weight, drafter);
  text.write_to(write);
  KnownAnswers known = draft.known;
  known.options = options;
  if (text.is_weighted()) known.optimum.reset();
  for (std::uint32_t color = 0; color < draft.planted_colors; ++color) known.deleted.push_back(text.color_label(color));
  return known;
}

}  // namespace rainbow
