/* Reads a ZIP archive through libzip, which is loaded only then: it brings OpenSSL with it, and
 * every vtft command would pay for relocating that. */
#ifndef VTFT_IMPORT_ARCHIVE_H
#define VTFT_IMPORT_ARCHIVE_H

#include "capture.h"

enum { ARCHIVE_MAX_GIB = 16 };

struct archive;
struct member;

/* Failures are reported as the capture's, and so is progress. */

/* NULL on a failure. A pipe is first copied to a temporary file. */
struct archive *archive_open(struct capture *capture, FILE *in);
void archive_close(struct archive *archive);

bool archive_has(const struct archive *archive, const char *name);
/* Of the members whose names start so. */
size_t archive_count(const struct archive *archive, const char *prefix);

/* NULL on a failure. */
struct member *member_open(struct archive *archive, const char *name);
/* Gives fewer bytes only at the member's end, or on a failure. */
size_t member_read(struct member *member, void *bytes, size_t size);
/* Takes NULL too. */
void member_close(struct member *member);

#endif
