// An edge-colored multigraph or a table of choices, with exact weights; and the builder that makes a graph from labels.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/limits.hpp"

#include "rainbow/error.hpp"

namespace rainbow {

enum class VertexId : std::uint32_t {};
enum class EdgeId : std::uint32_t {};
enum class ColorId : std::uint32_t {};
enum class LimitId : std::uint32_t {};

[[nodiscard]] constexpr std::uint32_t index(VertexId id) { return static_cast<std::uint32_t>(id); }
[[nodiscard]] constexpr std::uint32_t index(EdgeId id) { return static_cast<std::uint32_t>(id); }
[[nodiscard]] constexpr std::uint32_t index(ColorId id) { return static_cast<std::uint32_t>(id); }
[[nodiscard]] constexpr std::uint32_t index(LimitId id) { return static_cast<std::uint32_t>(id); }

// A weight times 10^Instance::decimals(). Those are negative only where weights were rounded to tens or more.
using Weight = std::int64_t;

// The magnitudes of an instance's weights add up to no more than this, so no sum overflows.
inline constexpr Weight max_total_weight = (Weight{1} << 62) - 1;
inline constexpr std::uint32_t max_edges = 1'000'000'000;
// No floating-point number has a digit this far from the point, unless its binary noise is written out.
inline constexpr int max_decimals = 400;

struct Edge {
  VertexId u;
  VertexId v;
  ColorId color;
};

// An edge as one of its endpoints sees it.
struct Incidence {
  EdgeId edge;
  ColorId color;
};

// How weights were changed so that they fit: each to the nearest number of so many decimals, halves away from zero.
struct Rounding {
  int decimals = 0;
  std::uint32_t changed = 0;  // edges
  std::uint32_t zeroed = 0;   // of those, the ones that now weigh nothing
};

// How many may be chosen. Both ends count.
struct Budget {
  static constexpr std::uint32_t unlimited = UINT32_MAX;

  std::uint32_t min = 0;
  std::uint32_t max = 1;

  friend bool operator==(const Budget&, const Budget&) = default;
};

// A budget on some rows of a table.
struct TableLimit {
  std::string kind;   // the key, such as "paper,institute"; for a moment, "at once" and any key
  std::string label;  // such as "p7,MIT", or "d3 at 08:30"
  Budget budget;
};

struct InstanceStorage;

// Immutable and cheap to copy. Edges are numbered color by color; every color has an edge, and so has every vertex
// below vertex_count(); there are no loops, and no two edges have the same endpoints and color.
//
// In a table of choices each row is an edge without endpoints, and limits take the place of the vertices. Unless a
// column gives the colors, each row has its own.
class Instance {
 public:
  Instance();  // no edges
  explicit Instance(std::shared_ptr<const InstanceStorage> storage);

  [[nodiscard]] std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(vertex_start_.size() - 1); }
  // Those that the input names but that have no edge. They are numbered from vertex_count() on, and matter only to a
  // perfect matching.
  [[nodiscard]] std::uint32_t isolated_vertex_count() const;
  [[nodiscard]] std::uint32_t total_vertex_count() const { return vertex_count() + isolated_vertex_count(); }
  [[nodiscard]] std::uint32_t edge_count() const { return static_cast<std::uint32_t>(edges_.size()); }
  [[nodiscard]] std::uint32_t color_count() const { return static_cast<std::uint32_t>(color_start_.size() - 1); }

  [[nodiscard]] const Edge& edge(EdgeId id) const { return edges_[index(id)]; }
  [[nodiscard]] Weight weight(EdgeId id) const { return weights_[index(id)]; }
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
  [[nodiscard]] std::span<const Weight> weights() const { return weights_; }
  [[nodiscard]] int decimals() const;
  // Nothing if every weight is exactly as it was given.
  [[nodiscard]] std::optional<Rounding> rounding() const;

  // Color c has the edges from color_start()[c] up to color_start()[c + 1].
  [[nodiscard]] std::span<const std::uint32_t> color_start() const { return color_start_; }
  // Vertex v has the incidences from vertex_start()[v] up to vertex_start()[v + 1], in order of edge.
  [[nodiscard]] std::span<const std::uint32_t> vertex_start() const { return vertex_start_; }
  [[nodiscard]] std::span<const Incidence> incidences() const { return incidences_; }
  [[nodiscard]] std::span<const Incidence> incidences(VertexId id) const {
    if (index(id) >= vertex_count()) return {};
    return incidences_.subspan(vertex_start_[index(id)], vertex_start_[index(id) + 1] - vertex_start_[index(id)]);
  }

