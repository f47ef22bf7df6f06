#include "core/label_numbering.hpp"

#include <xxhash.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace rainbow {
namespace {

constexpr std::uint32_t first_mention = 1U << 31U;
constexpr std::size_t shards_per_task = 4;

std::uint64_t mix_key(LabelKey key) {
  key *= 0x9E37'79B9'7F4A'7C15;
  return (key ^ key >> 32U) * 0xD6E8'FEB8'6659'FD93;
}

// An inline key itself, or a hash of a spilled label that is neither zero nor an inline key.
LabelKey fingerprint_of(LabelKey key, const char* text) {
  if (!is_spilled(key)) return key;
  const std::string_view label = spilled_label(key, text);
  return spilled_key(XXH3_64bits(label.data(), label.size()) | 1U);
}

// The labels of one shard, by open addressing.
class ShardTable {
 public:
  [[nodiscard]] std::uint32_t size() const { return size_; }

  // Keeps its room, since shards are of much the same size.
  void clear() {
    std::fill(slots_.begin(), slots_.end(), Slot{});
    spilled_.clear();
    size_ = 0;
  }

  // Writes the number of each key within the shard, and marks first mentions.
  void number(std::span<const LabelKey> keys, const char* text, std::uint32_t* numbers) {
    constexpr std::size_t group = 64;
    for (std::size_t begin = 0; begin < keys.size(); begin += group) {
      const std::size_t count = std::min(group, keys.size() - begin);
      while (2 * (size_ + count) > slots_.size()) grow();
      std::array<Probe, group> probes;
      for (std::size_t i = 0; i < count; ++i) {
        const LabelKey fingerprint = fingerprint_of(keys[begin + i], text);
        probes[i] = {fingerprint, home(fingerprint)};
        __builtin_prefetch(&slots_[probes[i].home]);
      }
      if (text == nullptr) {
        number_inline({probes.data(), count}, numbers + begin);
        continue;
      }
      for (std::size_t i = 0; i < count; ++i) {
        numbers[begin + i] = find_or_add(probes[i].home, probes[i].fingerprint, keys[begin + i], text);
      }
    }
  }

 private:
  struct Slot {
    LabelKey fingerprint = 0;
    std::uint32_t number = 0;
    std::uint32_t spilled = 0;  // the label's position in spilled_
  };

  struct Probe {
    LabelKey fingerprint;
    std::size_t home;
  };

  // Whether a label is new is unpredictable, so both cases take the same path.
  void number_inline(std::span<const Probe> probes, std::uint32_t* numbers) {
    Slot* slots = slots_.data();
    const std::size_t mask = slots_.size() - 1;
    std::uint32_t size = size_;
    for (auto [key, at] : probes) {
      while (std::min(slots[at].fingerprint, slots[at].fingerprint ^ key) != 0) at = (at + 1) & mask;
      const auto is_new = static_cast<std::uint32_t>(slots[at].fingerprint == 0);
      const std::uint32_t number = slots[at].number + is_new * size;
      slots[at].fingerprint = key;
      slots[at].number = number;
      *numbers++ = number + is_new * first_mention;
      size += is_new;
    }
    size_ = size;
  }

  // The top byte of the hash chose the shard, so the bits below it choose the slot.
  [[nodiscard]] std::size_t home(LabelKey fingerprint) const {
    return mix_key(fingerprint) << 8U >> (64 - std::countr_zero(slots_.size()));
  }

  std::uint32_t find_or_add(std::size_t at, LabelKey fingerprint, LabelKey key, const char* text) {
    for (;; at = (at + 1) & (slots_.size() - 1)) {
      Slot& slot = slots_[at];
      if (slot.fingerprint == fingerprint) {
        if (!is_spilled(key) || spilled_[slot.spilled] == spilled_label(key, text)) return slot.number;
      } else if (slot.fingerprint == 0) {
        slot = {fingerprint, size_, spilled_.size()};
        if (is_spilled(key)) spilled_.push_back(spilled_label(key, text), 0);
        return size_++ | first_mention;
      }
    }
  }

  void grow() {
    const Buffer<Slot> old = std::exchange(slots_, Buffer<Slot>(std::max<std::size_t>(16, 2 * slots_.size())));
    for (const Slot& slot : old) {
      if (slot.fingerprint == 0) continue;
      std::size_t at = home(slot.fingerprint);
      while (slots_[at].fingerprint != 0) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }

  Buffer<Slot> slots_;
  Labels spilled_;
  std::uint32_t size_ = 0;
};

class LabelNumbering {
 public:
  LabelNumbering(std::span<const MentionBatch* const> batches, const BuildTasks& tasks)
      : batches_(batches), tasks_(&tasks), starts_(batches.size() + 1) {
    for (std::size_t b = 0; b < batches.size(); ++b) {
      starts_[b + 1].mention = starts_[b].mention + batches[b]->keys.size();
    }
    numbers_.resize(starts_.back().mention);
  }

