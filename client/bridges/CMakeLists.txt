if(SIMAVR_FOUND)
  add_subdirectory(avr)
endif()
