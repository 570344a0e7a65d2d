#include "text_reader.h"

#include "encoding.h"
#include "utf8.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK_SIZE = 1 << 16, LINE_MAX_BYTES = TEXT_LINE_MAX_MIB << 20 };

struct buffer {
    char *bytes;
    size_t capacity;
};

struct text_reader {
    FILE *file;
    bool owns_file;
    uint64_t position, size, line_number;
    char error[128];

    char chunk[CHUNK_SIZE]; /* as it is in the file */
    size_t carried;         /* bytes at its start, of a character that the last chunk cut in two */
    struct decoder wide;

    struct buffer text; /* from `start` to `end`: what no line has taken yet, and then a NUL */
    size_t start, end;
    bool after_cr;

    struct decoder legacy;
    struct buffer legacy_line;
};

__attribute__((format(printf, 3, 4))) static bool fail(struct text_reader *reader, uint64_t line,
                                                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->error, sizeof reader->error, format, arguments);
    va_end(arguments);
    reader->line_number = line;
    return false;
}

static bool reserve(struct text_reader *reader, struct buffer *buffer, size_t size)
{
    if (size <= buffer->capacity)
        return true;
    size += size / 2;
    char *bytes = realloc(buffer->bytes, size);
    if (!bytes)
        return fail(reader, 0, "out of memory");
    *buffer = (struct buffer){bytes, size};
    return true;
}

static bool open_decoder(struct text_reader *reader, struct decoder *decoder, const char *encoding)
{
    return decoder->unit || decoder_open(decoder, encoding) ||
           fail(reader, 0, "this system cannot convert %s; save the file as UTF-8", encoding);
}

static bool recognise(struct text_reader *reader, size_t size)
{
    const char *refusal = encoding_refusal(reader->chunk, size);
    if (refusal)
        return fail(reader, 0, "%s", refusal);
    const char *encoding = encoding_of_wide_text(reader->chunk, size);
    return !encoding || open_decoder(reader, &reader->wide, encoding);
}

static void append_chunk(struct text_reader *reader, size_t size)
{
    char *out = reader->text.bytes + reader->end;
    if (reader->wide.unit) {
        reader->carried = size;
        reader->end += decoder_convert(&reader->wide, reader->chunk, &reader->carried, out);
        memmove(reader->chunk, reader->chunk + size - reader->carried, reader->carried);
    } else {
        memcpy(out, reader->chunk, size);
        reader->end += size;
    }
    reader->text.bytes[reader->end] = '\0';
}

/* Looks ahead of the lines, so that a binary file is refused before any of it is given out. */
static bool refuse_nul(struct text_reader *reader, size_t from)
{
    const char *nul = memchr(reader->text.bytes + from, '\0', reader->end - from);
    if (!nul)
        return true;

    uint64_t line = reader->line_number + 1;
    bool after_cr = reader->after_cr;
    for (const char *at = reader->text.bytes; at < nul; at++) {
        line += *at == '\r' || (*at == '\n' && !after_cr);
        after_cr = *at == '\r';
    }
    return fail(reader, line, "this is not text: it holds a NUL byte");
}

/* Adds the file's next chunk to the text. False at the end, or on a failure. */
static bool read_more(struct text_reader *reader)
{
    size_t size =
        fread(reader->chunk + reader->carried, 1, CHUNK_SIZE - reader->carried, reader->file);
    if (ferror(reader->file))
        return fail(reader, 0, "%s", strerror(errno));
    if (size == 0 || (reader->position == 0 && !recognise(reader, size)))
        return false;
    reader->position += size;

    size_t kept = reader->end - reader->start;
    if (!reserve(reader, &reader->text, kept + CHUNK_SIZE * ENCODING_GROWTH + 1))
        return false;
    if (reader->start)
        memmove(reader->text.bytes, reader->text.bytes + reader->start, kept);
    reader->start = 0;
    reader->end = kept;
    append_chunk(reader, reader->carried + size);
    return refuse_nul(reader, kept);
}

