# Programs that only tests run stay out of bin/.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

# A cmocka program, built from NAME.c and linked with the libraries that follow.
function(vtft_add_unit_test name)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE PkgConfig::CMOCKA ${ARGN})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 1200) # qemu is slow
endfunction()

# A fuzz target, built from NAME.c, whose seeds are in the folder corpus/NAME beside it. Without
# VTFT_FUZZ it is only compiled, so that the compiler's warnings and the linter still see it.
function(vtft_add_fuzzer name)
  if(NOT VTFT_FUZZ)
    add_library(${name} OBJECT ${name}.c)
    target_link_libraries(${name} PRIVATE ${ARGN})
    return()
  endif()
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
  set(found ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
  file(MAKE_DIRECTORY ${found})
  add_test(NAME ${name} COMMAND ${name} -seed=1 -max_total_time=3 -timeout=20
    ${found} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
  set_tests_properties(${name} PROPERTIES LABELS fuzz TIMEOUT 120)
endfunction()
add_custom_target(fuzzers)

add_subdirectory(traffic)
if(CMOCKA_FOUND)
  add_subdirectory(unit/emulation)
  add_subdirectory(unit/image)
  add_subdirectory(unit/daemon)
  add_subdirectory(unit/cli)
  add_subdirectory(unit/import)
endif()
add_subdirectory(fuzz/emulation)
add_subdirectory(fuzz/daemon)
add_subdirectory(fuzz/cli)
add_subdirectory(fuzz/import)
add_subdirectory(e2e/cli)
add_subdirectory(e2e/daemon)
add_subdirectory(e2e/libvtft)
add_subdirectory(e2e/expect)
add_subdirectory(e2e/firmware)
add_subdirectory(e2e/linux)
add_subdirectory(bench)

# Debian's python3-* modules are seen by its own interpreter only.
find_program(PYTHON python3 HINTS /usr/bin)
if(PYTHON)
  add_test(NAME end_to_end COMMAND ${PYTHON} -m pytest -n auto WORKING_DIRECTORY
    ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(end_to_end PROPERTIES LABELS e2e TIMEOUT 1800
    ENVIRONMENT VTFT_BUILD=${PROJECT_BINARY_DIR})
endif()
