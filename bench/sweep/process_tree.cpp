// Finds descendants by every process's parent, since not every kernel lists a process's children.
#include "bench/sweep/process_tree.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <sstream>
#include <string>
#include <utility>

namespace rainbow::bench {
namespace {

std::string short_file(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 256> text{};
  const ssize_t size = read(file, text.data(), text.size());
  close(file);
  return {text.data(), size > 0 ? static_cast<std::size_t>(size) : 0};
}

std::string process_file(pid_t process, const char* name) {
  return short_file("/proc/" + std::to_string(process) + "/" + name);
}

}  // namespace

std::vector<pid_t> descendants() {
  std::vector<std::pair<pid_t, pid_t>> parents;
  if (DIR* folder = opendir("/proc")) {
    while (const dirent* entry = readdir(folder)) {
      const pid_t process = std::atoi(entry->d_name);
      if (process <= 0) continue;
      const std::string stat = process_file(process, "stat");  // "PID (NAME) S PARENT ..."
      const std::size_t name_end = stat.rfind(')');
      if (name_end != std::string::npos && name_end + 4 < stat.size())
        parents.emplace_back(process, std::atoi(&stat[name_end + 4]));
    }
    closedir(folder);
  }
  std::vector<pid_t> found = {getpid()};
  for (std::size_t i = 0; i < found.size() && i <= parents.size(); ++i)
    for (const auto& [process, parent] : parents)
      if (parent == found[i]) found.push_back(process);
  found.erase(found.begin());
  return found;
}

std::uint64_t MemoryWatch::resident_bytes() {
  // A search reads a file for every process on the machine. So it waits until one has been started, and for so many
  // times as long as the last search took.
  constexpr int rest_for_a_search = 25;
  const auto now = std::chrono::steady_clock::now();
  const std::string load = short_file("/proc/loadavg");  // "... NEWEST_PID"
  const pid_t newest = std::atoi(load.c_str() + (load.rfind(' ') + 1));
  if ((newest != newest_pid_ || newest == 0) && now >= next_search_) {
    newest_pid_ = newest;
    processes_ = descendants();
    next_search_ = now + rest_for_a_search * (std::chrono::steady_clock::now() - now);
  }
  std::uint64_t own_pages = 0;
  std::uint64_t file_pages = 0;
  for (const pid_t process : processes_) {
    std::uint64_t size = 0;
    std::uint64_t resident = 0;
    std::uint64_t shared = 0;
    std::istringstream(process_file(process, "statm")) >> size >> resident >> shared;
    own_pages += resident - std::min(resident, shared);
    file_pages = std::max(file_pages, shared);
  }
  return (own_pages + file_pages) * sysconf(_SC_PAGESIZE);
}

}  // namespace rainbow::bench
