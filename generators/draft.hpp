// An instance as a family builds it, before its labels and rows are shuffled.
#pragma once

#include <algorithm>
#include <array>

#include "core/buffer.hpp"
#include "core/context.hpp"
#include "core/random.hpp"
#include "core/system_limits.hpp"
#include "generators/parameters.hpp"

namespace rainbow {

struct DraftEdge {
  std::uint32_t u;
  std::uint32_t v;
  std::uint32_t color;
};

struct DraftSet {
  static constexpr std::uint32_t most_elements = 4;

  void add(std::uint32_t element) { elements[size++] = element; }

  std::array<std::uint32_t, most_elements> elements;
  std::uint32_t size;
};

// What a row has beside its color: two endpoints; a start and an end in their place; or a set of vertices.
enum class DraftShape : std::uint8_t { edges, intervals, sets };

struct Draft {
  Buffer<DraftEdge> edges;
  std::uint64_t vertices = 0;  // every endpoint is below this
  std::uint64_t colors = 0;
  std::uint32_t planted_colors = 0;    // the first so many are a smallest deletion set
  KnownAnswers known;                  // for weights of 1
  Buffer<std::uint32_t> weights = {};  // by edge, if the family has its own; they are added to those that are drawn
  DraftShape shape = DraftShape::edges;
  Buffer<DraftSet> sets = {};  // by edge, for that shape
};

// The randomness and the threads for building one draft.
class Drafter {
 public:
  Drafter(std::uint64_t seed, const Context& context)
      : seed_(Random::mix(seed + 0x5eed)),
        context_(context),
        threads_(threads_with_default_stacks(threads_with_room(context.threads()))) {}

  // Streams of different purposes and numbers are independent.
  [[nodiscard]] Random stream(std::uint64_t purpose, std::uint64_t number = 0) const {
    return Random(Random::mix(seed_ + purpose) + number);
  }
  [[nodiscard]] const Context& context() const { return context_; }
  // For OpenMP, which ends the process if a thread cannot start.
  [[nodiscard]] unsigned threads() const { return threads_; }

  // Calls body(i, random) for each i below `count`, with OpenMP. Each i has its own stream, so the order does not
  // matter. `body` must not throw.
  template <class Body>
  void for_each(std::uint64_t count, const Body& body) const {
    constexpr std::uint64_t slice = 1 << 20;
    for (std::uint64_t first = 0; first < count; first += slice) {
      context_.check();
      const std::uint64_t end = std::min(count, first + slice);
#pragma omp parallel for schedule(static) num_threads(threads_) if (count > 4096)
      for (std::uint64_t i = first; i < end; ++i) {
        Random random = stream(0, i);
        body(i, random);
      }
    }
  }

 private:
  std::uint64_t seed_;
  const Context& context_;
  unsigned threads_;
};

// A family reads and checks its parameters first, and returns what will build the draft.
using Plan = std::function<Draft(const Drafter&)>;

[[nodiscard]] Plan plan_uniform(const Parameters& parameters);
[[nodiscard]] Plan plan_power_law(const Parameters& parameters);
[[nodiscard]] Plan plan_two_sided(const Parameters& parameters);
[[nodiscard]] Plan plan_plane(const Parameters& parameters);
[[nodiscard]] Plan plan_timeline(const Parameters& parameters);
[[nodiscard]] Plan plan_strip(const Parameters& parameters);
[[nodiscard]] Plan plan_blocks(const Parameters& parameters);
[[nodiscard]] Plan plan_planted(const Parameters& parameters);
[[nodiscard]] Plan plan_path(const Parameters& parameters);
[[nodiscard]] Plan plan_cycle(const Parameters& parameters);
[[nodiscard]] Plan plan_latin(const Parameters& parameters);
[[nodiscard]] Plan plan_assignment(const Parameters& parameters);
[[nodiscard]] Plan plan_completion(const Parameters& parameters);
[[nodiscard]] Plan plan_matrix(const Parameters& parameters);
[[nodiscard]] Plan plan_tracks(const Parameters& parameters);
[[nodiscard]] Plan plan_cover(const Parameters& parameters);
[[nodiscard]] Plan plan_intervals(const Parameters& parameters);
[[nodiscard]] Plan plan_set_packing(const Parameters& parameters);

}  // namespace rainbow
