# A layer is a folder. It sees the headers of what it links, and no others.
function(vtft_add_import_layer folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_library(vtft_import_${folder} STATIC ${sources})
  target_include_directories(vtft_import_${folder} PUBLIC ${folder})
  target_link_libraries(vtft_import_${folder} PUBLIC ${ARGN})
endfunction()

vtft_add_import_layer(buses vtft_support)
vtft_add_import_layer(wiring vtft_import_buses)
vtft_add_import_layer(formats vtft_import_wiring)

add_library(vtft_import STATIC convert.c import.c)
target_link_libraries(vtft_import PUBLIC vtft_import_formats)
target_include_directories(vtft_import INTERFACE .)