/* Reads until the text holds `length` bytes and one more. */
static bool look_past(struct text_reader *reader, size_t length)
{
    while (reader->start + length == reader->end)
        if (!read_more(reader))
            return false;
    return true;
}

static bool cut_line(struct text_reader *reader, struct text_line *line)
{
    if (reader->after_cr && look_past(reader, 0) && reader->text.bytes[reader->start] == '\n')
        reader->start++;
    reader->after_cr = false;

    *line = (struct text_line){0};
    while (!line->terminated && !*reader->error && look_past(reader, line->length)) {
        line->length += strcspn(reader->text.bytes + reader->start + line->length, "\r\n");
        line->terminated = reader->start + line->length < reader->end;
        if (line->length > LINE_MAX_BYTES)
            fail(reader, reader->line_number + 1, "a line may have at most %d MiB",
                 TEXT_LINE_MAX_MIB);
    }
    if (*reader->error || (!line->terminated && line->length == 0))
        return false;

    line->text = reader->text.bytes + reader->start;
    reader->after_cr = line->text[line->length] == '\r';
    line->text[line->length] = '\0';
    reader->start += line->length + line->terminated;
    reader->line_number++;
    return true;
}

/* Files that were joined have a byte-order mark in the middle, and DOS ends a file with Ctrl-Z. */
static void drop_marks(struct text_line *line)
{
    while (line->length >= 3 && memcmp(line->text, UTF8_BYTE_ORDER_MARK, 3) == 0) {
        line->text += 3;
        line->length -= 3;
    }
    if (line->length > 0 && line->text[line->length - 1] == '\x1A')
        line->text[--line->length] = '\0';
}

static bool convert_legacy(struct text_reader *reader, struct text_line *line)
{
    if (!open_decoder(reader, &reader->legacy, "WINDOWS-1252") ||
        !reserve(reader, &reader->legacy_line, line->length * ENCODING_GROWTH + 1))
        return false;
    size_t size = line->length;
    line->length = decoder_convert(&reader->legacy, line->text, &size, reader->legacy_line.bytes);
    line->text = reader->legacy_line.bytes;
    line->text[line->length] = '\0';
    return true;
}

bool text_next_line(struct text_reader *reader, struct text_line *line)
{
    if (text_error(reader) || !cut_line(reader, line))
        return false;
    drop_marks(line);
    return utf8_is_valid(line->text, line->length) || convert_legacy(reader, line);
}

/* A NULL file failed to open, and errno says why. */
static struct text_reader *start_reading(FILE *file, bool owns_file)
{
    int error = errno;
    struct text_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        if (file && owns_file)
            fclose(file);
        return NULL;
    }
    struct stat status;
    reader->file = file;
    reader->owns_file = file && owns_file;
    if (!file)
        fail(reader, 0, "%s", strerror(error));
    else if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode))
        reader->size = (uint64_t)status.st_size;
    return reader;
}

struct text_reader *text_open(const char *path)
{
    return start_reading(fopen(path, "rbe"), true);
}

struct text_reader *text_open_stream(FILE *stream)
{
    return start_reading(stream, false);
}

struct text_reader *text_open_memory(const void *bytes, size_t size)
{
    return start_reading(fmemopen((void *)bytes, size, "rb"), true);
}

void text_close(struct text_reader *reader)
{
    if (!reader)
        return;
    if (reader->owns_file)
        fclose(reader->file);
    decoder_close(&reader->wide);
    decoder_close(&reader->legacy);
    free(reader->text.bytes);
    free(reader->legacy_line.bytes);
    free(reader);
}

const char *text_error(const struct text_reader *reader)
{
    if (!reader)
        return "out of memory";
    return *reader->error ? reader->error : NULL;
}

uint64_t text_line_number(const struct text_reader *reader)
{
    return reader ? reader->line_number : 0;
}

uint64_t text_position(const struct text_reader *reader)
{
    return reader ? reader->position : 0;
}

uint64_t text_size(const struct text_reader *reader)
{
    return reader ? reader->size : 0;
}
