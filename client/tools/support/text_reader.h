/* Reads a user's text file a line at a time, however it was saved, and gives UTF-8.
 *
 *     struct text_reader *reader = text_open(path);
 *     struct text_line line;
 *     while (text_next_line(reader, &line))
 *         use(line.text);
 *     if (text_error(reader))
 *         complain(path, text_line_number(reader), text_error(reader));
 *     text_close(reader);
 *
 * Lines end in LF, CRLF or CR. UTF-16 and UTF-32 are known by a byte-order mark, UTF-16 also by its
 * zero bytes. A line that is not valid UTF-8 is taken for Windows-1252, which includes Latin-1.
 * Memory grows with the longest line, not with the file. */
#ifndef VTFT_SUPPORT_TEXT_READER_H
#define VTFT_SUPPORT_TEXT_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { TEXT_LINE_MAX_MIB = 64 };

struct text_reader;

struct text_line {
    char *text; /* without its line end; the caller may write to it until the next call */
    size_t length;
    bool terminated; /* false for a last line with no line end, which may have been cut off */
};

/* A failure to open shows in text_error(). The result is NULL only when memory ran out, and every
 * function here accepts that. */
struct text_reader *text_open(const char *path);
/* The stream stays the caller's. */
struct text_reader *text_open_stream(FILE *stream);
/* The bytes must outlive the reader. */
struct text_reader *text_open_memory(const void *bytes, size_t size);
void text_close(struct text_reader *reader);

/* False at the end of the text, or after a failure. */
bool text_next_line(struct text_reader *reader, struct text_line *line);

/* NULL, or why reading stopped, worded to follow "FILE: ". */
const char *text_error(const struct text_reader *reader);
/* Of the line last given, from 1. After a failure: of the line at fault, or 0 if none is. */
uint64_t text_line_number(const struct text_reader *reader);

/* For progress: the bytes taken from the file so far, and its size, which is 0 for a pipe. */
uint64_t text_position(const struct text_reader *reader);
uint64_t text_size(const struct text_reader *reader);

#endif
