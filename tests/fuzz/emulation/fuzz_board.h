#ifndef VTFT_TESTS_FUZZ_LIB_FUZZ_BOARD_H
#define VTFT_TESTS_FUZZ_LIB_FUZZ_BOARD_H

#include "base/base.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* The first byte picks one of the specs and a size of piece, and the rest is traffic. */
int fuzz_board(const char *const *specs, size_t spec_count, const uint8_t *bytes, size_t size);

#endif
