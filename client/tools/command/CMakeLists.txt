# The script reader is a library of its own, for its unit tests and its fuzzer.
add_library(vtft_script STATIC
  golden.c
  script/fit.c script/operand_files.c script/parser.c script/scanner.c script/script.c
  script/verbs.c script/verbs_looking.c script/words.c)
target_include_directories(vtft_script PUBLIC .)
target_link_libraries(vtft_script PUBLIC vtft_support vtft_image vtft_expect_static
  PRIVATE vtft_proto)
if(STB_FOUND)
  # stb_image is a header, and only its BMP decoder is compiled in.
  target_sources(vtft_script PRIVATE script/bmp.c)
  target_include_directories(vtft_script SYSTEM PRIVATE ${STB_INCLUDE_DIRS})
  # Only compiled, so that the compiler's warnings and the linter see it too.
  add_library(vtft_script_without_bmp OBJECT script/bmp_absent.c)
  target_link_libraries(vtft_script_without_bmp PRIVATE vtft_image)
else()
  target_sources(vtft_script PRIVATE script/bmp_absent.c)
endif()

add_executable(vtft_cli
  boards.c common.c displays.c expect.c main.c run.c screenshot.c state.c stats.c status.c
  verdict.c watch.c
  exec/account.c exec/environment.c exec/exec.c exec/goal.c exec/referee.c exec/spools.c
  record/annotator.c record/recorder.c record/scribe.c record/transcript.c
  session/expectations.c session/film.c session/junit.c session/player.c session/private_daemon.c
  session/private_folder.c session/results.c session/scripts.c session/session.c
  session/spi_follower.c
  show/event_text.c show/page.c show/preview.c show/status_text.c)
set_target_properties(vtft_cli PROPERTIES OUTPUT_NAME vtft)
target_link_libraries(vtft_cli PRIVATE vtft_script vtft_import vtft_report vtft_raw vtft_proto)
if(TARGET vtft_view)
  target_compile_definitions(vtft_cli PRIVATE VTFT_HAS_VIEW)
  target_link_libraries(vtft_cli PRIVATE vtft_view)
endif()

install(TARGETS vtft_cli)
install(FILES vtft.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME vtft)
vtft_add_manual(vtft 1)
vtft_add_manual(vtft-script 5)
