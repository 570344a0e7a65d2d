# Installs the libraries, with what pkg-config and CMake need to find them, and describes the .deb.
include(CMakePackageConfigHelpers)

set(pkgconfig_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/vtft)

# The .pc files name folders from their own, so that an installation works wherever it is put.
file(RELATIVE_PATH pc_includedir
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})

# The arguments after `requires` are the flags that the static library needs.
function(install_library library description requires)
  install(TARGETS ${library} ${library}_static EXPORT vtft)
  install(FILES ../include/${library}.h TYPE INCLUDE)
  string(REPLACE _ - module ${library})
  # The linker finds the system's folders by itself, and they name one architecture.
  list(TRANSFORM CMAKE_C_IMPLICIT_LINK_DIRECTORIES PREPEND -L OUTPUT_VARIABLE system_folders)
  set(flags ${ARGN})
  list(REMOVE_ITEM flags ${system_folders})
  list(JOIN flags " " private_flags)
  configure_file(library.pc.in ${module}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${module}.pc DESTINATION ${pkgconfig_folder})
endfunction()

list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE dl_flags)
install_library(vtft "Client of vtftd, the virtual TFT display" "" ${PROTOBUF_C_LDFLAGS} ${dl_flags})
if(TARGET vtft_expect)
  # A program's own run path does not help a library to find libvtft.
  set_target_properties(vtft_expect PROPERTIES INSTALL_RPATH $ORIGIN)
  install_library(vtft_expect "Golden pictures for tests that use libvtft" vtft
    ${PNG_STATIC_LDFLAGS} ${DEFLATE_LDFLAGS})
endif()

install(EXPORT vtft NAMESPACE vtft:: FILE vtft-config.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(vtft-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vtft-config-version.cmake DESTINATION ${cmake_folder})

# A project that fetches vtft keeps CPack for itself.
if(PROJECT_IS_TOP_LEVEL AND VTFT_PROGRAMS)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC OPTIONAL)
  install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC OPTIONAL)
  include(debian/package.cmake)
endif()
