// A stable parallel counting sort into CSR form.
//
// Scattering straight to the final places would miss the cache on every item. So items are first partitioned by the
// high bits of their keys, which writes to few places at a time, and each part is then sorted within the cache.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/buffer.hpp"
#include "core/instance_tasks.hpp"

namespace rainbow {

// Sorts one part by the low bits of its keys, and writes where each key starts, counting from `base`.
template <class Item>
void sort_part(std::span<Item> items, const std::uint16_t* low_keys, std::uint32_t base, std::span<std::uint32_t> start,
               const Context& context) {
  if (start.size() == 1) {
    start[0] = base;
    return;
  }
  std::vector<std::uint32_t> next(start.size());
  Buffer<Item> unsorted(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    context.check_at(i);
    ++next[low_keys[i]];
    unsorted[i] = items[i];
  }
  std::uint32_t total = 0;
  for (std::size_t key = 0; key < start.size(); ++key) {
    start[key] = base + total;
    total += std::exchange(next[key], total);
  }
  for (std::size_t i = 0; i < items.size(); ++i) {
    context.check_at(i);
    items[next[low_keys[i]]++] = unsorted[i];
  }
}

// `visit(source, emit)` calls emit(key, item) for each item of a source. Afterwards the items of key k, in order of
// source, are those from start[k] up to start[k + 1].
template <class Item, class Visit>
void group_by_key(std::size_t sources, std::uint32_t keys, const Visit& visit, const BuildTasks& tasks,
                  Buffer<Item>& items, Buffer<std::uint32_t>& start) {
  // Some 16,000 sources to a part fit the cache, and 32 parts keep the threads busy.
  const int part_bits = std::clamp(static_cast<int>(std::bit_width(sources)) - 14, 5, 10);
  const int shift = std::clamp(static_cast<int>(std::bit_width(keys)) - part_bits, 0, 15);
  const std::size_t width = std::size_t{1} << shift;
  const std::size_t parts = (keys + width - 1) / width;
  const std::size_t ranges = BuildTasks::range_count(sources);

  std::vector<std::uint32_t> cursors(ranges * parts);
  tasks.for_ranges(sources, [&](std::size_t range, std::size_t begin, std::size_t end) {
    // Counted apart, since neighboring ranges would share a cache line.
    std::vector<std::uint32_t> own(parts);
    std::uint32_t* count = own.data();
    for (std::size_t source = begin; source < end; ++source) {
      visit(source, [count, shift](std::uint32_t key, const Item& /*item*/) { ++count[key >> shift]; });
    }
    std::ranges::copy(own, &cursors[range * parts]);
  });
  std::vector<std::uint32_t> part_start(parts + 1);
  std::uint32_t total = 0;
  for (std::size_t part = 0; part < parts; ++part) {
    tasks.context().check();
    for (std::size_t range = 0; range < ranges; ++range) total += std::exchange(cursors[range * parts + part], total);
    part_start[part + 1] = total;
  }

  items.resize(total);
  Buffer<std::uint16_t> low_keys(total);
  tasks.for_ranges(sources, [&](std::size_t range, std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t> own(&cursors[range * parts], &cursors[range * parts] + parts);
    const auto place = [next = own.data(), out = items.data(), low = low_keys.data(), shift, width, total](
                           std::uint32_t key, const Item& item) {
      const std::uint32_t at = next[key >> shift]++;
      // There are more streams than the hardware's prefetcher follows.
      __builtin_prefetch(out + std::min(at + 8, total - 1), 1);
      __builtin_prefetch(low + std::min(at + 32, total - 1), 1);
      out[at] = item;
      low[at] = static_cast<std::uint16_t>(key & (width - 1));
    };
    for (std::size_t source = begin; source < end; ++source) visit(source, place);
  });

  start.resize(std::size_t{keys} + 1);
  start[keys] = total;
  tasks.for_each(parts, [&](std::size_t part) {
    const std::uint32_t base = part_start[part];
    sort_part(std::span(items).subspan(base, part_start[part + 1] - base), low_keys.data() + base, base,
              std::span(start).subspan(part * width, std::min(width, keys - part * width)), tasks.context());
  });
}

}  // namespace rainbow
