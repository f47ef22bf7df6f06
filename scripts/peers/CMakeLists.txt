# Built only by scripts/peers/run.
add_executable(backtracker EXCLUDE_FROM_ALL backtracker.cpp)
set_target_properties(backtracker PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# LEMON's headers do not compile as C++20.
find_library(LEMON_LIBRARY lemon)
if(LEMON_LIBRARY)
  add_executable(lemon_peer EXCLUDE_FROM_ALL lemon.cpp)
  add_executable(lemon_network EXCLUDE_FROM_ALL lemon_network.cpp)
  foreach(peer lemon_peer lemon_network)
    set_target_properties(${peer} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    target_link_libraries(${peer} PRIVATE ${LEMON_LIBRARY})
  endforeach()
endif()
