# In a unity build, the sources of a folder are compiled together. So a new file changes no unit but its own folder's.
function(rainbow_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REPLACE "/" ";" names ${folder})
    list(SUBLIST names 0 ${RAINBOW_UNITY_DEPTH} names)
    list(JOIN names _ group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# The flags that every target of this project gets, and that no consumer inherits.
# Only those that are not marked PUBLIC_API_ONLY see the engine's private headers.
function(rainbow_configure target)
  rainbow_group_by_folder(${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  if(NOT "PUBLIC_API_ONLY" IN_LIST ARGN)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/engine)
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${RAINBOW_WERROR}>:-Werror>)
  # GCC 12 reports overlaps and overflows that cannot happen inside std::string.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow -Wno-array-bounds>)
  # POPCNT is the only instruction assumed beyond plain x86-64. Vector code is chosen at run time.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -mpopcnt)
  endif()
  if(RAINBOW_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${RAINBOW_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=${RAINBOW_SANITIZE})
  endif()
endfunction()

# For a static library that may become part of a shared one, such as the Python module. Its calls stay direct.
function(rainbow_make_embeddable target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()

# For code that is on no solver's path. Optimizing is most of the time that a build takes, above all with sanitizers.
function(rainbow_optimize_lightly target)
  if(RAINBOW_SANITIZE)
    target_compile_options(${target} PRIVATE -O0)
  elseif(ARGN)
    target_compile_options(${target} PRIVATE ${ARGN})
  endif()
endfunction()
