#include "junit.h"

#include <inttypes.h>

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
    const char *name;
    const char *file;
    uint32_t line;
    const char *element; /* "failure" or "error" */
    const char *message; /* NULL if it passed */
};

static void put_case(const struct junit_suite *suite, const struct test_case *test, FILE *out)
{
    bool placed = test->file && *test->file;
    fputs("    <testcase", out);
    put_attribute("classname", placed ? test->file : suite->name, out);
    /* CI servers merge cases that share a name. */
    fputs(" name=\"", out);
    put_xml(test->name, out);
    if (placed)
        fprintf(out, " (line %" PRIu32 ")\" line=\"%" PRIu32, test->line, test->line);
    fputc('"', out);
    if (placed)
        put_attribute("file", test->file, out);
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

static size_t finding_count(const struct junit_suite *suite)
{
    return suite->status ? suite->status->finding_count : 0;
}

static void put_cases(const struct junit_suite *suite, FILE *out)
{
    const struct check *check = suite->verdict->checks.items;
    for (size_t i = 0; i < suite->verdict->checks.count; i++, check++)
        put_case(
            suite,
            &(struct test_case){check->name, check->file, check->line, "failure", check->failure},
            out);

    for (size_t i = 0; i < finding_count(suite); i++) {
        const vtft_finding *finding = suite->status->findings[i];
        char name[FINDING_ID_SIZE + 16];
        snprintf(name, sizeof name, "finding %s", finding->id);
        if (verdict_fails_on(suite->verdict, finding))
            put_case(suite,
                     &(struct test_case){name, finding->file, finding->line, "failure",
                                         finding->message},
                     out);
    }
    if (suite->breakdown)
        put_case(suite, &(struct test_case){"run to the end", NULL, 0, "error", suite->breakdown},
                 out);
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

static void put_opening(const struct junit_suite *suite, const char *element, FILE *out)
{
    size_t failing_findings = 0, errors = suite->breakdown != NULL;
    for (size_t i = 0; i < finding_count(suite); i++)
        failing_findings += verdict_fails_on(suite->verdict, suite->status->findings[i]);

    fputs(element, out);
    put_attribute("name", suite->name, out);
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n",
            suite->verdict->checks.count + failing_findings + errors,
            suite->verdict->failed_checks + failing_findings, errors, suite->seconds);
}

void junit_write(const struct junit_suite *suite, FILE *out)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    put_opening(suite, "<testsuites", out);
    put_opening(suite, "  <testsuite", out);
    put_cases(suite, out);
    put_all_findings(suite, out);
    fputs("  </testsuite>\n</testsuites>\n", out);
}
