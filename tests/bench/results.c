#include "results.h"

#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

#include "process.h"

#define LINE_FORMAT "| %-11s | %-58s | %9s | %9s | %-8s | %-16s |\n"

static struct line {
    char label[80];
    struct goal goal;
    bool measured[PLACEMENT_COUNT];
    double values[PLACEMENT_COUNT];
} lines[32];

static size_t line_count;
static enum placement current;
static int goals, goals_met;

void results_begin(enum placement placement)
{
    current = placement;
    line_count = 0;
}

void record(double value, struct goal goal, const char *label_format, ...)
{
    if (line_count == COUNT(lines))
        die("a row has too many figures");
    struct line *line = &lines[line_count++];
    va_list arguments;
    va_start(arguments, label_format);
    vsnprintf(line->label, sizeof line->label, label_format, arguments);
    va_end(arguments);
    line->goal = goal;
    line->measured[current] = true;
    line->values[current] = value;
}

void results_print_heading(void)
{
    printf(LINE_FORMAT, "Row", "Figure", "Unpinned", "One core", "Goal", "Result");
    printf(LINE_FORMAT, "---", "---", "---:", "---:", "---", "---");
}

static bool misses(const struct line *line, enum placement placement)
{
    double value = line->values[placement], limit = line->goal.limit;
    bool meets = line->goal.kind == GOAL_AT_LEAST ? value >= limit : value <= limit;
    return line->measured[placement] && !meets;
}

static const char *judge(const struct line *line)
{
    if (line->goal.kind == GOAL_NONE)
        return "";
    goals++;
    if (misses(line, UNPINNED))
        return line->measured[PINNED] && !misses(line, PINNED) ? "MISSED unpinned" : "MISSED";
    if (misses(line, PINNED))
        return line->measured[UNPINNED] ? "MISSED on one" : "MISSED";
    goals_met++;
    return "met";
}

static void print_line(const char *name, const struct line *line)
{
    char values[PLACEMENT_COUNT][24] = {"", ""}, goal[24] = "";
    for (size_t i = 0; i < PLACEMENT_COUNT; i++) {
        double value = line->values[i];
        int decimals = fabs(value) >= 100 ? 0 : fabs(value) >= 10 ? 1 : 2;
        if (line->measured[i])
            snprintf(values[i], sizeof values[i], "%.*f", decimals, value);
    }
    if (line->goal.kind != GOAL_NONE)
        snprintf(goal, sizeof goal, "%s %g",
                 line->goal.kind == GOAL_AT_LEAST ? ">=" : "<=", line->goal.limit);
    printf(LINE_FORMAT, name, line->label, values[UNPINNED], values[PINNED], goal, judge(line));
}

void results_print_row(const char *name)
{
    for (size_t i = 0; i < line_count; i++) {
        print_line(i == 0 ? name : "", &lines[i]);
        lines[i] = (struct line){0};
    }
    line_count = 0;
    fflush(stdout);
}

void results_print_summary(void)
{
    printf("\n%d of %d goals met. Every final picture was right.\n", goals_met, goals);
}
