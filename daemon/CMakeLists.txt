# All but main(), so that the tests and fuzzers can link it.
file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)
list(FILTER sources EXCLUDE REGEX "/(main|tls|tls_absent).c$")
add_library(vtft_daemon STATIC ${sources})
target_include_directories(vtft_daemon PUBLIC . base net displays state requests)
target_link_libraries(vtft_daemon PUBLIC
  vtft_proto vtft_state_proto vtft_emulation vtft_image PkgConfig::UV PkgConfig::DEFLATE)

if(OPENSSL_FOUND)
  target_sources(vtft_daemon PRIVATE net/tls.c)
  target_link_libraries(vtft_daemon PRIVATE PkgConfig::OPENSSL)
  # Only compiled, so that the compiler's warnings and the linter see it too.
  add_library(vtft_daemon_without_tls OBJECT net/tls_absent.c)
  target_link_libraries(vtft_daemon_without_tls PRIVATE vtft_daemon)
else()
  target_sources(vtft_daemon PRIVATE net/tls_absent.c)
endif()
if(SYSTEMD_FOUND)
  target_compile_definitions(vtft_daemon PRIVATE HAVE_SYSTEMD)
  target_link_libraries(vtft_daemon PRIVATE PkgConfig::SYSTEMD)
endif()

add_executable(vtftd main.c)
target_link_libraries(vtftd PRIVATE vtft_daemon)
install(TARGETS vtftd)
vtft_add_manual(vtftd 8)
