// An empty file of a new name in the directory for temporary files, which is removed with this object.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>

#include "rainbow/instance.hpp"

namespace rainbow::bench {

class TemporaryFile {
 public:
  explicit TemporaryFile(const std::string& suffix) {
    const char* directory = std::getenv("TMPDIR");
    const std::filesystem::path folder = directory != nullptr && *directory != '\0' ? directory : "/tmp";
    path_ = std::filesystem::absolute(folder / ("rainbow-XXXXXX" + suffix));
    const int descriptor = mkstemps(path_.data(), static_cast<int>(suffix.size()));
    if (descriptor < 0) throw Error("cannot write in " + folder.string() + ": " + std::strerror(errno));
    close(descriptor);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { unlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace rainbow::bench
