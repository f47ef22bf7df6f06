cmake_minimum_required(VERSION 3.25)
project(rainbow VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact solver for rainbow matching and color deletion")

option(RAINBOW_PROGRAM "Build the rainbow program" ${PROJECT_IS_TOP_LEVEL})
option(RAINBOW_TESTS "Build the tests and the benchmark kernels" ${PROJECT_IS_TOP_LEVEL})
option(RAINBOW_STATIC_DEPENDENCIES "Prefer static libraries, since each shared one slows the start of a command" ${PROJECT_IS_TOP_LEVEL})
option(RAINBOW_WERROR "Treat warnings as errors" OFF)
set(RAINBOW_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize takes them")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)
if(RAINBOW_STATIC_DEPENDENCIES)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a .so)
endif()
include(cmake/dependencies.cmake)

# GCC takes a source that a unity build includes for a header, and warns of its types in anonymous namespaces.
if(CMAKE_UNITY_BUILD)
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endif()

add_subdirectory(engine)
add_subdirectory(generators)
if(RAINBOW_PROGRAM)
  add_subdirectory(bench)
  add_subdirectory(cli)
endif()
if(RAINBOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench/kernels)
endif()
