vtft_add_fuzzer(fuzz_script vtft_script)
vtft_add_fuzzer(fuzz_bmp vtft_script)

if(TARGET vtft_avr)
  vtft_add_fuzzer(fuzz_events vtft_avr)
endif()
