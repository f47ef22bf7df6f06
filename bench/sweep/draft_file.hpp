// A file that takes its name only when it is whole.
//
// Where the file system allows, it has no name at all until then, so that not even a kill leaves anything behind.
// Elsewhere it is a hidden ".part" file, which remove_abandoned_drafts() clears away later.
#pragma once

#include <string>
#include <string_view>

namespace rainbow::bench {

// Everything throws Error, naming the target and the cause.
class DraftFile {
 public:
  // `name` is what messages call the target.
  DraftFile(std::string target, std::string name);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  // Where it can be read meanwhile.
  [[nodiscard]] std::string path() const;
  void write(std::string_view text);
  void publish();

 private:
  [[noreturn]] void fail() const;

  std::string target_;
  std::string name_;
  std::string part_;
  int descriptor_ = -1;
  bool named_ = false;
};

// Leaves alone those that some process is still writing.
void remove_abandoned_drafts(const std::string& directory);

}  // namespace rainbow::bench
