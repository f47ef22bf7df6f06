// Hashing, and the cheap test that a file is as it was.
#include "bench/sweep/files.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <xxhash.h>

#include "rainbow/generate.hpp"

namespace rainbow::bench {
namespace {

std::string file_stamp(const std::string& path) {
  struct stat about = {};
  if (stat(path.c_str(), &about) != 0) return {};
  return fmt::format("{} {} {}", about.st_size, about.st_mtim.tv_sec, about.st_mtim.tv_nsec);
}

}  // namespace

std::string hash_of_text(std::string_view text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::string settings_key(const Settings& settings) {
  std::string text;
  for (const auto& [key, value] : settings) text += key + '\0' + value + '\0';
  return text + '\0';
}

std::string cell_id(const Identity& instance, const Identity& solver) {
  return hash_of_text(settings_key(instance.settings) + instance.rest + settings_key(solver.settings) + solver.rest);
}

WatchedFile::WatchedFile(std::string path)
    : path_(std::move(path)), stamp_(file_stamp(path_)), hash_(hash_of_file(path_)) {}

void WatchedFile::check() const {
  if (file_stamp(path_) != stamp_ && hash_of_file(path_) != hash_)
    throw Error(path_ + " changed while the sweep ran; the runs before the change are kept");
}

}  // namespace rainbow::bench
