find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(rainbow_test_support STATIC ${support_sources})
rainbow_configure(rainbow_test_support)
target_link_libraries(rainbow_test_support PUBLIC rainbow::generators TBB::tbb fmt::fmt)

# One test program for each folder, which mirrors a folder of the source.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
set(program_folders cli sweep results slurm report compare)
if(NOT RAINBOW_PROGRAM)
  list(REMOVE_ITEM folders ${program_folders})
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  rainbow_configure(${folder}_tests)
  # Test code compiles in half the time without optimization; the work is done in the libraries.
  target_compile_options(${folder}_tests PRIVATE -O0)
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
