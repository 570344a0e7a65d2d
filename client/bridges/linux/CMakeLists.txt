# The program finds its library and its Python module from its own folder, so that an installation
# works wherever it is put.
set(built_folder ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/vtft)
set(install_folder ${CMAKE_INSTALL_LIBDIR}/vtft)
file(RELATIVE_PATH built_from_bin ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${built_folder})
file(RELATIVE_PATH installed_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/vtft)

add_executable(vtft-linux
  activity.c hardware.c main.c page.c program.c server.c sleepers.c unseen.c
  devices/files.c devices/gpio_v1.c devices/gpio_v2.c devices/gpiochip.c devices/handles.c
  devices/lines.c devices/machine.c devices/pins.c devices/review.c devices/spi_words.c
  devices/spidev.c devices/sysfs.c devices/tree.c devices/wires.c devices/wiring.c)
target_include_directories(vtft-linux PRIVATE .)
target_compile_definitions(vtft-linux PRIVATE
  BUILT_FOLDER="${built_from_bin}" INSTALLED_FOLDER="${installed_from_bin}")
target_link_libraries(vtft-linux PRIVATE vtft_support vtft_raw)

add_library(vtft_preload MODULE
  hardware.c page.c preload/bridge.c preload/clocks.c preload/deadlines.c preload/exec.c
  preload/io.c preload/lookup.c preload/open.c preload/redirect.c preload/replace.c preload/status.c)
set_target_properties(vtft_preload PROPERTIES
  PREFIX "" OUTPUT_NAME preload LIBRARY_OUTPUT_DIRECTORY ${built_folder})
target_include_directories(vtft_preload PRIVATE .)
# It defines the C library's symbols, so the headers must not rename or wrap them. It is loaded
# into programs that have no sanitizer's runtime.
target_compile_options(vtft_preload PRIVATE
  -U_FILE_OFFSET_BITS -U_TIME_BITS -U_FORTIFY_SOURCE -fno-sanitize=all -fno-lto)
target_link_options(vtft_preload PRIVATE -fno-sanitize=all)
target_link_libraries(vtft_preload PRIVATE ${CMAKE_DL_LIBS} -pthread)
add_dependencies(vtft-linux vtft_preload)

foreach(module __init__.py GPIO.py)
  configure_file(python/RPi/${module} ${built_folder}/python/RPi/${module} COPYONLY)
  install(FILES python/RPi/${module} DESTINATION ${install_folder}/python/RPi)
endforeach()
install(TARGETS vtft-linux)
install(TARGETS vtft_preload DESTINATION ${install_folder})
vtft_add_manual(vtft-linux 1)
