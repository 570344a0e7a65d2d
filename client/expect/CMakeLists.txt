get_target_property(image_sources vtft_image SOURCES)
list(TRANSFORM image_sources PREPEND lib/image/)
set(sources expect.c explanation.c trial.c verdict.c)
list(TRANSFORM sources PREPEND client/expect/)

add_library(vtft_expect_objects OBJECT)
vtft_build_in(vtft_expect_objects vtft_expect_private_
  ${sources} ${image_sources} lib/common/bytes.c lib/common/file.c)
target_include_directories(vtft_expect_objects PRIVATE ../include)
target_link_libraries(vtft_expect_objects PRIVATE PkgConfig::PNG PkgConfig::DEFLATE)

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
