add_library(vtft_image STATIC compare.c decode.c encode.c image.c palette.c)
target_include_directories(vtft_image PUBLIC .)
target_link_libraries(vtft_image PRIVATE PkgConfig::PNG PkgConfig::DEFLATE)
