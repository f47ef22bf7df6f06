// Numbers the distinct labels of a long sequence in order of first mention.
//
// One table of all labels would miss the cache on every mention and serialize the threads. Instead each batch of
// mentions is partitioned by hash into shards, and each shard is later matched alone, in a table that fits the cache.
// The numbers depend only on the sequence, and not on how it was cut into batches.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/instance_tasks.hpp"
#include "core/labels.hpp"

namespace rainbow {

inline constexpr std::size_t label_shards = 256;

// Memory for many batches, which any thread may take. It comes in huge pages and returns to the system all at once.
class BatchPool {
 public:
  template <class T>
  [[nodiscard]] std::span<T> take(std::size_t count) {
    return {static_cast<T*>(take_bytes(count * sizeof(T))), count};
  }
  void clear();

 private:
  void* take_bytes(std::size_t bytes);

  std::mutex mutex_;
  std::vector<Buffer<std::uint64_t>> slabs_;
  std::size_t used_ = 0;   // words of the last slab
  std::size_t total_ = 0;  // words of all slabs
};

// Consecutive mentions, partitioned into shards.
struct MentionBatch {
  std::span<std::uint8_t> shards;  // of each mention, in order
  std::span<LabelKey> keys;        // shard by shard
  std::span<char> text;
  std::array<std::uint32_t, label_shards + 1> shard_start{};
};

[[nodiscard]] MentionBatch partition_mentions(const Labels& mentions, BatchPool& pool);

// Fills `labels` with the distinct labels, and returns the position there of each mention.
[[nodiscard]] Buffer<std::uint32_t> number_labels(std::span<const MentionBatch* const> batches, const BuildTasks& tasks,
                                                  Labels& labels);

}  // namespace rainbow
