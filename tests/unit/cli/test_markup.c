#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "markup.h"

#define EXPECT_MARKUP(wanted, ...)                                                                 \
    do {                                                                                           \
        char *text;                                                                                \
        size_t size;                                                                               \
        FILE *out = open_memstream(&text, &size);                                                  \
        markup(out, __VA_ARGS__);                                                                  \
        fclose(out);                                                                               \
        assert_string_equal(text, wanted);                                                         \
        free(text);                                                                                \
    } while (0)

static void every_conversion_takes_its_own_argument(void **state)
{
    (void)state;
    EXPECT_MARKUP("<b>0.25 -3 ff 1e+03</b> end", "<b>%g %d %x %.0e</b> %s", 0.25, -3, 255U, 1e3,
                  "end");
    EXPECT_MARKUP("  7|2.5|100%|-9", "%*zu|%.1Lf|%hhu%%|%jd", 3, (size_t)7, 2.5L,
                  (unsigned char)100, (intmax_t)-9);
}

static void only_the_format_is_markup(void **state)
{
    (void)state;
    EXPECT_MARKUP("<i title='&#39;%s'>&lt;&amp;&gt;</i>", "<i title='%s'>%c%.*s</i>", "'%s", '<', 2,
                  "&>!");
}

static void zero_has_no_sign(void **state)
{
    (void)state;
    EXPECT_MARKUP("0.00 -0.01 -0", "%.2f %.2f %s", -0.001, -0.01, "-0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_conversion_takes_its_own_argument),
        cmocka_unit_test(only_the_format_is_markup),
        cmocka_unit_test(zero_has_no_sign),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
