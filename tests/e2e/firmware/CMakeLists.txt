if(SIMAVR_FOUND)
  add_executable(record_vcd record_vcd.c)
  target_link_libraries(record_vcd PRIVATE PkgConfig::SIMAVR)
endif()
