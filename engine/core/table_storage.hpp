// The limits of a table of choices, and which rows each of them counts.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/buffer.hpp"
#include "core/labels.hpp"
#include "core/moment.hpp"

namespace rainbow {

// Stands between the parts of a combined label.
inline constexpr char label_joint = '\x1F';

// The limits of one key, which are numbered from `first`.
struct LimitFamily {
  std::string kind;
  Budget budget;
  std::uint32_t first = 0;
  Labels labels = {};
  std::vector<Budget> own_budgets = {};  // by label, if they differ
  bool takes_vertex_budget = false;      // that of the Problem
};

// So many rows may be under way at once, in each group.
struct Timeline {
  // Times are places in `moments`.
  struct Stay {
    std::uint32_t edge;
    std::uint32_t group;
    std::uint32_t start;
    std::uint32_t end;
  };
  // A moment at which too many are under way, and after which one ends before another starts.
  struct Peak {
    std::uint32_t group;
    std::uint32_t moment;
  };

  std::string kind;
  std::uint32_t most = 1;
  std::uint32_t first = 0;  // The peaks are limits, numbered from here.
  Labels groups = {};       // none if all rows count together
  MomentKind moment_kind = MomentKind::number;
  std::vector<Decimal> moments = {};  // ascending
  std::vector<Stay> stays = {};
  std::vector<Peak> peaks = {};  // by group, and then by time
};

struct TableStorage {
  // Consecutive limits. They are kept so because a long stay may pass as many peaks as there are rows.
  struct Run {
    std::uint32_t first;
    std::uint32_t end;
  };

  [[nodiscard]] std::span<const std::uint32_t> labels_of(std::uint32_t edge) const {
    return {entries.data() + entry_start[edge], entries.data() + entry_start[edge + 1]};
  }
  [[nodiscard]] std::span<const Run> runs_of(std::uint32_t edge) const {
    if (runs.empty()) return {};
    return {runs.data() + run_start[edge], runs.data() + run_start[edge + 1]};
  }
  // Any limit of its color comes last.
  template <class Visit>
  void for_each_limit(std::uint32_t edge, const Visit& visit) const {
    for (const Run run : runs_of(edge)) {
      for (std::uint32_t limit = run.first; limit < run.end; ++limit) visit(limit);
    }
    for (const std::uint32_t limit : labels_of(edge)) visit(limit);
  }
  // The number of calls that this makes for all edges.
  [[nodiscard]] std::uint64_t entry_count() const;
  // Of a limit below `labeled_limits`, and of any other.
  [[nodiscard]] const LimitFamily& family_of(std::uint32_t limit) const;
  [[nodiscard]] const Timeline& timeline_of(std::uint32_t limit) const;

  std::vector<LimitFamily> families;
  std::vector<Timeline> timelines;
  std::uint32_t labeled_limits = 0;  // those of the families, which come first
  std::uint32_t limit_count = 0;
  bool has_colors = false;  // The last family is then that of the colors.
  bool is_model = false;    // Another program's, which may minimize whatever its limits are.
  Buffer<std::uint32_t> entry_start{0};
  Buffer<std::uint32_t> entries;
  Buffer<std::uint32_t> run_start;
  Buffer<Run> runs;
  Buffer<std::uint32_t> positions;  // by edge; empty if those are the same
};

// Null for a graph.
[[nodiscard]] const TableStorage* table_of(const Instance& instance);

// The first limit that is not from 0 to 1, in words; or an empty text.
[[nodiscard]] std::string first_limit_other_than_one(const Instance& table);

// Throws Error, saying what `needs` that, if the instance is a table with such a limit.
void require_limits_of_one(const Instance& instance, const Diagnostic& needs);

// Such as "the limit paper=3..3 on 'p7'".
[[nodiscard]] std::string describe(const TableLimit& limit);

}  // namespace rainbow
