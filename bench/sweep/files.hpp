// Hashes that identify things, and files that must stay the same while a sweep runs.
#pragma once

#include <string>
#include <string_view>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

// XXH3, 128 bits, in hexadecimal.
[[nodiscard]] std::string hash_of_text(std::string_view text);
// Different settings never give the same text.
[[nodiscard]] std::string settings_key(const Settings& settings);

// What an instance or a solver adds to the definition of a cell.
struct Identity {
  Settings settings;
  std::string rest;
};

// Stored sweeps resume by it, so it may never change.
[[nodiscard]] std::string cell_id(const Identity& instance, const Identity& solver);

class WatchedFile {
 public:
  WatchedFile() = default;
  explicit WatchedFile(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& hash() const { return hash_; }
  // Throws Error if the bytes have changed. It reads them only if the size or the time has.
  void check() const;

 private:
  std::string path_;
  std::string stamp_;
  std::string hash_;
};

}  // namespace rainbow::bench
