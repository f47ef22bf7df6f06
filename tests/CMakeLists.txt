find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(rainbow_test_support STATIC ${support_sources})
rainbow_configure(rainbow_test_support)
target_link_libraries(rainbow_test_support PUBLIC rainbow::generators TBB::tbb rainbow_fmt)

# One test program for each folder, which mirrors a folder of the source.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders threads)
set(program_folders cli sweep results slurm report compare history)
if(NOT RAINBOW_PROGRAM)
  list(REMOVE_ITEM folders ${program_folders})
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  rainbow_configure(${folder}_tests)
  # Test code compiles in half the time without optimization; the work is done in the libraries.
  target_compile_options(${folder}_tests PRIVATE -O0 -Wno-missing-field-initializers)
  target_link_libraries(${folder}_tests PRIVATE rainbow_test_support GTest::gtest_main)
  add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1)
endforeach()

foreach(folder IN LISTS program_folders)
  if(NOT TARGET ${folder}_tests)
    continue()
  endif()
  add_dependencies(${folder}_tests rainbow)
  target_compile_definitions(${folder}_tests PRIVATE
    RAINBOW_PROGRAM_PATH="$<TARGET_FILE:rainbow>" RAINBOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  find_package(nlohmann_json REQUIRED)
  find_package(SQLite3 REQUIRED)
  target_link_libraries(${folder}_tests PRIVATE
    $<TARGET_NAME_IF_EXISTS:rainbow_bench> nlohmann_json::nlohmann_json SQLite::SQLite3)
endforeach()

# The system's own Python comes first, since it has the packages that scripts/test installs.
if(RAINBOW_PROGRAM)
  add_test(NAME writers COMMAND ${CMAKE_COMMAND} -E env --modify PATH=path_list_prepend:/usr/bin
    python3 ${CMAKE_CURRENT_SOURCE_DIR}/writers/test_real_writers.py $<TARGET_FILE:rainbow>)
endif()

add_test(NAME layers COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/layers/test_layers.py)

if(RAINBOW_PYTHON)
  set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1)
  if(RAINBOW_SANITIZE MATCHES address)
    # The interpreter has no sanitizer, so the runtimes must be loaded before it. It also never frees all that it holds.
    foreach(library asan stdc++)
      execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=lib${library}.so
                      OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
      string(APPEND preloaded "${path}:")
    endforeach()
    list(APPEND environment LD_PRELOAD=${preloaded} ASAN_OPTIONS=detect_leaks=0)
  endif()
  add_test(NAME python COMMAND ${CMAKE_COMMAND} -E env ${environment}
    ${Python_EXECUTABLE} -X dev -m pytest --quiet -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
endif()

# ThreadSanitizer cannot share a program with AddressSanitizer, and sees false races inside oneTBB. So the structures that
# threads share are compiled once more, and driven by plain threads.
if(NOT RAINBOW_SANITIZE)
  file(GLOB sources CONFIGURE_DEPENDS threads/*.cpp ../engine/core/*.cpp ../engine/structure/block_search.cpp)
  add_executable(threads_tests ${sources})
  rainbow_configure(threads_tests)
  target_include_directories(threads_tests PRIVATE ../engine/include)
  target_compile_options(threads_tests PRIVATE -fsanitize=thread -O0 -g1)
  target_link_options(threads_tests PRIVATE -fsanitize=thread)
  target_link_libraries(threads_tests PRIVATE TBB::tbb rainbow_fmt rainbow_xxhash PkgConfig::GMP GTest::gtest_main)
  # GCC 12's runtime does not start under the wider address randomization of newer kernels.
  add_test(NAME threads COMMAND setarch --addr-no-randomize $<TARGET_FILE:threads_tests> --gtest_brief=1)
endif()

# A test that hangs must fail. The slowest takes a few minutes under the sanitizers.
get_property(tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${tests} PROPERTIES TIMEOUT 900)

# These are built by scripts/fuzz and scripts/test-install, and listed here so that the linter sees them.
add_library(rainbow_linted OBJECT EXCLUDE_FROM_ALL fuzz/fuzz_parser.cpp ../examples/library/schedule.cpp)
rainbow_configure(rainbow_linted)
target_link_libraries(rainbow_linted PRIVATE rainbow::engine)
