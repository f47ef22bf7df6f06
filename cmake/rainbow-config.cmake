# Defines rainbow::engine and rainbow::generators.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/rainbow-targets.cmake)
