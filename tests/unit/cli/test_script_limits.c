/* The limits on a whole run, each approached from a script that has nearly used it up. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "script/script.h"

/* Every file holds its own name. */
static const char *read_name(const char *path, size_t limit, struct buffer *bytes)
{
    (void)limit;
    *bytes = (struct buffer){.data = must(strdup(path)), .size = strlen(path)};
    return NULL;
}

static bool loads(struct script script, const char *text)
{
    script.read_file = read_name;
    bool loaded = script_load(&script, text);
    script_finish(&script);
    return loaded;
}

static void text_is_limited_across_files(void **state)
{
    (void)state;
    const char *text = "include vsync";
    size_t room = ((size_t)SCRIPT_MAX_TEXT_MIB << 20) - strlen(text) - strlen("vsync");
    assert_true(loads((struct script){.text_size = room}, text));
    assert_false(loads((struct script){.text_size = room + 1}, text));
}

static void what_a_short_line_expands_to_is_limited(void **state)
{
    (void)state;
    struct script nearly_full = {.data_size = ((size_t)SCRIPT_MAX_DATA_MIB << 20) - 4000};
    assert_true(loads(nearly_full, "line 1 2 3 x1000"));
    assert_false(loads(nearly_full, "line 1 2 3 x2000"));
}

/* The steps are never touched, so they cost no memory. */
static struct script with_steps(size_t count)
{
    size_t capacity = SCRIPT_MAX_STEPS + 2;
    return (struct script){
        .steps = {must(malloc(capacity * sizeof(struct step))), count, capacity}};
}

static void commands_are_limited(void **state)
{
    (void)state;
    assert_true(loads(with_steps(SCRIPT_MAX_STEPS - 1), "vsync"));
    assert_false(loads(with_steps(SCRIPT_MAX_STEPS), "vsync"));
}

static void includes_are_limited(void **state)
{
    (void)state;
    assert_true(loads((struct script){.file_count = SCRIPT_MAX_FILES - 1}, "include vsync"));
    assert_false(loads((struct script){.file_count = SCRIPT_MAX_FILES}, "include vsync"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_limited_across_files),
        cmocka_unit_test(what_a_short_line_expands_to_is_limited),
        cmocka_unit_test(commands_are_limited),
        cmocka_unit_test(includes_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
