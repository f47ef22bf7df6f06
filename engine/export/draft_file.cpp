#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>

#include "rainbow/export.hpp"

namespace rainbow {
namespace {

// Renaming onto a symbolic link would replace the link, not the file that it names.
std::filesystem::path behind_links(const std::string& path) {
  constexpr int most_links = 40;
  if (path.empty()) throw Error("the name of the output file is empty");
  std::filesystem::path target = std::filesystem::absolute(path);
  std::error_code ignored;
  for (int hops = 0; std::filesystem::is_symlink(target, ignored); ++hops) {
    if (hops == most_links) throw Error(fmt::format("cannot write {}: {}", path, std::strerror(ELOOP)));
    target = target.parent_path() / std::filesystem::read_symlink(target);
  }
  return target;
}

}  // namespace

DraftFile::DraftFile(const std::string& target) : name_(target), target_(behind_links(target)) {
  struct stat old = {};
  const bool exists = stat(name_.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) throw Error(fmt::format("cannot write {}: it is not a regular file", name_));
  const std::filesystem::path directory = std::filesystem::path(target_).parent_path();
  std::random_device random;
  part_ = directory / fmt::format(".rainbow-{:x}{:x}.part", random(), random());
  // A file without a name can be given one only through /proc.
  if (access("/proc/self/fd", X_OK) == 0) descriptor_ = open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  named_ = descriptor_ < 0;
  if (named_) descriptor_ = open(part_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail();
  flock(descriptor_, LOCK_EX | LOCK_NB);
  if (exists) fchmod(descriptor_, old.st_mode & 0777);  // Some file systems have no modes.
}

DraftFile::~DraftFile() {
  if (named_) unlink(part_.c_str());
  if (descriptor_ >= 0) close(descriptor_);
}

void DraftFile::fail() const { throw Error(fmt::format("cannot write {}: {}", name_, std::strerror(errno))); }

std::string DraftFile::path() const { return named_ ? part_ : fmt::format("/proc/self/fd/{}", descriptor_); }

void DraftFile::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void DraftFile::seek(std::uint64_t place) {
  if (lseek(descriptor_, static_cast<off_t>(place), SEEK_SET) < 0) fail();
}

void DraftFile::truncate(std::uint64_t place) {
  if (ftruncate(descriptor_, static_cast<off_t>(place)) != 0) fail();
  seek(place);
}

void DraftFile::publish() {
  // Network storage reports a failed write at the first close. A copy is closed, since the lock must hold to the end.
  if (close(dup(descriptor_)) != 0) fail();
  if (!named_ && linkat(AT_FDCWD, path().c_str(), AT_FDCWD, part_.c_str(), AT_SYMLINK_FOLLOW) != 0) fail();
  named_ = true;
  if (std::rename(part_.c_str(), target_.c_str()) != 0) fail();
  named_ = false;
}

void remove_abandoned_drafts(const std::string& directory) {
  // Without locks, only a draft that has not grown for long can be taken for abandoned.
  constexpr auto long_silence = std::chrono::hours(1);
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(directory, error)) {
    if (entry.path().extension() != ".part") continue;
    const int file = open(entry.path().c_str(), O_RDWR | O_CLOEXEC);
    if (file < 0) continue;
    if (flock(file, LOCK_EX | LOCK_NB) == 0 ||
        (errno != EWOULDBLOCK &&
         std::filesystem::file_time_type::clock::now() - entry.last_write_time(error) > long_silence))
      unlink(entry.path().c_str());
    close(file);
  }
}

}  // namespace rainbow
