find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(rainbow_kernels ${sources})
rainbow_configure(rainbow_kernels)
set_target_properties(rainbow_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(rainbow_kernels PRIVATE rainbow_test_support benchmark::benchmark_main)
