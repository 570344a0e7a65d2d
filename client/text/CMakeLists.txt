add_library(vtft_text STATIC text.c encoding.c)
target_include_directories(vtft_text PUBLIC .)
