add_library(fuzz_board STATIC fuzz_board.c)
target_link_libraries(fuzz_board PUBLIC random_traffic)

foreach(board hd66773r hd667p00 hd66774 hd66330t hd66300t dcs)
  vtft_add_fuzzer(fuzz_${board} fuzz_board)
endforeach()

# Tracing each comparison in the pixel loops would take over half of a fuzzer's time.
if(VTFT_FUZZ)
  get_directory_property(emulation DIRECTORY ${PROJECT_SOURCE_DIR}/lib/emulation BUILDSYSTEM_TARGETS)
  set_property(TARGET ${emulation} random_traffic
    APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()
