# One program for each parser, all from one source. They hold only the code under test, to build fast.
find_package(nlohmann_json REQUIRED)
set(patterns engine/core/*.cpp engine/io/*.cpp engine/io/*/*.cpp engine/verify/*.cpp engine/classes/*.cpp
  engine/structure/*packing.cpp engine/structure/dense_graph.cpp generators/plain_graph.cpp generators/answer_file.cpp
  cli/result_reader.cpp cli/options.cpp cli/text.cpp bench/sweep/printed_result.cpp bench/sweep/files.cpp)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
list(FILTER sources EXCLUDE REGEX classes/survey)  # It would bring the block tree with it.
add_library(fuzzed STATIC ${sources})
rainbow_configure(fuzzed)
target_include_directories(fuzzed PUBLIC ${PROJECT_SOURCE_DIR}/engine/include)
target_compile_options(fuzzed PRIVATE -fsanitize=fuzzer-no-link)
target_link_libraries(fuzzed PUBLIC TBB::tbb rainbow_fmt rainbow_xxhash rainbow_utf8proc rainbow_z rainbow_expat
  PkgConfig::GMP nlohmann_json::nlohmann_json)

add_custom_target(fuzzers)
file(GLOB parsers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds CONFIGURE_DEPENDS seeds/*)
foreach(parser IN LISTS parsers)
  add_executable(fuzz_${parser} fuzz_parser.cpp)
  rainbow_configure(fuzz_${parser})
  target_compile_definitions(fuzz_${parser} PRIVATE RAINBOW_FUZZED_PARSER="${parser}")
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${parser} PRIVATE fuzzed)
  add_dependencies(fuzzers fuzz_${parser})
endforeach()
