# A layer is a folder. It sees the headers of what it links, and no others.
function(vtft_add_daemon_layer folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/tls(_absent)?\\.c$")
  add_library(vtft_daemon_${folder} STATIC ${sources})
  target_include_directories(vtft_daemon_${folder} PUBLIC ${folder})
  target_link_libraries(vtft_daemon_${folder} PUBLIC ${ARGN})
endfunction()

vtft_add_daemon_layer(base vtft_common vtft_proto)
vtft_add_daemon_layer(net vtft_daemon_base PkgConfig::UV)
vtft_add_daemon_layer(displays vtft_daemon_net vtft_emulation vtft_image PkgConfig::DEFLATE)
vtft_add_daemon_layer(state vtft_daemon_displays vtft_state_proto)
vtft_add_daemon_layer(requests vtft_daemon_state)

if(OPENSSL_FOUND)
  target_sources(vtft_daemon_net PRIVATE net/tls.c)
  target_link_libraries(vtft_daemon_net PRIVATE PkgConfig::OPENSSL)
  # Only compiled, so that the compiler's warnings and the linter see it too.
  add_library(vtft_daemon_without_tls OBJECT net/tls_absent.c)
  target_link_libraries(vtft_daemon_without_tls PRIVATE vtft_daemon_base)
else()
  target_sources(vtft_daemon_net PRIVATE net/tls_absent.c)
endif()

# All but main(), so that the tests and fuzzers can link it.
add_library(vtft_daemon STATIC options.c server.c signals.c supervisor.c)
target_include_directories(vtft_daemon PUBLIC .)
target_link_libraries(vtft_daemon PUBLIC vtft_daemon_requests)
if(SYSTEMD_FOUND)
  target_compile_definitions(vtft_daemon PRIVATE HAVE_SYSTEMD)
  target_link_libraries(vtft_daemon PRIVATE PkgConfig::SYSTEMD)
endif()

add_executable(vtftd main.c)
target_link_libraries(vtftd PRIVATE vtft_daemon)
install(TARGETS vtftd)
vtft_add_manual(vtftd 8)
