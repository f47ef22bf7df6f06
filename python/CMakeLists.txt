# The package rainbow_matching. pip installs it through scikit-build-core; any other build lays it out for the tests in
# python/ of the build directory.
if(NOT RAINBOW_PROGRAM)
  message(FATAL_ERROR "RAINBOW_PYTHON needs RAINBOW_PROGRAM, since the package holds the program")
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
block()
  set(CMAKE_UNITY_BUILD OFF)  # nanobind's own sources are not written for it
  set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)  # nor for our linter
  nanobind_add_module(rainbow_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN rainbow ${sources})
endblock()
rainbow_configure(rainbow_python PUBLIC_API_ONLY)
rainbow_optimize_lightly(rainbow_python -O2)
target_compile_definitions(rainbow_python PRIVATE RAINBOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(rainbow_python PRIVATE rainbow::generators)
# Other modules in the process, such as those of OR-Tools, have solvers of their own under the same names.
target_link_options(rainbow_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
set(package ${CMAKE_CURRENT_BINARY_DIR}/rainbow_matching)
set_target_properties(rainbow_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
  UNITY_BUILD "${CMAKE_UNITY_BUILD}" EXPORT_COMPILE_COMMANDS "${CMAKE_EXPORT_COMPILE_COMMANDS}")
add_dependencies(rainbow_python rainbow)

# Clp's archive cannot go into a module, and OR-Tools ships another Clp under the name of the shared one. Whichever was
# loaded first would serve both, so the module gets a copy with a name of its own.
cmake_path(GET Python_EXECUTABLE PARENT_PATH python_programs)
find_program(PATCHELF patchelf HINTS ${python_programs} REQUIRED)
find_library(CLP_SHARED_LIBRARY libClp.so HINTS ${CLP_LIBRARY_DIRS} REQUIRED)
execute_process(COMMAND ${PATCHELF} --print-soname ${CLP_SHARED_LIBRARY}
                OUTPUT_VARIABLE clp_name OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
set(own_clp librainbow-clp.so)
set_target_properties(rainbow_python PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH $ORIGIN)
add_custom_command(TARGET rainbow_python POST_BUILD VERBATIM
  COMMAND ${PATCHELF} --set-soname ${own_clp} --output ${package}/${own_clp} ${CLP_SHARED_LIBRARY}
  COMMAND ${PATCHELF} --replace-needed ${clp_name} ${own_clp} $<TARGET_FILE:rainbow_python>)

if(SKBUILD)
  # A wheel may hold CSDP beside the program, which loads it on demand.
  set_target_properties(rainbow PROPERTIES INSTALL_RPATH $ORIGIN)
  target_link_options(rainbow PRIVATE -s)
  install(TARGETS rainbow_python LIBRARY DESTINATION rainbow_matching)
  install(FILES ${package}/${own_clp} DESTINATION rainbow_matching)
  install(TARGETS rainbow RUNTIME DESTINATION rainbow_matching/bin)
  rainbow_install_notices(${SKBUILD_METADATA_DIR}/licenses)
else()
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/rainbow_matching rainbow_matching/*.py*)
  file(MAKE_DIRECTORY ${package}/bin)
  foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/rainbow_matching/${module} ${package}/${module} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/rainbow ${package}/bin/rainbow SYMBOLIC)
endif()
