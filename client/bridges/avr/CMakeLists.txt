# A program of its own, because simavr is under the GPL.
add_executable(vtft-avr
  bus.c console.c cpu.c hex.c image.c link.c main.c memories.c part.c ports.c spi_unit.c wiring.c)
target_link_libraries(vtft-avr PRIVATE vtft_support PkgConfig::SIMAVR)

install(TARGETS vtft-avr)
vtft_add_manual(vtft-avr 1)
