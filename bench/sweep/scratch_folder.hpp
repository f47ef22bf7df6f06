// A new folder in the directory for temporary files, which is removed with this object.
//
// It is locked for as long as its owner lives, so a later sweep can tell one that was left behind.
#pragma once

#include <string>

namespace rainbow::bench {

class ScratchFolder {
 public:
  ScratchFolder();  // Throws Error.
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  int lock_ = -1;
};

// With all that it holds.
void remove_scratch_folder(const std::string& path);

// Those of this user whose sweep was killed together with its launchers, as a scheduler does.
void remove_abandoned_scratch_folders();

}  // namespace rainbow::bench
