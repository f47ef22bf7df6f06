cmake_minimum_required(VERSION 3.25)
project(rainbow VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact solver for rainbow matching and color deletion")

option(RAINBOW_PROGRAM "Build the rainbow program" ${PROJECT_IS_TOP_LEVEL})
option(RAINBOW_TESTS "Build the tests and the benchmark kernels" ${PROJECT_IS_TOP_LEVEL})
option(RAINBOW_WERROR "Treat warnings as errors" OFF)
set(RAINBOW_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize takes them")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(engine)
if(RAINBOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
