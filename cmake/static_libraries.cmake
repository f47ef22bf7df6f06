# Each shared library slows the start of a command, so an archive is preferred, but only where a trial link shows that it
# works. One may need libraries that it cannot name, and which those are differs from system to system.
include(CheckCXXSourceCompiles)

# Sets `result` to the paths of the ARCHIVES followed by the libraries to link WITH, if a program that calls the C function
# `symbol` links so. Otherwise it is empty. OPTIONAL archives are added where they exist. The program is
# DEFINING the C functions that the engine defines for them.
function(rainbow_try_static result symbol)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "ARCHIVES;OPTIONAL;DEFINING;WITH;HINTS")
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
  set(program "extern \"C\" void ${symbol}(); int main() { ${symbol}(); }")
  foreach(function IN LISTS arg_DEFINING)
    string(APPEND program " extern \"C\" void ${function}() {}")
  endforeach()
  check_cxx_source_compiles("${program}" RAINBOW_STATIC_${name}_LINKS)
  if(RAINBOW_STATIC_${name}_LINKS)
    set(${result} ${CMAKE_REQUIRED_LIBRARIES} PARENT_SCOPE)
  endif()
endfunction()

# Debian's archives are compiled for programs, and a shared library cannot take them in.
set(RAINBOW_LINKING_A_PROGRAM "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")

# Makes the target rainbow_<name>. It is the archive lib<name>.a for a program, if that is wanted and links, and otherwise
# the imported target `shared`.
function(rainbow_prefer_static shared name symbol)
  add_library(rainbow_${name} INTERFACE IMPORTED)
  if(RAINBOW_STATIC_DEPENDENCIES)
    rainbow_try_static(archive ${symbol} ARCHIVES ${name})
  endif()
  if(archive)
    foreach(property INTERFACE_INCLUDE_DIRECTORIES INTERFACE_COMPILE_OPTIONS)
      set_property(TARGET rainbow_${name} PROPERTY ${property} $<TARGET_PROPERTY:${shared},${property}>)
    endforeach()
    target_link_libraries(rainbow_${name} INTERFACE $<IF:${RAINBOW_LINKING_A_PROGRAM},${archive},${shared}>)
  else()
    target_link_libraries(rainbow_${name} INTERFACE ${shared})
  endif()
endfunction()
