# The libraries that the engine links. The installed package reads this file too.
if(TARGET rainbow_clp)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/static_libraries.cmake)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(CLP REQUIRED clp)
find_package(BZip2 REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
# Under the LGPL, and so always linked as a shared library. Of its C++ interface only the header is used.
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(CaDiCaL REQUIRED)

rainbow_prefer_static(PkgConfig::XXHASH xxhash XXH3_64bits)
rainbow_prefer_static(PkgConfig::UTF8PROC utf8proc utf8proc_map)
rainbow_prefer_static(BZip2::BZip2 bz2 BZ2_bzReadOpen)
rainbow_prefer_static(ZLIB::ZLIB z inflate)
rainbow_prefer_static(EXPAT::EXPAT expat XML_ParserCreate)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  rainbow_prefer_static(OpenMP::OpenMP_CXX gomp GOMP_parallel)
else()
  add_library(rainbow_gomp INTERFACE IMPORTED)
  target_link_libraries(rainbow_gomp INTERFACE OpenMP::OpenMP_CXX)
endif()

# A system's compiled C++ libraries expect its own standard library. With another, fmt and toml++ are used as headers.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION cstddef RAINBOW_USES_LIBCXX)
add_library(rainbow_fmt INTERFACE IMPORTED)
target_link_libraries(rainbow_fmt INTERFACE $<IF:$<BOOL:${RAINBOW_USES_LIBCXX}>,fmt::fmt-header-only,fmt::fmt>)

# CaDiCaL comes as an archive, and is called through its C interface. It still needs the library that it was built with.
add_library(rainbow_cadical INTERFACE IMPORTED)
target_include_directories(rainbow_cadical INTERFACE ${CADICAL_INCLUDE_DIR})
target_link_libraries(rainbow_cadical INTERFACE ${CADICAL_LIBRARY})
if(RAINBOW_USES_LIBCXX)
  find_library(RAINBOW_GNU_CXX_LIBRARY libstdc++.so.6)
  # Both have functions of one name that throw and catch. Unless those of libc++ come first, exceptions get lost.
  target_link_libraries(rainbow_cadical INTERFACE c++ c++abi)
  target_link_libraries(rainbow_cadical INTERFACE $<$<BOOL:${RAINBOW_GNU_CXX_LIBRARY}>:${RAINBOW_GNU_CXX_LIBRARY}>)
endif()

# The shared Clp loads the system's LAPACK, which is often OpenBLAS, and that starts a thread pool before main().
# Clp needs only two small LAPACK routines, so link it and the reference LAPACK statically where that works.
# With the engine's own xerbla_ those need no libquadmath, which is under the LGPL and so is never linked statically.
add_library(rainbow_clp INTERFACE IMPORTED)
target_include_directories(rainbow_clp INTERFACE ${CLP_INCLUDE_DIRS})
rainbow_try_static(rainbow_clp_archives Clp_dual ARCHIVES Clp CoinUtils lapack blas OPTIONAL gfortran DEFINING xerbla_
                   WITH rainbow_bz2 rainbow_z HINTS ${CLP_LIBRARY_DIRS})
if(rainbow_clp_archives)
  target_link_libraries(rainbow_clp INTERFACE
    "$<${RAINBOW_LINKING_A_PROGRAM}:${rainbow_clp_archives}>" "$<$<NOT:${RAINBOW_LINKING_A_PROGRAM}>:${CLP_LINK_LIBRARIES}>")
else()
  target_link_libraries(rainbow_clp INTERFACE ${CLP_LINK_LIBRARIES})
endif()
