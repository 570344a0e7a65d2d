#include "junit.h"

#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "utf8.h"

/* XML has no way at all to write most control characters. */
static void put_xml(const char *text, FILE *out)
{
    while (*text) {
        uint32_t code;
        size_t length = utf8_decode(text, &code);
        bool is_space = code == '\t' || code == '\n' || code == '\r';
        if (length == 0 || (code < 0x20 && !is_space) || code == 0xFFFE || code == 0xFFFF)
            fputs(UTF8_REPLACEMENT, out);
        else if (is_space || code == '&' || code == '<' || code == '>' || code == '"')
            fprintf(out, "&#%" PRIu32 ";", code);
        else
            fwrite(text, 1, length, out);
        text += length ? length : 1;
    }
}

static void put_attribute(const char *name, const char *value, FILE *out)
{
    fprintf(out, " %s=\"", name);
    put_xml(value, out);
    fputc('"', out);
}

static void put_place(const char *file, uint32_t line, FILE *out)
{
    if (file && *file) {
        put_xml(file, out);
        fprintf(out, ":%" PRIu32 ": ", line);
    }
}

struct test_case {
    char *name;
    const char *file;
    uint32_t line;
    const char *element; /* "failure" or "error" */
    const char *message; /* NULL if it passed */
};

struct cases {
    struct array list; /* of struct test_case */
    void *names;       /* a tsearch() tree of struct name_use */
};

struct name_use {
    size_t count;
    char name[];
};

static int compare_uses(const void *a, const void *b)
{
    return strcmp(((const struct name_use *)a)->name, ((const struct name_use *)b)->name);
}

/* CI servers merge cases that share a name, or show only the first. */
static char *make_unique_name(struct cases *cases, const char *name, uint32_t line)
{
    size_t size = strlen(name) + sizeof " (line 4294967295) #18446744073709551615";
    struct name_use *use = must(calloc(1, sizeof *use + size));
    snprintf(use->name, size, line ? "%s (line %" PRIu32 ")" : "%s", name, line);
    struct name_use *first = *(struct name_use **)must(tsearch(use, &cases->names, compare_uses));
    if (first != use)
        free(use);

    char *unique = must(malloc(size));
    first->count++;
    snprintf(unique, size, first->count > 1 ? "%s #%zu" : "%s", first->name, first->count);
    return unique;
}

static void add_case(struct cases *cases, struct test_case test)
{
    if (!test.file || !*test.file)
        test.file = NULL, test.line = 0;
    test.name = make_unique_name(cases, test.name, test.line);
    ARRAY_ADD(&cases->list, struct test_case) = test;
}

static size_t finding_count(const struct junit_suite *suite)
{
    return suite->status ? suite->status->finding_count : 0;
}

static void list_cases(const struct junit_suite *suite, struct cases *cases)
{
    const struct check *check = suite->verdict->checks.items;
    for (size_t i = 0; i < suite->verdict->checks.count; i++, check++)
        add_case(cases, (struct test_case){check->name, check->file, check->line, "failure",
                                           check->failure});

    for (size_t i = 0; i < finding_count(suite); i++) {
        const vtft_finding *finding = suite->status->findings[i];
        char name[FINDING_ID_SIZE + 16];
        snprintf(name, sizeof name, "finding %s", finding->id);
        if (verdict_fails_on(suite->verdict, finding))
            add_case(cases, (struct test_case){name, finding->file, finding->line, "failure",
                                               finding->message});
    }
    /* Jenkins rejects a file with no case. */
    if (suite->breakdown || cases->list.count == 0)
        add_case(cases, (struct test_case){"run to the end", NULL, 0, "error", suite->breakdown});
}

static void put_case(const struct junit_suite *suite, const struct test_case *test, FILE *out)
{
    fputs("    <testcase", out);
    put_attribute("classname", test->file ? test->file : suite->name, out);
    put_attribute("name", test->name, out);
    if (test->file) {
        fprintf(out, " line=\"%" PRIu32 "\"", test->line);
        put_attribute("file", test->file, out);
    }
    if (!test->message) {
        fputs("/>\n", out);
        return;
    }
    fprintf(out, ">\n      <%s", test->element);
    put_attribute("message", test->message, out);
    fputc('>', out);
    put_place(test->file, test->line, out);
    put_xml(test->message, out);
    fprintf(out, "</%s>\n    </testcase>\n", test->element);
}

static void put_all_findings(const struct junit_suite *suite, FILE *out)
{
    fputs("    <system-err>", out);
    for (size_t i = 0; i < finding_count(suite); i++) {
        const vtft_finding *finding = suite->status->findings[i];
        put_place(finding->file, finding->line, out);
        fputs(verdict_waives(suite->verdict, finding->id) ? "waived " : "", out);
        fputs(finding->is_error ? "error: " : "warning: ", out);
        put_xml(finding->message, out);
        fputs(" [", out);
        put_xml(finding->id, out);
        fputs("]\n", out);
    }
    fputs("</system-err>\n", out);
}

static void put_opening(const struct junit_suite *suite, const struct cases *cases,
                        const char *element, FILE *out)
{
    const struct test_case *list = cases->list.items;
    size_t unpassed = 0, errors = suite->breakdown != NULL;
    for (size_t i = 0; i < cases->list.count; i++)
        unpassed += list[i].message != NULL;

    fputs(element, out);
    put_attribute("name", suite->name, out);
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n",
            cases->list.count, unpassed - errors, errors, suite->seconds);
}

void junit_write(const struct junit_suite *suite, FILE *out)
{
    struct cases cases = {0};
    list_cases(suite, &cases);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    put_opening(suite, &cases, "<testsuites", out);
    put_opening(suite, &cases, "  <testsuite", out);
    struct test_case *list = cases.list.items;
    for (size_t i = 0; i < cases.list.count; i++) {
        put_case(suite, &list[i], out);
        free(list[i].name);
    }
    put_all_findings(suite, out);
    fputs("  </testsuite>\n</testsuites>\n", out);
    tdestroy(cases.names, free);
    array_finish(&cases.list);
}
