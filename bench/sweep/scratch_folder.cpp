#include "bench/sweep/scratch_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

constexpr std::string_view scratch_prefix = "rainbow-run-";
constexpr std::string_view scratch_pattern = "XXXXXX";

std::filesystem::path temporary_directory() {
  const char* directory = std::getenv("TMPDIR");
  return std::filesystem::absolute(directory != nullptr && *directory != '\0' ? directory : "/tmp");
}

int open_folder(const std::string& path) { return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC); }

}  // namespace

ScratchFolder::ScratchFolder() {
  // Another sweep may take it for abandoned before it is locked.
  for (struct stat status = {}; lock_ < 0 || fstat(lock_, &status) != 0 || status.st_nlink == 0;) {
    if (lock_ >= 0) close(lock_);
    path_ = temporary_directory() / std::string(scratch_prefix).append(scratch_pattern);
    if (mkdtemp(path_.data()) == nullptr || ((lock_ = open_folder(path_)) < 0 && errno != ENOENT))
      throw Error("cannot write in " + temporary_directory().string() + ": " + std::strerror(errno));
    flock(lock_, LOCK_SH);
  }
}

ScratchFolder::~ScratchFolder() {
  remove_scratch_folder(path_);
  close(lock_);
}

void remove_scratch_folder(const std::string& path) {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

void remove_abandoned_scratch_folders() {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(temporary_directory(), ignored)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(scratch_prefix) || name.size() != scratch_prefix.size() + scratch_pattern.size()) continue;
    const int folder = open_folder(entry.path());
    if (folder < 0) continue;
    struct stat status = {};
    if (fstat(folder, &status) == 0 && status.st_uid == geteuid() && flock(folder, LOCK_EX | LOCK_NB) == 0)
      remove_scratch_folder(entry.path());
    close(folder);
  }
}

}  // namespace rainbow::bench
