add_library(vtft_common STATIC arena.c bytes.c file.c spec.c utf8.c)
target_include_directories(vtft_common PUBLIC .)
