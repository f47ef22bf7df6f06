// Finds descendants by every process's parent, since not every kernel lists a process's children.
#include "bench/sweep/process_tree.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <string>
#include <utility>

namespace rainbow::bench {
namespace {

std::string process_file(pid_t process, const char* name) {
  const int file = open(("/proc/" + std::to_string(process) + "/" + name).c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 256> text{};
  const ssize_t size = read(file, text.data(), text.size());
  close(file);
  return {text.data(), size > 0 ? static_cast<std::size_t>(size) : 0};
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

std::uint64_t resident_bytes(pid_t process) {
  const std::string pages = process_file(process, "statm");  // "SIZE RESIDENT ..."
  const std::size_t gap = pages.find(' ');
  return gap == std::string::npos ? 0 : std::strtoull(&pages[gap], nullptr, 10) * sysconf(_SC_PAGESIZE);
}

}  // namespace rainbow::bench
