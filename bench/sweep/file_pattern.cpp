#include "bench/sweep/file_pattern.hpp"

#include <glob.h>

#include <set>

#include "rainbow/generate.hpp"

namespace rainbow::bench {
namespace {

namespace fs = std::filesystem;

std::string literally(const std::string& path) {
  std::string escaped;
  for (const char c : path) escaped += c == '/' ? std::string{c} : std::string{'\\', c};
  return escaped;
}

std::vector<std::string> plain_matches(const std::string& pattern) {
  glob_t found{};
  glob(pattern.c_str(), 0, nullptr, &found);
  std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

// The folder itself comes first. Throws if one cannot be read, since its files would be missed without a word.
std::vector<fs::path> folders_within(const fs::path& top) {
  std::vector<fs::path> folders{top};
  for (std::size_t at = 0; at < folders.size(); ++at) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folders[at])) {
      const std::string name = entry.path().filename();
      if (entry.is_directory() && !entry.is_symlink() && !name.starts_with('.') && !name.ends_with(".instances"))
        folders.push_back(entry.path());
    }
  }
  return folders;
}

// The pattern is absolute.
void add_matches(const std::string& pattern, std::set<std::string>& paths) {
  const std::size_t stars = pattern.find("/**");
  if (stars == std::string::npos) {
    for (std::string& path : plain_matches(pattern)) paths.insert(std::move(path));
    return;
  }
  // "**/a" is "a" at any depth, and "**.csv" is "*.csv" at any depth.
  std::string rest = pattern.substr(stars + 3);
  rest = rest.starts_with('/') ? rest.substr(1) : '*' + rest.erase(0, rest.find_first_not_of('*'));
  for (const std::string& top : plain_matches(pattern.substr(0, stars + 1))) {
    if (!fs::is_directory(top)) continue;
    for (const fs::path& folder : folders_within(top)) add_matches(literally(folder / "") + rest, paths);
  }
}

}  // namespace

std::vector<fs::path> matching_files(const std::string& directory, const std::string& pattern) {
  std::set<std::string> matches;
  add_matches(pattern.starts_with('/') ? pattern : literally(directory) + "/" + pattern, matches);
  std::vector<fs::path> files;
  for (const std::string& path : matches) {
    if (fs::is_regular_file(path) && !path.ends_with(answer_path(""))) files.emplace_back(path);
  }
  return files;
}

}  // namespace rainbow::bench
