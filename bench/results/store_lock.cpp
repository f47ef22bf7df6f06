#include "bench/results/store_lock.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "rainbow/instance.hpp"

namespace rainbow::bench {
namespace {

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace

WriterLock::WriterLock(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw Error(path_ + ": cannot write: " + std::strerror(errno));
  try {
    acquire();
  } catch (const Error&) {
    close(descriptor_);
    throw;
  }
}

WriterLock::~WriterLock() {
  if (marked_) unlink(marker_path(path_).c_str());
  close(descriptor_);
}

void WriterLock::acquire() {
  // A holder that was just killed needs a moment to go.
  constexpr int most_tries = 50;
  constexpr useconds_t pause = 10'000;
  // One byte that SQLite never locks. On NFS, flock() would cover SQLite's bytes too.
  struct flock byte {};
  byte.l_type = F_WRLCK;
  byte.l_len = 1;
  for (int tries = 0; fcntl(descriptor_, F_OFD_SETLK, &byte) != 0; ++tries) {
    if (errno != EAGAIN && errno != EACCES) return place_marker();
    if (tries == most_tries)
      throw Error(path_ + " is in use by another sweep or merge; wait for it, or use another database");
    usleep(pause);
  }
}

// A symbolic link gets its text and its name in one step, on any file system.
void WriterLock::place_marker() {
  const std::string marker = marker_path(path_);
  const std::string here = " on " + host_name();
  const std::string own = std::to_string(getpid()) + here;
  while (symlink(own.c_str(), marker.c_str()) != 0) {
    std::error_code error(errno, std::generic_category());
    const std::string holder = errno == EEXIST ? std::filesystem::read_symlink(marker, error).string() : "";
    if (error)
      throw Error(path_ + " is on a file system without locks, and " + marker +
                  " cannot stand in for one: " + error.message());
    const bool stale = holder.ends_with(here) && kill(std::atoi(holder.c_str()), 0) != 0 && errno == ESRCH;
    if (!stale || unlink(marker.c_str()) != 0) {
      throw Error(path_ + " is in use by process " + holder +
                  ". This file system has no locks, so if that has ended, remove " + marker);
    }
  }
  marked_ = true;
}

bool WriterLock::file_is_in_place() const {
  struct stat held {};
  struct stat named {};
  return fstat(descriptor_, &held) == 0 && stat(path_.c_str(), &named) == 0 && held.st_dev == named.st_dev &&
         held.st_ino == named.st_ino;
}

}  // namespace rainbow::bench