  Buffer<std::uint32_t> run(Labels& labels) {
    tasks_->for_each(label_shards / shards_per_task, [&](std::size_t task) { match_shards(task * shards_per_task); });
    std::partial_sum(shard_base_.begin(), shard_base_.end(), shard_base_.begin());

    tasks_->for_each(batches_.size(), [&](std::size_t b) { count_new_labels(b); });
    for (std::size_t b = 0; b < batches_.size(); ++b) {
      starts_[b + 1].label += starts_[b].label;
      starts_[b + 1].text += starts_[b].text;
    }
    labels.keys.resize(starts_.back().label);
    labels.text.resize(starts_.back().text);
    final_numbers_.resize(starts_.back().label);
    tasks_->for_each(batches_.size(), [&](std::size_t b) { list_new_labels(b, labels); });
    tasks_->for_each(label_shards / shards_per_task,
                     [&](std::size_t task) { renumber_shards(task * shards_per_task); });
    tasks_->for_each(batches_.size(), [&](std::size_t b) { restore_order(b); });
    return std::move(numbers_);
  }

 private:
  // How much the batches before one hold.
  struct Start {
    std::size_t mention = 0;
    std::size_t label = 0;
    std::size_t text = 0;
  };

  [[nodiscard]] std::span<const LabelKey> keys_of(std::size_t b, std::size_t shard) const {
    const MentionBatch& batch = *batches_[b];
    return batch.keys.subspan(batch.shard_start[shard], batch.shard_start[shard + 1] - batch.shard_start[shard]);
  }
  std::uint32_t* numbers_of(std::size_t b) { return numbers_.data() + starts_[b].mention; }

  // Inlined by force, because GCC drops a call to a function that only prefetches.
  [[gnu::always_inline]] void prefetch_run(std::size_t b, std::size_t shard) {
    const std::span<const LabelKey> keys = keys_of(b, shard);
    const std::uint32_t* numbers = numbers_of(b) + batches_[b]->shard_start[shard];
    for (std::size_t i = 0; i < std::min<std::size_t>(keys.size(), 512); i += 8) {
      __builtin_prefetch(&keys[i], 0, 2);
      __builtin_prefetch(numbers + i, 1, 2);
    }
  }

  void match_shards(std::size_t first) {
    ShardTable table;
    for (std::size_t shard = first; shard < first + shards_per_task; ++shard) {
      table.clear();
      for (std::size_t b = 0; b < batches_.size(); ++b) {
        if (b % 16 == 15) tasks_->context().check();
        if (b + 1 < batches_.size()) prefetch_run(b + 1, shard);
        table.number(keys_of(b, shard), batches_[b]->text.data(), numbers_of(b) + batches_[b]->shard_start[shard]);
      }
      shard_base_[shard + 1] = table.size();
    }
  }

  void count_new_labels(std::size_t b) {
    const MentionBatch& batch = *batches_[b];
    const std::span<const std::uint32_t> numbers(numbers_of(b), batch.keys.size());
    starts_[b + 1].label = static_cast<std::size_t>(
        std::count_if(numbers.begin(), numbers.end(), [](std::uint32_t number) { return number >= first_mention; }));
    if (batch.text.empty()) return;
    std::size_t text = 0;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (numbers[i] >= first_mention && is_spilled(batch.keys[i])) {
        text += spilled_size(spilled_label(batch.keys[i], batch.text.data()));
      }
    }
    starts_[b + 1].text = text;
  }

  void list_new_labels(std::size_t b, Labels& labels) {
    const MentionBatch& batch = *batches_[b];
    const std::size_t count = starts_[b + 1].label - starts_[b].label;
    if (count == 0) return;
    // Reading in order first brings the batch into the cache for the scattered reads below.
    const std::vector<std::uint32_t> numbers(numbers_of(b), numbers_of(b) + batch.keys.size());

    // Whether a mention is a first is unpredictable, so they are collected without a branch.
    struct First {
      std::uint32_t at;
      std::uint32_t shard;
    };
    Buffer<First> firsts(count + 1);
    std::size_t found = 0;
    auto next = batch.shard_start;
    for (const std::uint8_t shard : batch.shards) {
      const std::uint32_t at = next[shard]++;
      firsts[found] = {at, shard};
      found += numbers[at] / first_mention;
    }

    std::size_t text = starts_[b].text;
    for (std::size_t i = 0; i < count; ++i) {
      const First ahead = firsts[std::min(i + 16, count - 1)];
      __builtin_prefetch(&batch.keys[ahead.at]);
      __builtin_prefetch(&final_numbers_[shard_base_[ahead.shard] + (numbers[ahead.at] & ~first_mention)], 1);
      const auto [at, shard] = firsts[i];
      const std::size_t number = starts_[b].label + i;
      final_numbers_[shard_base_[shard] + (numbers[at] & ~first_mention)] = static_cast<std::uint32_t>(number);
      LabelKey key = batch.keys[at];
      if (is_spilled(key)) {
        const std::string_view label = spilled_label(key, batch.text.data());
        spill(label, &labels.text[text]);
        key = spilled_key(text);
        text += spilled_size(label);
      }
      labels.keys[number] = key;
    }
  }

