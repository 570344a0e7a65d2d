if(SIMAVR_FOUND)
  add_subdirectory(avr)
endif()
add_subdirectory(linux)
