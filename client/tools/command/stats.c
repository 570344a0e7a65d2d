#include <inttypes.h>

#include "commands.h"
#include "common.h"
#include "show/page.h"

#define METRIC_PREFIX "vtftd_"

static void print_table(const vtft_counter *const *counters, size_t count)
{
    int width = 0;
    for (size_t i = 0; i < count; i++)
        width = widen(width, counters[i]->name);

    struct page page = page_on(stdout);
    for (size_t i = 0; i < count; i++) {
        page_put(&page, INK_PLAIN, "%-*s %10" PRIu64 "  ", width, counters[i]->name,
                 counters[i]->value);
        page_set_margin(&page);
        page_fold(&page, INK_FAINT, "%s", counters[i]->help);
        page_end_line(&page);
    }
}

/* Prometheus's text exposition format, version 0.0.4. */
static void print_metric(const vtft_counter *counter)
{
    printf("# HELP " METRIC_PREFIX "%s ", counter->name);
    for (const char *c = counter->help; *c; c++) {
        if (*c == '\\' || *c == '\n')
            putchar('\\');
        putchar(*c == '\n' ? 'n' : *c);
    }
    printf("\n# TYPE " METRIC_PREFIX "%s %s\n", counter->name,
           counter->gauge ? "gauge" : "counter");
    printf(METRIC_PREFIX "%s %" PRIu64 "\n", counter->name, counter->value);
}

static int print_counters(const vtft_counter *const *counters, size_t count, bool json,
                          bool metrics)
{
    if (json) {
        cJSON *object = cJSON_CreateObject();
        for (size_t i = 0; i < count; i++)
            json_add_integer(object, counters[i]->name, counters[i]->value);
        return print_json(object);
    }
    for (size_t i = 0; metrics && i < count; i++)
        print_metric(counters[i]);
    if (!metrics)
        print_table(counters, count);
    return EXIT_PASSED;
}

int stats_main(int argc, char **argv)
{
    static const struct flag flags[] = {
        {"prometheus", NULL, "print them in Prometheus's text format", take_switch, 0, 0},
        {0},
    };
    struct common common = {0};
    bool metrics = false;
    const struct usage usage = {
        "vtft stats", "", "Shows the daemon's counters.",
        .groups = {{"Options", flags, &metrics}, COMMON_FLAG_GROUPS(&common)}};
    flags_parse(&usage, argc, argv);
    if (metrics && common.json)
        usage_error(&usage, "choose one of --prometheus and --json");

    vtft *d;
    const vtft_counter *const *counters;
    size_t count;
    int outcome = connection_open(&common.connection, &d);
    outcome = outcome ? outcome : connection_check(d, vtft_stats(d, &counters, &count));
    outcome = outcome ? outcome : print_counters(counters, count, common.json, metrics);
    vtft_close(d);
    return outcome;
}
