set(portable_sources main.c paint.c font.c hd66773r.c)

add_executable(vtft-example ${portable_sources} hal_vtft.c)
target_link_libraries(vtft-example PRIVATE vtft_static)

add_executable(vtft-example-ili9341 ili9341/app.c ili9341/main_vtft.c ili9341/panel.c font.c)
target_link_libraries(vtft-example-ili9341 PRIVATE vtft_static)

# avr-gcc is of no use without avr-libc, which is packaged apart.
find_program(AVR_GCC avr-gcc)
find_program(AVR_OBJCOPY avr-objcopy)
if(NOT AVR_GCC OR NOT AVR_OBJCOPY)
  return()
endif()
execute_process(COMMAND ${AVR_GCC} -E -x c -mmcu=atmega328p -include avr/io.h /dev/null
  RESULT_VARIABLE avr_libc_missing OUTPUT_QUIET ERROR_QUIET)
if(avr_libc_missing)
  return()
endif()

set(image ${PROJECT_BINARY_DIR}/examples/vtft-example)
set(avr_sources ${portable_sources} avr-firmware/hal_avr.c)
add_custom_command(OUTPUT ${image}.elf ${image}.hex
  COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/examples
  COMMAND ${AVR_GCC} -std=c11 -mmcu=atmega328p -DF_CPU=16000000UL -O2 -Wall -Wextra
    $<$<BOOL:${VTFT_WERROR}>:-Werror> -I. ${avr_sources} -o ${image}.elf
  COMMAND ${AVR_OBJCOPY} -O ihex -j .text -j .data ${image}.elf ${image}.hex
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS ${avr_sources} hal.h hd66773r.h paint.h font.h
  COMMAND_EXPAND_LISTS)
add_custom_target(vtft-example-avr ALL DEPENDS ${image}.elf ${image}.hex)

find_program(ARDUINO_BUILDER arduino-builder)
find_path(ARDUINO_HARDWARE arduino/avr/boards.txt PATHS /usr/share/arduino/hardware)
if(NOT ARDUINO_BUILDER OR NOT ARDUINO_HARDWARE)
  return()
endif()

# Debian's core lacks DECIMAL_DIG, and its arduino-builder keeps the recipe for ctags apart.
set(sketch ${CMAKE_CURRENT_SOURCE_DIR}/arduino/stopwatch/stopwatch.ino)
set(sketch_image ${PROJECT_BINARY_DIR}/examples/stopwatch.ino.elf)
set(sketch_build ${CMAKE_CURRENT_BINARY_DIR}/stopwatch)
file(MAKE_DIRECTORY ${sketch_build} ${PROJECT_BINARY_DIR}/examples)
add_custom_command(OUTPUT ${sketch_image}
  COMMAND ${ARDUINO_BUILDER} -quiet -fqbn arduino:avr:uno -hardware ${ARDUINO_HARDWARE}
    -hardware /usr/share/arduino-builder -tools /usr/share/arduino-builder
    -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=9 -build-path ${sketch_build} ${sketch}
  COMMAND ${CMAKE_COMMAND} -E copy ${sketch_build}/stopwatch.ino.elf ${sketch_image}
  DEPENDS ${sketch})
add_custom_target(vtft-example-arduino ALL DEPENDS ${sketch_image})
