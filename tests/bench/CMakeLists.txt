pkg_check_modules(BENCH_PEERS IMPORTED_TARGET x11 hiredis)
if(NOT BENCH_PEERS_FOUND)
  return()
endif()
find_package(Threads REQUIRED)

add_executable(vtft-bench
  awake.c daemon.c main.c measure.c peer_bare.c peer_redis.c peer_xvfb.c picture.c process.c results.c
  row_avr.c row_commands.c
  row_latency.c row_linux.c row_programs.c row_rails.c row_scale.c row_screenshots.c
  row_subscribers.c row_writes.c)
target_compile_definitions(vtft-bench PRIVATE
  BUILD_FOLDER="${PROJECT_BINARY_DIR}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
target_link_libraries(vtft-bench PRIVATE
  vtft vtft_image PkgConfig::PNG PkgConfig::BENCH_PEERS Threads::Threads m)

if(SIMAVR_FOUND)
  add_executable(plain-simavr peer_simavr.c)
  target_link_libraries(plain-simavr PRIVATE PkgConfig::SIMAVR)
endif()
