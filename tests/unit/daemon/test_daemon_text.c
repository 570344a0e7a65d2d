#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>

#include "plain_text.h"

/* The limits are those of RFC 3629, section 4. */
static void only_printable_utf8_stays(void **state)
{
    (void)state;
    static const struct {
        const char *text, *plain;
    } cases[] = {
        {" a~", " a~"},
        {"\xC2\xB5s \xE2\x82\xAC \xF0\x9F\x98\x80", "\xC2\xB5s \xE2\x82\xAC \xF0\x9F\x98\x80"},
        {"\xED\x9F\xBF \xF4\x8F\xBF\xBF", "\xED\x9F\xBF \xF4\x8F\xBF\xBF"},
        {"a\n\r\t\x1B\x7Fz", "a?????z"},
        {"\xC2\x9B", "??"},           /* a terminal's control sequence introducer */
        {"\xB5s", "?s"},              /* Latin-1 */
        {"\xE2\x82", "??"},           /* cut short */
        {"\xC0\xAF", "??"},           /* overlong */
        {"\xE0\x9F\xBF", "???"},      /* overlong */
        {"\xF0\x8F\xBF\xBF", "????"}, /* overlong */
        {"\xED\xA0\x80", "???"},      /* a surrogate */
        {"\xF4\x90\x80\x80", "????"}, /* past U+10FFFF */
        {"\xF8\x88\x80\x80", "????"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[32];
        snprintf(text, sizeof text, "%s", cases[i].text);
        text_make_plain(text);
        assert_string_equal(text, cases[i].plain);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_printable_utf8_stays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
