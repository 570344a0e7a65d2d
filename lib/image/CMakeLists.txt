add_library(vtft_image STATIC animation.c causes.c compare.c decode.c distortion.c encode.c image.c landmarks.c
  palette.c rows.c)
target_include_directories(vtft_image PUBLIC .)
target_link_libraries(vtft_image PUBLIC vtft_common PRIVATE PkgConfig::PNG PkgConfig::DEFLATE)
# At -O2, GCC vectorises only loops whose length it knows.
target_compile_options(vtft_image PRIVATE -ftree-vectorize)
