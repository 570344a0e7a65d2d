#include "text_reader.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

/* Each line, followed by | if it was terminated; then any failure. */
static void describe(struct text_reader *reader, char *text, size_t size)
{
    *text = '\0';
    FILE *out = fmemopen(text, size, "w");
    struct text_line line;
    while (text_next_line(reader, &line)) {
        assert_int_equal(strlen(line.text), line.length);
        fprintf(out, "%s%s", line.text, line.terminated ? "|" : "");
    }
    if (text_error(reader))
        fprintf(out, "%d: %s", (int)text_line_number(reader), text_error(reader));
    fclose(out);
    text_close(reader);
}

static void gives_utf8_lines_however_the_file_was_saved(void **state)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *lines;
    } cases[] = {
        {BYTES(""), ""},
        {BYTES("a\nb\r\nc\rd"), "a|b|c|d"},
        {BYTES("\n\r\n\r\r\n"), "||||"},
        {BYTES("\xEF\xBB\xBFx\n\xEF\xBB\xBFy\n\x1A"), "x|y|"},
        {BYTES("5 µs\n5 \xB5s \x80\n"), "5 µs|5 µs €|"},
        {BYTES("\x81\xC0\x80"), "\uFFFDÀ€"},
        {BYTES("\xFF\xFEx\0\r\0\n\0\xB5\0\x3D\xD8\0\xDE"), "x|µ😀"},
        {BYTES("\xFE\xFF\0x\0\n\xDC\0\0y\0"), "x|\uFFFDy"},
        {BYTES("x\0y\0\n\0"), "xy|"},
        {BYTES("\0x\0y\0\n"), "xy|"},
        {BYTES("\xFF\xFE\0\0x\0\0\0\n\0\0\0"), "x|"},
        {BYTES("one\r\ntwo\rthr\0ee"), "3: this is not text: it holds a NUL byte"},
        {BYTES("\x89PNG\r\n\x1A\n\0"), "0: this is a PNG picture, not text"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char lines[128];
        describe(text_open_memory(cases[i].bytes, cases[i].size), lines, sizeof lines);
        assert_string_equal(lines, cases[i].lines);
    }
}

static void says_why_a_file_cannot_be_read(void **state)
{
    char lines[128];
    (void)state;
    describe(text_open("/nonexistent/file"), lines, sizeof lines);
    assert_string_equal(lines, "0: No such file or directory");
    describe(text_open("/"), lines, sizeof lines);
    assert_string_equal(lines, "0: Is a directory");
    describe(NULL, lines, sizeof lines);
    assert_string_equal(lines, "0: out of memory");
}

/* Five code units to a line: the reader's chunks, a power of two long, end at each in turn. */
static void joins_characters_and_line_ends_across_chunks(void **state)
{
    static const char record[10] = {'x', 0, 0x3D, '\xD8', 0, '\xDE', '\r', 0, '\n', 0};
    enum { COUNT = 100000 };
    (void)state;
    char *bytes = test_malloc(2 + COUNT * sizeof record);
    bytes[0] = '\xFF';
    bytes[1] = '\xFE';
    for (size_t i = 0; i < COUNT; i++)
        memcpy(bytes + 2 + i * sizeof record, record, sizeof record);

    struct text_reader *reader = text_open_memory(bytes, 2 + COUNT * sizeof record);
    struct text_line line;
    while (text_next_line(reader, &line))
        assert_string_equal(line.text, "x😀");
    assert_int_equal(text_line_number(reader), COUNT);
    assert_int_equal(text_position(reader), 2 + COUNT * sizeof record);
    text_close(reader);
    test_free(bytes);
}

static void takes_a_line_up_to_the_limit(void **state)
{
    enum { LIMIT = TEXT_LINE_MAX_MIB << 20 };
    (void)state;
    char *bytes = test_malloc(LIMIT + 1);
    memset(bytes, 'x', LIMIT + 1);

    struct text_reader *reader = text_open_memory(bytes, LIMIT);
    struct text_line line;
    assert_true(text_next_line(reader, &line));
    assert_int_equal(line.length, LIMIT);
    text_close(reader);

    char lines[128];
    describe(text_open_memory(bytes, LIMIT + 1), lines, sizeof lines);
    assert_string_equal(lines, "1: a line may have at most 64 MiB");
    test_free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gives_utf8_lines_however_the_file_was_saved),
        cmocka_unit_test(says_why_a_file_cannot_be_read),
        cmocka_unit_test(joins_characters_and_line_ends_across_chunks),
        cmocka_unit_test(takes_a_line_up_to_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
