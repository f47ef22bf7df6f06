// Keeps a second writer away from a file. The kernel drops the lock when its holder dies, so none is ever stale.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <string>

#include "rainbow/instance.hpp"

namespace rainbow::bench {

class WriterLock {
 public:
  // Creates the file if there is none. Throws Error if it cannot be written or is locked.
  explicit WriterLock(const std::string& path) : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) throw Error(path + ": cannot write: " + std::strerror(errno));
    // One byte that SQLite never locks. On NFS, flock() would cover SQLite's bytes too.
    struct flock byte {};
    byte.l_type = F_WRLCK;
    byte.l_len = 1;
    // A holder that was just killed needs a moment to go. A file system without locks is let through.
    for (int tries = 0; fcntl(descriptor_, F_OFD_SETLK, &byte) != 0 && (errno == EAGAIN || errno == EACCES); ++tries) {
      if (tries == 50) {
        close(descriptor_);
        throw Error(path + " is in use by another sweep or merge; wait for it, or use another database");
      }
      usleep(10'000);
    }
  }
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;
  ~WriterLock() { close(descriptor_); }

 private:
  int descriptor_;
};

}  // namespace rainbow::bench
