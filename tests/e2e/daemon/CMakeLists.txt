add_executable(vtftd-faults faults.c ${PROJECT_SOURCE_DIR}/daemon/main.c)
target_link_libraries(vtftd-faults PRIVATE vtft_daemon)
target_link_options(vtftd-faults PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray,--wrap=strdup)

find_program(PROTOC protoc)
if(PROTOC)
  set(folder ${PROJECT_BINARY_DIR}/tests/python)
  set(modules ${folder}/vtft_pb2.py ${folder}/state_pb2.py)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(OUTPUT ${modules}
    COMMAND ${PROTOC} --python_out=${folder} vtft.proto state.proto
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/proto
    DEPENDS ${PROJECT_SOURCE_DIR}/proto/vtft.proto ${PROJECT_SOURCE_DIR}/proto/state.proto)
  add_custom_target(python_schemas ALL DEPENDS ${modules})
endif()
