# Compiles a text file into a target, as `const char SYMBOL[]`.
function(vtft_embed_text target symbol file)
  file(READ ${file} hex HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," characters ${hex})
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
  file(CONFIGURE OUTPUT ${generated} CONTENT "const char ${symbol}[] = {${characters} 0};\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  target_sources(${target} PRIVATE ${generated})
endfunction()

add_library(vtft_report STATIC chart.c chart_gamma.c chart_rails.c film.c html.c markup.c
  pictures.c report.c sections.c sections_power.c sources.c timeline.c trace.c)
vtft_embed_text(vtft_report page_style style.css)
target_include_directories(vtft_report PUBLIC .)
target_link_libraries(vtft_report PUBLIC vtft_support PRIVATE vtft_image m)
