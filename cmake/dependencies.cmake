# The libraries that the engine links. The installed package reads this file too.
if(TARGET rainbow_clp)
  return()
endif()
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(CLP REQUIRED clp)
find_package(BZip2 REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)

# The shared Clp loads the system's LAPACK, which is often OpenBLAS, and that starts a thread pool before main().
# Clp needs only two small LAPACK routines, so link it and the reference LAPACK statically where the archives exist.
add_library(rainbow_clp INTERFACE IMPORTED)
target_include_directories(rainbow_clp INTERFACE ${CLP_INCLUDE_DIRS})
find_library(RAINBOW_CLP_ARCHIVE libClp.a HINTS ${CLP_LIBRARY_DIRS})
find_library(RAINBOW_COINUTILS_ARCHIVE libCoinUtils.a HINTS ${CLP_LIBRARY_DIRS})
find_library(RAINBOW_LAPACK_ARCHIVE liblapack.a PATH_SUFFIXES lapack)
find_library(RAINBOW_BLAS_ARCHIVE libblas.a PATH_SUFFIXES blas)
find_library(RAINBOW_FORTRAN_ARCHIVE libgfortran.a HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
find_library(RAINBOW_QUADMATH_ARCHIVE libquadmath.a HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
if(RAINBOW_CLP_ARCHIVE AND RAINBOW_COINUTILS_ARCHIVE AND RAINBOW_LAPACK_ARCHIVE AND RAINBOW_BLAS_ARCHIVE
   AND RAINBOW_FORTRAN_ARCHIVE AND RAINBOW_QUADMATH_ARCHIVE)
  target_link_libraries(rainbow_clp INTERFACE ${RAINBOW_CLP_ARCHIVE} ${RAINBOW_COINUTILS_ARCHIVE}
    ${RAINBOW_LAPACK_ARCHIVE} ${RAINBOW_BLAS_ARCHIVE} ${RAINBOW_FORTRAN_ARCHIVE} ${RAINBOW_QUADMATH_ARCHIVE}
    BZip2::BZip2 ZLIB::ZLIB)
else()
  target_link_libraries(rainbow_clp INTERFACE ${CLP_LINK_LIBRARIES})
endif()
