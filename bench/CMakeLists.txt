find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLite3 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS results/*.cpp sweep/*.cpp slurm/*.cpp report/*.cpp compare/*.cpp history/*.cpp)
add_library(rainbow_bench STATIC ${sources})
rainbow_configure(rainbow_bench)
rainbow_optimize_lightly(rainbow_bench -O1)
target_link_libraries(rainbow_bench PUBLIC rainbow::engine rainbow::generators PRIVATE
  fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus SQLite::SQLite3 PkgConfig::XXHASH)
