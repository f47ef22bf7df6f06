# What `cmake --install` puts where, and the two Debian packages that CPack makes of it.
include(CMakePackageConfigHelpers)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/rainbow)
set_target_properties(rainbow_engine PROPERTIES EXPORT_NAME engine)
set_target_properties(rainbow_generators PROPERTIES EXPORT_NAME generators)
install(TARGETS rainbow_engine rainbow_generators EXPORT rainbow-targets
        ARCHIVE COMPONENT dev INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/rainbow TYPE INCLUDE COMPONENT dev)
install(EXPORT rainbow-targets NAMESPACE rainbow:: DESTINATION ${package_directory} COMPONENT dev)
# Every release keeps what earlier ones offered, so any newer version will do.
write_basic_package_version_file(rainbow-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/rainbow-config.cmake cmake/dependencies.cmake cmake/static_libraries.cmake
              cmake/FindCaDiCaL.cmake ${PROJECT_BINARY_DIR}/rainbow-config-version.cmake
        DESTINATION ${package_directory} COMPONENT dev)
rainbow_install_notices(${CMAKE_INSTALL_DATAROOTDIR}/doc/librainbow-dev COMPONENT dev)

if(RAINBOW_PROGRAM)
  install(TARGETS rainbow COMPONENT program)
  install(FILES docs/rainbow.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
  install(FILES cli/completion.bash RENAME rainbow
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT program)
  install(FILES README.md TYPE DOC COMPONENT program)
  rainbow_install_notices(${CMAKE_INSTALL_DOCDIR} COMPONENT program)
  install(DIRECTORY docs examples TYPE DOC COMPONENT program PATTERN rainbow.1 EXCLUDE)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rainbow authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME rainbow)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
# The program loads this on demand, so dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS libsdp0)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS libopenblas0-pthread)
set(CPACK_DEBIAN_DEV_PACKAGE_NAME librainbow-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
string(JOIN ", " CPACK_DEBIAN_DEV_PACKAGE_DEPENDS pkg-config libtbb-dev libfmt-dev libxxhash-dev coinor-libclp-dev
       liblapack-dev libblas-dev libbz2-dev zlib1g-dev libexpat1-dev libutf8proc-dev libcadical-dev libgmp-dev libsdp0)
include(CPack)
