# The bridge reaches into simavr's core and corrects its tables, so it is tied to one release. Later
# ones wrap a wild access instead of reporting it, and 1.8 zeroes the cycle count at a reset.
if(NOT SIMAVR_simavr_VERSION MATCHES "^v?1\\.6($|[^0-9])")
  message(WARNING "vtft-avr is left out: it needs simavr 1.6, not ${SIMAVR_simavr_VERSION}")
  return()
endif()

# The part and its wires are a library, so that a fuzzer can link them.
file(GLOB sources CONFIGURE_DEPENDS */*.c)
add_library(vtft_avr STATIC ${sources})
target_include_directories(vtft_avr PUBLIC firmware mcu wires)
target_link_libraries(vtft_avr PUBLIC vtft_support PkgConfig::SIMAVR)

# A program of its own, because simavr is under the GPL.
add_executable(vtft-avr console.c main.c settings.c)
target_link_libraries(vtft-avr PRIVATE vtft_avr)

install(TARGETS vtft-avr)
vtft_add_manual(vtft-avr 1)
