#include "counting/quarters.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

namespace rainbow {
namespace {

constexpr std::size_t longest_quarter = 1 << 22;
constexpr double most_free_sets = 20'000;
constexpr double most_ways_in_a_quarter = 0x1p31;

using VertexSets = std::vector<std::uint64_t>;

// Nothing if there are too many.
std::optional<VertexSets> subsets_of_size(std::uint32_t vertices, std::uint32_t size) {
  double count = 1;
  for (std::uint32_t i = 0; i < size; ++i) count *= static_cast<double>(vertices - i) / (i + 1);
  if (count > most_free_sets) return std::nullopt;
  VertexSets sets{0};
  for (std::uint32_t missing = size; missing > 0; --missing) {
    for (const std::uint64_t set : std::exchange(sets, {})) {
      for (std::uint32_t next = std::bit_width(set); next + missing <= vertices; ++next)
        sets.push_back(set | std::uint64_t{1} << next);
    }
  }
  return sets;
}

// Lets each entry take one of the sets, and keeps those with `least` to `most` vertices. False if the list outgrows its
// limits.
bool extend(std::vector<Covering>& list, const VertexSets& sets, std::int64_t least, std::int64_t most,
            const Context& context) {
  std::vector<Covering> longer;
  for (const std::uint64_t set : sets) {
    context.check();
    for (const Covering& entry : list) {
      const int covered = std::popcount(entry.vertices | set);
      if ((entry.vertices & set) == 0 && least <= covered && covered <= most)
        longer.push_back({entry.vertices | set, entry.ways});
    }
    if (longer.size() > longest_quarter) return false;
  }
  std::ranges::sort(longer, {}, &Covering::vertices);
  list.clear();
  double ways = 0;
  for (const Covering& entry : longer) {
    if (list.empty() || list.back().vertices != entry.vertices) list.push_back({entry.vertices, 0});
    list.back().ways += entry.ways;
    ways += static_cast<double>(entry.ways);
  }
  return ways < most_ways_in_a_quarter;
}

}  // namespace

std::optional<Quarters> quarters_of(const Model& model, std::uint32_t size, const Context& context) {
  std::vector<std::uint32_t> color_of(model.row_end, none);
  std::vector<VertexSets> colors;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.rows(item).size() != model.rows(0).size() || model.rows(item).size() < 2) return std::nullopt;
    if (color_of[model.last_row(item)] != none) continue;
    color_of[model.last_row(item)] = static_cast<std::uint32_t>(colors.size());
    colors.emplace_back();
  }
  const auto ends = static_cast<std::uint32_t>(model.rows(0).size() - 1);
  std::vector<std::uint64_t> bit_of(model.row_end);
  std::uint32_t vertices = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    std::uint64_t& set = colors[color_of[model.last_row(item)]].emplace_back();
    for (const std::uint32_t row : model.rows(item).first(ends)) {
      if (color_of[row] != none || (bit_of[row] == 0 && vertices == 64)) return std::nullopt;
      if (bit_of[row] == 0) bit_of[row] = std::uint64_t{1} << vertices++;
      set |= bit_of[row];
    }
  }
  if (size == 0 || size > colors.size() || std::uint64_t{ends} * size > vertices) return std::nullopt;
  const std::optional<VertexSets> free_sets = subsets_of_size(vertices, vertices - ends * size);
  if (!free_sets) return std::nullopt;

  // The colors with the most edges first, each to the list that has the fewest choices so far.
  std::ranges::stable_sort(colors, std::greater(), &VertexSets::size);
  const std::int64_t unused_colors = std::ssize(colors) - size;
  std::array<double, 4> choices = {1, 1, 1, static_cast<double>(free_sets->size())};
  std::array<std::vector<VertexSets>, 4> shares;
  for (VertexSets& color : colors) {
    if (unused_colors > 0) color.push_back(0);
    const std::size_t least = std::ranges::min_element(choices) - choices.begin();
    choices[least] *= static_cast<double>(color.size());
    shares[least].push_back(std::move(color));
  }

  Quarters quarters{~std::uint64_t{0} >> (64 - vertices), {}};
  std::atomic<bool> fit = true;
  context.for_each(shares.size(), [&](std::size_t number) {
    std::vector<Covering>& list = quarters.lists[number] = {{0, 1}};
    for (std::int64_t done = 0; done < std::ssize(shares[number]) && fit; ++done) {
      if (!extend(list, shares[number][done], ends * (done + 1 - unused_colors), std::int64_t{ends} * size, context))
        fit = false;
    }
    if (number == 3 && fit && !extend(list, *free_sets, 0, vertices, context)) fit = false;
  });
  return fit ? std::optional(std::move(quarters)) : std::nullopt;
}

}  // namespace rainbow
