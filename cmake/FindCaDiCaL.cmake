# CaDiCaL ships neither a CMake package nor a pkg-config file.
find_path(CADICAL_INCLUDE_DIR ccadical.h PATH_SUFFIXES cadical)
find_library(CADICAL_LIBRARY cadical)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(CaDiCaL REQUIRED_VARS CADICAL_LIBRARY CADICAL_INCLUDE_DIR)
