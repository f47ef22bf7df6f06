find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLite3 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS results/*.cpp sweep/*.cpp slurm/*.cpp report/*.cpp compare/*.cpp)
if(sources)
  add_library(rainbow_bench STATIC ${sources})
  rainbow_configure(rainbow_bench)
  # None of this is on a solver's path, and -O1 compiles its template-heavy dependencies in half the time.
  target_compile_options(rainbow_bench PRIVATE -O1)
  target_link_libraries(rainbow_bench PUBLIC rainbow::engine rainbow::generators PRIVATE
    fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus SQLite::SQLite3 PkgConfig::XXHASH)
endif()
