add_library(vtft_text STATIC text.c encoding.c frequency.c)
target_include_directories(vtft_text PUBLIC .)
