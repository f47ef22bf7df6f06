// An instance in the formats of other solvers and of Graphviz, and files that appear whole or not at all.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// Takes the text piece by piece. Every writer throws Stopped at a limit.
using TextSink = std::function<void(std::string_view)>;

// The natural 0-1 program in CPLEX's LP format. Variable x1 is the first edge, or a table's first row of data, and
// comments give the labels.
void write_lp(const Instance& instance, const TextSink& write, const Limits& limits = {});
// The same for any problem. Throws Error for `max_size` without `perfect`, which is two programs.
void write_problem_lp(const Instance& instance, const Problem& problem, const TextSink& write,
                      const Limits& limits = {});

// The conflict graph, whose heaviest stable set is the answer. Its vertices are the edges of positive weight, with
// their scaled weights. Both throw Error if it has more than max_edges edges, or if a table has a limit other than 1.
void write_metis(const Instance& instance, const TextSink& write, const Limits& limits = {});
void write_dimacs(const Instance& instance, const TextSink& write, const Limits& limits = {});

// A picture, with the matching bold and the edges of the deleted colors dashed.
void write_dot(const Instance& instance, std::span<const EdgeId> matching, std::span<const ColorId> deleted,
               const TextSink& write, const Limits& limits = {});

// A file that takes its name only when it is whole. Everything throws Error, naming the target and the cause.
//
// Where the file system allows, it has no name at all until then, so that not even a kill leaves anything behind.
// Elsewhere it is a hidden ".part" file, which remove_abandoned_drafts() clears away later.
class DraftFile {
 public:
  // The target may be a symbolic link. If it exists, it must be a regular file, and its permissions are kept.
  explicit DraftFile(const std::string& target);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  // Where it can be read meanwhile.
  [[nodiscard]] std::string path() const;
  void write(std::string_view text);
  // The next write goes to that place, over what is there.
  void seek(std::uint64_t place);
  // Drops what comes from that place on, and goes on there.
  void truncate(std::uint64_t place);
  void publish();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;  // with its links followed
  std::string part_;
  int descriptor_ = -1;
  bool named_ = false;
};

// Leaves alone those that some process is still writing.
void remove_abandoned_drafts(const std::string& directory);

}  // namespace rainbow
