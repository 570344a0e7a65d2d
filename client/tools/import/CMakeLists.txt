add_library(vtft_import STATIC
  capture.c channels.c convert.c csv.c csv_fields.c csv_time.c decoder.c import.c parallel.c
  spi.c vcd.c writer.c)
target_link_libraries(vtft_import PUBLIC vtft_support)
target_include_directories(vtft_import INTERFACE .)
