/* Whole files. Each call returns 0 or an errno value. */
#ifndef VTFT_CLIENT_EXPECT_FILES_H
#define VTFT_CLIENT_EXPECT_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The caller frees *bytes. EFBIG for a file past the limit. */
int file_load(const char *path, size_t limit, uint8_t **bytes, size_t *size);

/* Makes the folders that are missing. A failure leaves the old file as it was. */
int file_store(const char *path, const uint8_t *bytes, size_t size);

bool file_is_same(const char *a, const char *b);

#endif
