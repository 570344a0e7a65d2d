set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/policy.cmake)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "virtual TFT display for testing firmware without hardware")
set(CPACK_PACKAGE_DESCRIPTION "\
vtftd emulates five Hitachi LCD chips and reports the mistakes of the firmware
that drives them. This package has the daemon with its systemd units, the
commands, and the C libraries with their headers.")
set(CPACK_PACKAGE_CONTACT vtft CACHE STRING "The Maintainer field of the .deb")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# This cannot see that libvtft loads OpenSSL, but it finds it in vtftd.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Nor can it see that vtft import loads libzip.
if(ZIP_FOUND)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libzip5 | libzip4t64 | libzip4")
endif()
# Only for linking the static libraries.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libprotobuf-c-dev, libpng-dev, libdeflate-dev")

set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm postrm triggers)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_LIST_DIR}/)

include(CPack)
