// Keeps a second writer away from a file.
//
// The kernel drops a lock when its holder dies, so none is ever stale. Some cluster file systems have no locks. There a
// marker beside the file names its holder, and only a later writer on the same host can tell that it is stale.
#pragma once

#include <string>

namespace rainbow::bench {

[[nodiscard]] inline std::string marker_path(const std::string& path) { return path + ".lock"; }

class WriterLock {
 public:
  // Creates the file if there is none. Throws Error if it cannot be written or is locked.
  explicit WriterLock(std::string path);
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;
  ~WriterLock();

  [[nodiscard]] bool is_marker() const { return marked_; }
  // False once the file has been deleted, moved or replaced.
  [[nodiscard]] bool file_is_in_place() const;

 private:
  void acquire();
  void place_marker();

  std::string path_;
  int descriptor_;
  bool marked_ = false;
};

}  // namespace rainbow::bench
