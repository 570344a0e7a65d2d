find_program(PROTOC_C protoc-c REQUIRED)

# Compiles NAME.proto into an object library. Generated code is not held to the project's warnings.
function(vtft_add_schema target name)
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/${name}.pb-c)
  add_custom_command(
    OUTPUT ${generated}.c ${generated}.h
    COMMAND ${PROTOC_C} --c_out=${CMAKE_CURRENT_BINARY_DIR} ${name}.proto
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${name}.proto)
  add_library(${target} OBJECT ${generated}.c ${ARGN})
  set_source_files_properties(${generated}.c PROPERTIES COMPILE_OPTIONS -w)
  target_include_directories(${target} PUBLIC .)
  target_include_directories(${target} SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${target} PUBLIC PkgConfig::PROTOBUF_C)
endfunction()

vtft_add_schema(vtft_proto vtft address.c)
if(VTFT_PROGRAMS)
  vtft_add_schema(vtft_state_proto state)
endif()

install(FILES vtft.proto state.proto DESTINATION ${CMAKE_INSTALL_DATADIR}/vtft)
