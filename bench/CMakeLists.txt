find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLite3 REQUIRED)
rainbow_prefer_static(SQLite::SQLite3 sqlite3 sqlite3_open)

file(GLOB sources CONFIGURE_DEPENDS results/*.cpp sweep/*.cpp slurm/*.cpp report/*.cpp compare/*.cpp history/*.cpp)
add_library(rainbow_bench STATIC ${sources})
rainbow_configure(rainbow_bench PUBLIC_API_ONLY)
rainbow_optimize_lightly(rainbow_bench -O1)
target_link_libraries(rainbow_bench PUBLIC rainbow::engine rainbow::generators PRIVATE
  rainbow_fmt nlohmann_json::nlohmann_json rainbow_sqlite3 rainbow_xxhash)
if(RAINBOW_USES_LIBCXX)
  target_include_directories(rainbow_bench SYSTEM PRIVATE
    $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
else()
  target_link_libraries(rainbow_bench PRIVATE tomlplusplus::tomlplusplus)
endif()
