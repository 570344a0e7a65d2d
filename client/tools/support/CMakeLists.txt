add_library(vtft_support STATIC
  array.c base64.c child.c connection.c encoding.c flags.c json.c message.c places.c progress.c
  quantity.c spelling.c text_reader.c user_file.c)
target_include_directories(vtft_support PUBLIC .)
target_link_libraries(vtft_support PUBLIC vtft_common vtft_static PkgConfig::CJSON m)
