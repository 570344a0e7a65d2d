/* The last WORD_LOG_LENGTH values that went over a wire. */
#ifndef VTFT_LIB_BASE_WORD_LOG_H
#define VTFT_LIB_BASE_WORD_LOG_H

#include "base/archive.h"

struct word_log {
    uint64_t total;
    uint32_t ring[WORD_LOG_LENGTH];
};

static inline void word_log_add(struct word_log *log, uint32_t value)
{
    log->ring[log->total++ % WORD_LOG_LENGTH] = value;
}

/* Oldest first. Returns how many. */
static inline size_t word_log_read(const struct word_log *log, uint32_t values[WORD_LOG_LENGTH])
{
    size_t count = fewer(WORD_LOG_LENGTH, log->total);
    for (size_t i = 0; i < count; i++)
        values[i] = log->ring[(log->total - count + i) % WORD_LOG_LENGTH];
    return count;
}

static inline void word_log_archive(struct word_log *log, struct archive *archive, const char *name)
{
    archive_section(archive, phrase_of("%s", name));
    ARCHIVE_NUMBER(archive, "total", log->total, INT64_MAX);
    ARCHIVE_ARRAY(archive, "ring", log->ring, UINT32_MAX);
}

#endif
