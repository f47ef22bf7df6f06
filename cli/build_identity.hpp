// Where this program came from. The build writes the definitions; see cmake/build_identity.cmake.
#pragma once

namespace rainbow::cli {

[[nodiscard]] const char* build_commit();  // "unknown" outside git
[[nodiscard]] const char* build_compiler();
[[nodiscard]] long long build_commit_time();  // in seconds since 1970; 0 if unknown

}  // namespace rainbow::cli
