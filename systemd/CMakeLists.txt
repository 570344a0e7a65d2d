# Without libsystemd the daemon can neither take the socket nor say that it is ready.
if(NOT SYSTEMD_FOUND)
  return()
endif()

install(FILES vtftd.service vtftd.socket DESTINATION lib/systemd/system)
install(FILES vtft.sysusers DESTINATION lib/sysusers.d RENAME vtft.conf)
install(FILES vtftd.default DESTINATION ${CMAKE_INSTALL_DATADIR}/vtft)

# The unit must name the program where it ends up, and `cmake --install --prefix` and CPack only
# say where that is at install time.
install(CODE "
  get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}/\" ABSOLUTE)
  cmake_path(APPEND prefix \"${CMAKE_INSTALL_BINDIR}\" vtftd OUTPUT_VARIABLE program)
  file(READ \"${CMAKE_CURRENT_SOURCE_DIR}/vtftd.service\" unit)
  string(REPLACE /usr/bin/vtftd \"\${program}\" unit \"\${unit}\")
  file(WRITE \"\$ENV{DESTDIR}\${prefix}/lib/systemd/system/vtftd.service\" \"\${unit}\")")