  void renumber_shards(std::size_t first) {
    for (std::size_t b = 0; b < batches_.size(); ++b) {
      if (b % 64 == 63) tasks_->context().check();
      const auto& start = batches_[b]->shard_start;
      std::uint32_t* numbers = numbers_of(b);
      for (std::size_t shard = first; shard < first + shards_per_task; ++shard) {
        const std::uint32_t* final_number = final_numbers_.data() + shard_base_[shard];
        for (std::uint32_t& number : std::span(numbers + start[shard], numbers + start[shard + 1])) {
          number = final_number[number & ~first_mention];
        }
      }
    }
  }

  void restore_order(std::size_t b) {
    const MentionBatch& batch = *batches_[b];
    std::uint32_t* numbers = numbers_of(b);
    const std::vector<std::uint32_t> by_shard(numbers, numbers + batch.keys.size());
    auto next = batch.shard_start;
    for (const std::uint8_t shard : batch.shards) *numbers++ = by_shard[next[shard]++];
  }

  std::span<const MentionBatch* const> batches_;
  const BuildTasks* tasks_;
  std::vector<Start> starts_;
  std::array<std::uint32_t, label_shards + 1> shard_base_{};  // the labels in the shards before each
  Buffer<std::uint32_t> numbers_;        // of each mention: first within its shard and in its keys' order, then final
  Buffer<std::uint32_t> final_numbers_;  // of each shard's labels
};

// For a few mentions, comparing each with the labels so far takes less than visiting the shards.
Buffer<std::uint32_t> number_by_comparing(const MentionBatch& batch, Labels& labels) {
  Buffer<std::uint32_t> numbers;
  numbers.reserve(batch.keys.size());
  auto next = batch.shard_start;
  for (const std::uint8_t shard : batch.shards) {
    const LabelKey key = batch.keys[next[shard]++];
    const std::string_view text = is_spilled(key) ? spilled_label(key, batch.text.data()) : std::string_view();
    const auto is_same = [&](std::uint32_t known) {
      return is_spilled(key) ? is_spilled(labels.keys[known]) && labels[known] == text : labels.keys[known] == key;
    };
    std::uint32_t number = 0;
    while (number < labels.size() && !is_same(number)) ++number;
    if (number == labels.size()) labels.push_back(text, is_spilled(key) ? 0 : key);
    numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

void* BatchPool::take_bytes(std::size_t bytes) {
  constexpr std::size_t largest_slab = std::size_t{4} << 20U;
  const std::size_t words = (bytes + 7) / 8;
  if (words == 0) return nullptr;
  const std::lock_guard lock(mutex_);
  if (slabs_.empty() || used_ + words > slabs_.back().size()) {
    slabs_.emplace_back(std::max(words, std::min(2 * total_, largest_slab)));
    total_ += slabs_.back().size();
    used_ = 0;
  }
  return &slabs_.back()[std::exchange(used_, used_ + words)];
}

void BatchPool::clear() {
  slabs_.clear();
  total_ = 0;
}

MentionBatch partition_mentions(const Labels& mentions, BatchPool& pool) {
  MentionBatch batch{pool.take<std::uint8_t>(mentions.size()), pool.take<LabelKey>(mentions.size()),
                     pool.take<char>(mentions.text.size())};
  const std::span<const LabelKey> keys = mentions.keys;
  const std::span<std::uint8_t> shards = batch.shards;
  const char* text = mentions.text.data();
  for (std::size_t i = 0; i < keys.size(); ++i) {
    shards[i] = static_cast<std::uint8_t>(mix_key(fingerprint_of(keys[i], text)) >> 56U);
  }
  for (const std::uint8_t shard : shards) ++batch.shard_start[shard + 1U];
  std::partial_sum(batch.shard_start.begin(), batch.shard_start.end(), batch.shard_start.begin());
  // The pool's memory is cold, and fetching it in order costs less than missing on each scattered write.
  for (std::size_t i = 0; i < keys.size(); i += 8) __builtin_prefetch(&batch.keys[i], 1, 2);
  auto next = batch.shard_start;
  for (std::size_t i = 0; i < keys.size(); ++i) batch.keys[next[shards[i]]++] = keys[i];
  if (mentions.text.empty()) return batch;

  // The text follows the keys' order, so that each shard reads its own in one run.
  std::size_t offset = 0;
  for (LabelKey& key : batch.keys) {
    if (!is_spilled(key)) continue;
    const std::string_view label = spilled_label(key, text);
    spill(label, &batch.text[offset]);
    key = spilled_key(offset);
    offset += spilled_size(label);
  }
  return batch;
}

Buffer<std::uint32_t> number_labels(std::span<const MentionBatch* const> batches, const BuildTasks& tasks,
                                    Labels& labels) {
  constexpr std::size_t few_mentions = 64;
  if (batches.empty()) return {};
  if (batches.size() == 1 && batches[0]->keys.size() <= few_mentions) return number_by_comparing(*batches[0], labels);
  return LabelNumbering(batches, tasks).run(labels);
}

}  // namespace rainbow
