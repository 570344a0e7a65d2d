# All but main(), so that the tests and fuzzers can link it.
add_library(vtft_daemon STATIC
  arena.c buffer.c channel.c connection.c counters.c encoder.c exposure.c failure.c feed.c folder.c
  handle_daemon.c handle_display.c handle_traffic.c handlers.c listener.c log.c messages.c
  options.c playback.c registry.c request.c scheduling.c server.c socket.c state_file.c station.c
  store.c subscription.c supervisor.c text.c token.c turn.c)
target_include_directories(vtft_daemon PUBLIC .)
target_link_libraries(vtft_daemon PUBLIC
  vtft_proto vtft_state_proto vtft_emulation vtft_image PkgConfig::UV PkgConfig::DEFLATE)

if(OPENSSL_FOUND)
  target_sources(vtft_daemon PRIVATE tls.c)
  target_link_libraries(vtft_daemon PRIVATE PkgConfig::OPENSSL)
  # Only compiled, so that the compiler's warnings and the linter see it too.
  add_library(vtft_daemon_without_tls OBJECT tls_absent.c)
else()
  target_sources(vtft_daemon PRIVATE tls_absent.c)
endif()
if(SYSTEMD_FOUND)
  target_compile_definitions(vtft_daemon PRIVATE HAVE_SYSTEMD)
  target_link_libraries(vtft_daemon PRIVATE PkgConfig::SYSTEMD)
endif()

add_executable(vtftd main.c)
target_link_libraries(vtftd PRIVATE vtft_daemon)
install(TARGETS vtftd)
vtft_add_manual(vtftd 8)