  [[nodiscard]] std::string_view label(VertexId id) const;
  [[nodiscard]] std::string_view label(ColorId id) const;
  // Whether u and v name different things, so that two vertices may have one label.
  [[nodiscard]] bool two_sided() const;
  // Whether it is a vertex of the v side of a two-sided instance.
  [[nodiscard]] bool on_second_side(VertexId id) const;

  [[nodiscard]] bool is_table() const;
  // A graph has none. Of the moments, a table has those at which the most rows are under way, if they are too many.
  [[nodiscard]] std::uint32_t limit_count() const;
  // The next three are for a table.
  [[nodiscard]] TableLimit limit(LimitId id) const;
  [[nodiscard]] std::vector<LimitId> limits_of(EdgeId id) const;
  // Among the table's rows of data, from 0. Those that were dropped count.
  [[nodiscard]] std::uint32_t position(EdgeId id) const;

  // For the library's own use.
  [[nodiscard]] const std::shared_ptr<const InstanceStorage>& storage() const { return storage_; }

 private:
  std::shared_ptr<const InstanceStorage> storage_;
  std::span<const Edge> edges_;
  std::span<const Weight> weights_;
  std::span<const std::uint32_t> color_start_;
  std::span<const std::uint32_t> vertex_start_;
  std::span<const Incidence> incidences_;
};

// The exact decimal text of a scaled weight, without trailing zeros: (1250, 3) gives "1.25".
[[nodiscard]] std::string format_weight(Weight weight, int decimals);

// The most by which rounding can have changed the weight of a matching, and so the optimum, as exact decimal text.
// With budgets, give Problem::most_edges().
[[nodiscard]] std::string rounding_error(const Instance& instance, std::optional<std::uint32_t> most_edges = {});

// For work that no edge of negative weight takes part in, such as a relaxation. If such weights made the others lose
// decimals, this is the same instance with those decimals back, and the negative weights cut down to fit.
[[nodiscard]] Instance scaled_for_gains(const Instance& instance);

// An instance, and what became of the rows that it was made from. Each call that adds an edge is a row.
struct TracedInstance {
  Instance instance;
  std::vector<std::uint64_t> rows;  // by edge, counted from 0; of repeated rows, the one whose weight it has
  std::uint64_t loops = 0;          // dropped
  std::uint64_t repeats = 0;        // merged
  std::uint64_t forbidden = 0;      // dropped for an infinitely bad weight
};

// Says how the weights were rounded, and what that may cost. Nothing if they were not.
[[nodiscard]] std::optional<std::string> rounding_warning(const Instance& instance, bool asked_for);

// Drops loops, and merges edges of the same endpoints and color into the heaviest. Weights that are not all integers
// are rounded if they do not fit, as those of a file are; see Instance::rounding(). Throws Error past a limit.
// A weight of minus infinity, or of infinity after keep_least(), forbids the edge. A dropped edge leaves its vertices.
class InstanceBuilder {
 public:
  explicit InstanceBuilder(bool two_sided = false);
  InstanceBuilder(InstanceBuilder&& other) noexcept;
  InstanceBuilder& operator=(InstanceBuilder&& other) noexcept;
  ~InstanceBuilder();

  // Adds an edge that weighs weight / 10^decimals.
  void add_edge(std::string_view u, std::string_view v, std::string_view color, Weight weight = 1, int decimals = 0);
  // Takes the weight as the shortest decimal that reads back as this double, so 0.1 is exactly a tenth.
  void add_float_edge(std::string_view u, std::string_view v, std::string_view color, double weight);
  // Takes the weight as a file would hold it, such as "2.50" or "1e3", with any number of digits.
  void add_text_edge(std::string_view u, std::string_view v, std::string_view color, std::string_view weight);
  // Makes a vertex exist, even if no edge meets it. With two sides, say whether it is one of v.
  void add_vertex(std::string_view label, bool second_side = false);
  // Adds `count` rows on several threads. `add_range` must add the rows from `begin` up to `end`, in order, to the
  // builder that it is given. Throws what that throws, and Stopped at a limit; no row is added then.
  using RangeAdder = std::function<void(InstanceBuilder& part, std::size_t begin, std::size_t end)>;
  void add_in_parallel(std::size_t count, const RangeAdder& add_range, const Limits& limits = {});
  // Asks for the weights of the next build() at so many decimals.
  void round_to(int decimals);
  // Asks the next build() to merge repeated edges into the lightest, as costs need.
  void keep_least();
  // Leaves the builder empty.
  [[nodiscard]] Instance build();
  // The same on several threads, and with the row of each edge. Throws Stopped at a limit.
  [[nodiscard]] TracedInstance build_traced(const Limits& limits = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rainbow
