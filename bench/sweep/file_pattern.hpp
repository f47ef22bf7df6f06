// The files that a sweep's `files` pattern matches.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace rainbow::bench {

// A glob, relative to `directory` unless it is absolute, in which `**` stands for any number of folders. That leaves
// out hidden folders, links to folders and sweeps' own caches of instances.
[[nodiscard]] std::vector<std::filesystem::path> matching_files(const std::string& directory,
                                                                const std::string& pattern);

}  // namespace rainbow::bench
