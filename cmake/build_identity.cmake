# A script that writes the commit of SOURCE and the name COMPILER into the source file OUTPUT, if they have changed.
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} rev-parse --verify --quiet HEAD
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND git -C ${SOURCE} show --no-patch --no-show-signature --format=%ct HEAD
                  OUTPUT_VARIABLE time OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT time MATCHES "^[0-9]+$")
  set(time 0)
endif()
if(NOT commit)
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
namespace rainbow::cli {
const char* build_commit() { return "@commit@"; }
long long build_commit_time() { return @time@; }
const char* build_compiler() { return "@COMPILER@"; }
}  // namespace rainbow::cli
]])
