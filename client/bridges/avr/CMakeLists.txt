# The bridge reaches into simavr's core and corrects its tables, so it is tied to one release. Later
# ones wrap a wild access instead of reporting it, and 1.8 zeroes the cycle count at a reset.
if(NOT SIMAVR_simavr_VERSION MATCHES "^v?1\\.6($|[^0-9])")
  message(WARNING "vtft-avr is left out: it needs simavr 1.6, not ${SIMAVR_simavr_VERSION}")
  return()
endif()

# A program of its own, because simavr is under the GPL.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(vtft-avr ${sources})
target_include_directories(vtft-avr PRIVATE firmware mcu wires)
target_link_libraries(vtft-avr PRIVATE vtft_support PkgConfig::SIMAVR)

install(TARGETS vtft-avr)
vtft_add_manual(vtft-avr 1)
