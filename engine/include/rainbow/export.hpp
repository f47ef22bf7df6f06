// An instance in the formats of other solvers and of Graphviz.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// Takes the text piece by piece. Every writer throws Stopped at a limit.
using TextSink = std::function<void(std::string_view)>;

// The natural 0-1 program in CPLEX's LP format. Variable x1 is the first edge, and comments give the labels.
void write_lp(const Instance& instance, const TextSink& write, const Limits& limits = {});
// The same for any problem. Throws Error for `max_size` without `perfect`, which is two programs.
void write_problem_lp(const Instance& instance, const Problem& problem, const TextSink& write,
                      const Limits& limits = {});

// The conflict graph, whose heaviest stable set is the answer. Its vertices are the edges of positive weight, with
// their scaled weights. Both throw Error if it has more than max_edges edges.
void write_metis(const Instance& instance, const TextSink& write, const Limits& limits = {});
void write_dimacs(const Instance& instance, const TextSink& write, const Limits& limits = {});

// A picture, with the matching bold and the edges of the deleted colors dashed.
void write_dot(const Instance& instance, std::span<const EdgeId> matching, std::span<const ColorId> deleted,
               const TextSink& write, const Limits& limits = {});

}  // namespace rainbow
