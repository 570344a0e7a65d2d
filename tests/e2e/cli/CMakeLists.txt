add_executable(puppet puppet.c)
target_link_libraries(puppet PRIVATE vtft_static)
