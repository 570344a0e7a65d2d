add_executable(libvtft-remote remote.c)
target_link_libraries(libvtft-remote PRIVATE vtft_static)
target_link_options(libvtft-remote PRIVATE LINKER:--wrap=connect)

if(CMOCKA_FOUND)
  foreach(name api commands)
    add_executable(libvtft-${name} ${name}.c)
    target_link_libraries(libvtft-${name} PRIVATE vtft PkgConfig::CMOCKA)
  endforeach()
endif()

add_executable(libvtft-faults faults.c)
target_link_libraries(libvtft-faults PRIVATE vtft_static)
target_link_options(libvtft-faults PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup)

# Only compiled here, so that the compiler's warnings and the linter see it.
add_library(libvtft-outside OBJECT outside.c)
target_link_libraries(libvtft-outside PRIVATE vtft)
