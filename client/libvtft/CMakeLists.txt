add_library(vtft_objects OBJECT
  attachment.c backlog.c bus.c commands.c control.c convert.c deadline.c dial.c endings.c errors.c
  events.c exchange.c failure.c handle.c inbox.c link.c outbox.c queries.c remarks.c socket.c spi.c
  spool_file.c video.c writes.c)
target_include_directories(vtft_objects PUBLIC ../include raw)
target_link_libraries(vtft_objects PRIVATE vtft_proto)
vtft_build_in(vtft_objects vtft_private_ lib/common/arena.c)
if(OPENSSL_FOUND)
  target_sources(vtft_objects PRIVATE openssl.c tls.c)
  target_include_directories(vtft_objects SYSTEM PRIVATE ${OPENSSL_INCLUDE_DIRS})
else()
  target_sources(vtft_objects PRIVATE tls_absent.c)
endif()

set(objects $<TARGET_OBJECTS:vtft_objects> $<TARGET_OBJECTS:vtft_proto>)
add_library(vtft SHARED ${objects})
add_library(vtft_static STATIC ${objects})
set_target_properties(vtft PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(vtft_static PROPERTIES OUTPUT_NAME vtft)

foreach(library vtft vtft_static)
  add_library(vtft::${library} ALIAS ${library})
  # Plain flags, so that the installed CMake package needs no other.
  target_link_libraries(${library} PRIVATE ${PROTOBUF_C_LDFLAGS} ${CMAKE_DL_LIBS} -pthread)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/client/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

add_library(vtft_raw INTERFACE)
target_include_directories(vtft_raw INTERFACE raw)
target_link_libraries(vtft_raw INTERFACE vtft_static vtft_proto)
