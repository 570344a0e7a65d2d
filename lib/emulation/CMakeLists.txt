file(GLOB sources CONFIGURE_DEPENDS *.c base/*.c boards/*.c chips/*.c render/*.c rules/*.c)
add_library(vtft_emulation STATIC ${sources})
target_include_directories(vtft_emulation PUBLIC .)
target_link_libraries(vtft_emulation PUBLIC m)

# The pixel loops need the vectoriser.
if(NOT VTFT_SANITIZE)
  target_compile_options(vtft_emulation PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
endif()
# Fused multiplies would make the rails' last bits differ between processors.
target_compile_options(vtft_emulation PRIVATE -ffp-contract=off)
