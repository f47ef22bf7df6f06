# Each shared library slows the start of a command, so an archive is preferred, but only where a trial link shows that it
# works. One may need libraries that it cannot name, and which those are differs from system to system.
include(CheckCXXSourceCompiles)

# Sets `result` to the paths of the ARCHIVES followed by the libraries to link WITH, if a program that calls the C function
# `symbol` links so. Otherwise it is empty. OPTIONAL archives are added where they exist.
function(rainbow_try_static result symbol)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "ARCHIVES;OPTIONAL;WITH;HINTS")
  set(${result} "" PARENT_SCOPE)
  set(CMAKE_REQUIRED_LIBRARIES "")
  foreach(name IN LISTS arg_ARCHIVES arg_OPTIONAL)
    # Debian keeps the reference BLAS and LAPACK in folders of their own; the plain names may be OpenBLAS.
    find_library(RAINBOW_ARCHIVE_${name} lib${name}.a HINTS ${arg_HINTS} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES}
                 PATH_SUFFIXES ${name})
    mark_as_advanced(RAINBOW_ARCHIVE_${name})
    if(RAINBOW_ARCHIVE_${name})
      list(APPEND CMAKE_REQUIRED_LIBRARIES ${RAINBOW_ARCHIVE_${name}})
    elseif(name IN_LIST arg_ARCHIVES)
      return()
    endif()
  endforeach()
  list(APPEND CMAKE_REQUIRED_LIBRARIES ${arg_WITH})
  list(GET arg_ARCHIVES 0 name)
  check_cxx_source_compiles("extern \"C\" void ${symbol}(); int main() { ${symbol}(); }" RAINBOW_STATIC_${name}_LINKS)
  if(RAINBOW_STATIC_${name}_LINKS)
    set(${result} ${CMAKE_REQUIRED_LIBRARIES} PARENT_SCOPE)
  endif()
endfunction()

# Points an imported target at the archive lib<name>.a, if that is wanted and links.
function(rainbow_prefer_static target name symbol)
  if(NOT RAINBOW_STATIC_DEPENDENCIES)
    return()
  endif()
  rainbow_try_static(archive ${symbol} ARCHIVES ${name})
  get_target_property(type ${target} TYPE)
  if(archive AND type STREQUAL "INTERFACE_LIBRARY")
    set_target_properties(${target} PROPERTIES INTERFACE_LINK_LIBRARIES ${archive})
  elseif(archive AND type STREQUAL "UNKNOWN_LIBRARY")
    set_target_properties(${target} PROPERTIES IMPORTED_LOCATION ${archive} IMPORTED_LOCATION_RELEASE ${archive})
  endif()
endfunction()
