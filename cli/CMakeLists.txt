file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(rainbow ${sources})
rainbow_configure(rainbow)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
target_link_libraries(rainbow PRIVATE rainbow::generators $<TARGET_NAME_IF_EXISTS:rainbow_bench>
  fmt::fmt Threads::Threads CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(rainbow PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The argument parser is slow to compile and runs once, so it is compiled alone and lightly optimized.
set_source_files_properties(main.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1 COMPILE_DEFINITIONS RAINBOW_VERSION="${PROJECT_VERSION}")

install(TARGETS rainbow)
