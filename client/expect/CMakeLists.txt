get_target_property(image_sources vtft_image SOURCES)
list(TRANSFORM image_sources PREPEND ${PROJECT_SOURCE_DIR}/lib/image/)
add_library(vtft_expect_objects OBJECT expect.c files.c trial.c verdict.c ${image_sources})
target_include_directories(vtft_expect_objects PRIVATE ../include ${PROJECT_SOURCE_DIR}/lib/image)
target_link_libraries(vtft_expect_objects PRIVATE PkgConfig::PNG PkgConfig::DEFLATE)

# An archive cannot hide its internal names, and a user's firmware may well have an image_init().
foreach(name exhibit_keep_png file_is_same file_load file_store image_check_size image_compare
    image_decode_png image_draw_diff image_finish image_has_png_signature image_init image_png_size
    image_scale palette_index_image png_encode png_encoder_create png_encoder_destroy rows_put_indexed
    rows_put_rgb rows_scratch_size rows_size trial_begin trial_conclude trial_judge trial_say)
  target_compile_definitions(vtft_expect_objects PRIVATE ${name}=vtft_expect_private_${name})
endforeach()

add_library(vtft_expect SHARED $<TARGET_OBJECTS:vtft_expect_objects>)
add_library(vtft_expect_static STATIC $<TARGET_OBJECTS:vtft_expect_objects>)
set_target_properties(vtft_expect PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(vtft_expect_static PROPERTIES OUTPUT_NAME vtft_expect)

foreach(kind "" _static)
  add_library(vtft::vtft_expect${kind} ALIAS vtft_expect${kind})
  target_link_libraries(vtft_expect${kind} PUBLIC vtft${kind}
    PRIVATE ${PNG_LDFLAGS} ${DEFLATE_LDFLAGS})
endforeach()
