file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(rainbow ${sources})
rainbow_configure(rainbow PUBLIC_API_ONLY)
rainbow_optimize_lightly(rainbow)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
target_link_libraries(rainbow PRIVATE rainbow::generators rainbow_bench
  rainbow_fmt Threads::Threads CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(rainbow PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The argument parser is slow to compile and runs once, so it is compiled alone and lightly optimized.
set_source_files_properties(main.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O1> COMPILE_DEFINITIONS RAINBOW_VERSION="${PROJECT_VERSION}")

# Every build looks at HEAD, and a new commit recompiles only this small source.
set(identity ${CMAKE_CURRENT_BINARY_DIR}/build_identity.cpp)
set(write_identity ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${identity}
  "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" -P ${PROJECT_SOURCE_DIR}/cmake/build_identity.cmake)
execute_process(COMMAND ${write_identity})
add_custom_target(rainbow_identity COMMAND ${write_identity} BYPRODUCTS ${identity} COMMENT "Reading the commit" VERBATIM)
add_dependencies(rainbow rainbow_identity)
target_sources(rainbow PRIVATE ${identity})
set_source_files_properties(${identity} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)


