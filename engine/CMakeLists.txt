# It is loaded on demand, in a child process, so only its header is needed to build.
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(CSDP REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(rainbow_engine STATIC ${sources})
add_library(rainbow::engine ALIAS rainbow_engine)
rainbow_configure(rainbow_engine)
rainbow_make_embeddable(rainbow_engine)
target_include_directories(rainbow_engine PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(rainbow_engine PRIVATE TBB::tbb rainbow_fmt rainbow_xxhash rainbow_clp rainbow_cadical
  rainbow_utf8proc rainbow_z rainbow_expat PkgConfig::GMP Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(rainbow_engine SYSTEM PRIVATE ${CSDP_INCLUDE_DIR})

# oneTBB's flow graph downcasts a task after destroying it, to free its memory, which the vptr check reports.
if(RAINBOW_SANITIZE MATCHES undefined)
  set_source_files_properties(structure/tree_schedule.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -fno-sanitize=vptr)
endif()
