# A program of its own, because simavr is under the GPL.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(vtft-avr ${sources})
target_include_directories(vtft-avr PRIVATE firmware mcu wires)
target_link_libraries(vtft-avr PRIVATE vtft_support PkgConfig::SIMAVR)

install(TARGETS vtft-avr)
vtft_add_manual(vtft-avr 1)
