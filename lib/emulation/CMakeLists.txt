# Each layer is a library whose folder alone is on its users' include path, through a link in the
# build tree. So an include that climbs does not compile.
function(vtft_add_emulation_layer layer below)
  list(TRANSFORM ARGN PREPEND ${layer}/ OUTPUT_VARIABLE sources)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/${layer}_root)
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${layer} ${root}/${layer} SYMBOLIC)
  add_library(vtft_emulation_${layer} STATIC ${sources})
  target_include_directories(vtft_emulation_${layer} PUBLIC ${root})
  target_link_libraries(vtft_emulation_${layer} PUBLIC ${below})
endfunction()

# The pixel loops need the vectoriser.
if(NOT VTFT_SANITIZE)
  add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O3>)
endif()
# Fused multiplies would make the rails' last bits differ between processors.
add_compile_options(-ffp-contract=off)

vtft_add_emulation_layer(base "m;vtft_common" archive.c phrase.c)
vtft_add_emulation_layer(chips vtft_emulation_base block.c
  chipset.c dcs.c dcs_model.c dcs_port.c dcs_ram.c dcs_scan.c ili9341.c st7735s.c st7789v.c fields.c gate_serial.c grayscale.c
  hd66300t.c hd66330t.c hd66770.c hd66772.c hd66773r.c hd66774.c hd667p00.c layouts.c port.c power.c
  ram.c ram_burst.c ramps.c registers.c scan.c)
vtft_add_emulation_layer(rules vtft_emulation_chips access.c blank.c byte_pairs.c
  dcs_blank.c dcs_bursts.c dcs_fit.c dcs_picture.c dcs_watch.c findings.c flow_mistakes.c
  flows.c periods.c picture.c pixels.c video.c voltages.c)
vtft_add_emulation_layer(render vtft_emulation_rules dcs_views.c dot_views.c glass.c ram_views.c)
vtft_add_emulation_layer(boards vtft_emulation_render board.c build.c
  catalog.c dcs_board.c dcs_events.c dcs_readings.c dcs_wires.c options.c ram_board.c
  ram_events.c ram_readings.c ram_suspects.c ram_wires.c ram_words.c suspects.c tv_board.c
  tv_video.c vga_board.c video_board.c)
# The boards are what stands behind display.h.
target_include_directories(vtft_emulation_boards PRIVATE .)

add_library(vtft_emulation STATIC bus.c cut.c display.c remarks.c)
target_include_directories(vtft_emulation PUBLIC .)
target_link_libraries(vtft_emulation PRIVATE vtft_emulation_boards PUBLIC m vtft_common)
