# A layer is a folder. It sees the headers of what it links, and no others.
function(vtft_add_import_layer folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/(archive|session|session_absent)\\.c$")
  add_library(vtft_import_${folder} STATIC ${sources})
  target_include_directories(vtft_import_${folder} PUBLIC ${folder})
  target_link_libraries(vtft_import_${folder} PUBLIC ${ARGN})
endfunction()

vtft_add_import_layer(buses vtft_support)
vtft_add_import_layer(wiring vtft_import_buses m)
vtft_add_import_layer(formats vtft_import_wiring)

# Only its header is needed: the library is loaded when an archive is opened.
if(ZIP_FOUND)
  target_sources(vtft_import_formats PRIVATE formats/archive.c formats/session.c)
  target_include_directories(vtft_import_formats SYSTEM PRIVATE ${ZIP_INCLUDE_DIRS})
  target_link_libraries(vtft_import_formats PRIVATE ${CMAKE_DL_LIBS})
  # Only compiled, so that the compiler's warnings and the linter see it too.
  add_library(vtft_import_without_zip OBJECT formats/session_absent.c)
  target_link_libraries(vtft_import_without_zip PRIVATE vtft_import_formats)
else()
  target_sources(vtft_import_formats PRIVATE formats/session_absent.c)
endif()

add_library(vtft_import STATIC convert.c import.c)
target_link_libraries(vtft_import PUBLIC vtft_import_formats)
target_include_directories(vtft_import INTERFACE .)
