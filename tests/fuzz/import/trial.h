/* What the fuzzers of the two capture readers share. */
#ifndef VTFT_FUZZ_IMPORT_TRIAL_H
#define VTFT_FUZZ_IMPORT_TRIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A VCD file's first word starts with a dollar sign. */
bool looks_like_vcd(const uint8_t *data, size_t size);

/* Imports the capture as each kind of bus. Aborts if a script is not well formed. */
void try_every_bus(const uint8_t *data, size_t size);

#endif
