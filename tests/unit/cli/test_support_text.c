#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "base64.h"
#include "message.h"
#include "spelling.h"

/* From RFC 4648, section 10. */
static const char *const encodings[][2] = {
    {"", ""},
    {"f", "Zg=="},
    {"fo", "Zm8="},
    {"foo", "Zm9v"},
    {"foob", "Zm9vYg=="},
    {"fooba", "Zm9vYmE="},
    {"foobar", "Zm9vYmFy"},
};

static void base64_matches_its_standard(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        char text[16] = "";
        FILE *out = fmemopen(text, sizeof text, "w");
        base64_put((const uint8_t *)encodings[i][0], strlen(encodings[i][0]), out);
        fclose(out);
        assert_string_equal(text, encodings[i][1]);

        uint8_t bytes[16] = {0};
        size_t size;
        assert_true(base64_decode(encodings[i][1], bytes, &size));
        assert_int_equal(size, strlen(encodings[i][0]));
        assert_string_equal(bytes, encodings[i][0]);
    }
}

static void what_is_not_base64_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {"Z", "Zm9vY", "Zg=x", "Zg-_", "Zm 9v"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_false(base64_decode(texts[i], (uint8_t[16]){0}, &(size_t){0}));
}

static void only_printable_utf8_reaches_a_terminal(void **state)
{
    (void)state;
    static const char *const texts[][2] = {
        {"caf\u00E9 \u20AC \U0001F600", "caf\u00E9 \u20AC \U0001F600"},
        {"a\nb\033[2J\177", "a\\x0Ab\\x1B[2J\\x7F"},
        {"\xC2\x9B", "\\xC2\\x9B"},                   /* the one-character escape */
        {"\xC0\xAF", "\\xC0\\xAF"},                   /* overlong */
        {"\xED\xA0\x80", "\\xED\\xA0\\x80"},          /* a surrogate */
        {"\xF4\x90\x80\x80", "\\xF4\\x90\\x80\\x80"}, /* past Unicode */
        {"\xE2\x82", "\\xE2\\x82"},                   /* cut short */
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        char text[64] = "";
        FILE *out = fmemopen(text, sizeof text, "w");
        put_safely(texts[i][0], out);
        fclose(out);
        assert_string_equal(text, texts[i][1]);
    }
}

static void a_hint_names_only_a_near_word(void **state)
{
    (void)state;
    static const char *const candidates[] = {"at", "reg", "read", "reset", "wait", "screenshot"};
    static const char *const typos[][2] = {
        {"WIAT", "; did you mean 'wait'?"},
        {"rset", "; did you mean 'reset'?"},
        {"register", "; did you mean 'reg'?"},
        {"screen", "; did you mean 'screenshot'?"},
        {"xy", ""},
        {"frobnicate", ""},
        {"a word that is far longer than any that the distance table has room for", ""},
    };
    for (size_t i = 0; i < sizeof typos / sizeof *typos; i++) {
        struct spelling spelling = {.typed = typos[i][0]};
        for (size_t j = 0; j < sizeof candidates / sizeof *candidates; j++)
            spelling_offer(&spelling, candidates[j]);
        assert_string_equal(spelling_hint(&spelling, ""), typos[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(base64_matches_its_standard),
        cmocka_unit_test(what_is_not_base64_is_refused),
        cmocka_unit_test(only_printable_utf8_reaches_a_terminal),
        cmocka_unit_test(a_hint_names_only_a_near_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
