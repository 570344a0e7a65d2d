add_library(import_trial STATIC trial.c)
target_link_libraries(import_trial PUBLIC vtft_import)

vtft_add_fuzzer(fuzz_vcd import_trial)
vtft_add_fuzzer(fuzz_csv import_trial)

if(ZIP_FOUND)
  vtft_add_fuzzer(fuzz_session import_trial PkgConfig::ZIP)
endif()
