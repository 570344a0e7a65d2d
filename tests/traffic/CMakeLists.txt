add_library(random_traffic STATIC random_traffic.c snapshot.c)
target_include_directories(random_traffic PUBLIC .)
target_link_libraries(random_traffic PUBLIC vtft_emulation)
