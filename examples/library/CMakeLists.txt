cmake_minimum_required(VERSION 3.25)
project(schedule LANGUAGES CXX)

set(RAINBOW_REPOSITORY "" CACHE STRING "A git URL to build rainbow from, in place of an installed one")
if(RAINBOW_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(rainbow GIT_REPOSITORY ${RAINBOW_REPOSITORY} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(rainbow)
else()
  find_package(rainbow 0.1 REQUIRED)
endif()

add_executable(schedule schedule.cpp)
target_link_libraries(schedule PRIVATE rainbow::engine)
