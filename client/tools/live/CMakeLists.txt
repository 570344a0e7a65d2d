if(NOT MICROHTTPD_FOUND)
  return()
endif()

add_library(vtft_view STATIC launch.c)
target_include_directories(vtft_view PUBLIC .)
target_link_libraries(vtft_view PRIVATE vtft_support)

find_package(Threads REQUIRED)
add_executable(vtft-view feed.c main.c server.c topic.c)
vtft_embed_text(vtft-view live_html live.html)
vtft_embed_text(vtft-view live_script live.js)
vtft_embed_text(vtft-view live_style live.css)
target_link_libraries(vtft-view PRIVATE vtft_report PkgConfig::MICROHTTPD Threads::Threads)

install(TARGETS vtft-view)
vtft_add_manual(vtft-view 1)
