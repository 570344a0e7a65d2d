# Without libsystemd the daemon can neither take the socket nor say that it is ready.
if(NOT SYSTEMD_FOUND)
  return()
endif()

# The unit must name the program where it ends up, and `cmake --install --prefix` and CPack only
# say where that is at install time.
set(staged_unit ${CMAKE_CURRENT_BINARY_DIR}/vtftd.service)
install(CODE "
  cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${CMAKE_INSTALL_BINDIR}\" vtftd OUTPUT_VARIABLE program)
  file(READ \"${CMAKE_CURRENT_SOURCE_DIR}/vtftd.service\" unit)
  string(REPLACE /usr/bin/vtftd \"\${program}\" unit \"\${unit}\")
  file(WRITE \"${staged_unit}\" \"\${unit}\")")

install(FILES ${staged_unit} vtftd.socket DESTINATION lib/systemd/system)
install(FILES vtft.sysusers DESTINATION lib/sysusers.d RENAME vtft.conf)
install(FILES vtftd.default DESTINATION ${CMAKE_INSTALL_DATADIR}/vtft)
