if(CMOCKA_FOUND)
  add_executable(kernel_probe kernel_probe.c)
  target_link_libraries(kernel_probe PRIVATE PkgConfig::CMOCKA)
endif()
