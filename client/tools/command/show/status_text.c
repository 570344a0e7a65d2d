#include "status_text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "page.h"
#include "quantity.h"

enum { GAUGE_WIDTH = 13, SHOWN_LEVELS = 9, SHOWN_WORDS = 10, WIDTH_FOR_NAMES = 100 };

static void print_title(struct page *page, const vtft_status *status)
{
    char time[DURATION_TEXT_SIZE];
    page_put(page, INK_BOLD, "%s", status->board);
    page_put(page, INK_PLAIN, " at %s, %.2f frames a second",
             format_duration(status->telemetry->time_ns, time), status->frame_rate_hz);
    page_end_line(page);
}

static void print_register(struct page *page, const vtft_register *reg, int name_width)
{
    page_put(page, INK_PLAIN, "  R%02" PRIX32 "h %04" PRIX32 "h  ", reg->index, reg->value);
    if (page->width >= WIDTH_FOR_NAMES)
        page_put(page, INK_FAINT, "%-*s  ", name_width, reg->name);
    page_set_margin(page);
    for (size_t i = 0; i < reg->field_count; i++) {
        const vtft_field *field = reg->fields[i];
        page_fold(page, field->value ? INK_BOLD : INK_FAINT,
                  field->width > 8 ? "%s=0x%04" PRIX32 : "%s=%" PRIu32, field->name, field->value);
    }
    page_end_line(page);
}

static void print_command(struct page *page, const vtft_register *command, int name_width)
{
    page_put(page, INK_PLAIN, "  %02" PRIX32 "h %-*s  ", command->index, name_width, command->name);
    page_set_margin(page);
    for (size_t i = 0; i < command->parameter_count; i++)
        page_fold(page, INK_PLAIN, "%02X", command->parameters[i]);
    for (size_t i = 0; i < command->field_count; i++) {
        const vtft_field *field = command->fields[i];
        page_fold(page, field->value ? INK_BOLD : INK_FAINT, "%s=%" PRIu32, field->name,
                  field->value);
    }
    page_end_line(page);
}

static void print_chip(struct page *page, const vtft_chip *chip)
{
    int name_width = 0;
    for (size_t i = 0; i < chip->register_count; i++)
        name_width = widen(name_width, chip->registers[i]->name);

    page_heading(page, chip->name);
    page_end_line(page);
    for (size_t i = 0; i < chip->register_count; i++) {
        if (chip->has_commands)
            print_command(page, chip->registers[i], name_width);
        else if (chip->registers[i]->field_count > 0)
            print_register(page, chip->registers[i], name_width);
    }
}

static void print_pins(struct page *page, const vtft_status *status)
{
    if (status->pin_count == 0)
        return;
    page_heading(page, "Pins");
    for (size_t i = 0; i < status->pin_count; i++)
        page_fold(page, INK_PLAIN, "%s=%d", status->pins[i]->name, status->pins[i]->level);
    page_end_line(page);
}

static void print_last_words(struct page *page, const char *heading, const uint32_t *words,
                             size_t count)
{
    if (count == 0)
        return;
    page_put(page, INK_BOLD, "%s", heading);
    for (size_t i = count > SHOWN_WORDS ? count - SHOWN_WORDS : 0; i < count; i++)
        page_fold(page, INK_PLAIN, "%04" PRIX32 "h", words[i]);
    page_end_line(page);
}

/* Evenly spread, with both ends. */
static size_t shown_level(size_t shown, size_t count)
{
    return shown == SHOWN_LEVELS - 1 ? count - 1 : shown * count / (SHOWN_LEVELS - 1);
}

static void print_levels(struct page *page, const char *polarity, const double *volts, size_t count)
{
    page_put(page, INK_PLAIN, "  %-10s", polarity);
    for (size_t i = 0; i < SHOWN_LEVELS; i++)
        page_put(page, INK_PLAIN, "%7.2f", volts[shown_level(i, count)]);
    page_put(page, INK_PLAIN, " V");
    page_end_line(page);
}

static void print_grayscale(struct page *page, const vtft_telemetry *telemetry)
{
    if (telemetry->gamma_count == 0)
        return;
    page_heading(page, "Grey level  ");
    for (size_t i = 0; i < SHOWN_LEVELS; i++)
        page_put(page, INK_FAINT, "%7zu", shown_level(i, telemetry->gamma_count));
    page_end_line(page);
    print_levels(page, "positive", telemetry->gamma_positive, telemetry->gamma_count);
    print_levels(page, "negative", telemetry->gamma_negative, telemetry->gamma_count);
}

/* A measure's name ends in its unit. */
static void print_quantity(struct page *page, const vtft_measure *measure)
{
    static const char *const units[][2] = {{"_hz", " Hz"}, {"_volts", " V"}, {"_v", " V"},
                                           {"_ms", " ms"}, {"_us", " us"},   {"_percent", "%"}};
    const char *ending = strrchr(measure->name, '_'), *unit = "";
    char time[DURATION_TEXT_SIZE];
    if (ending && strcmp(ending, "_ns") == 0 && measure->value >= 0 && measure->value < 1e19) {
        page_put(page, INK_PLAIN, "%s", format_duration((uint64_t)round(measure->value), time));
        return;
    }
    for (size_t i = 0; ending && i < COUNT_OF(units); i++)
        if (strcmp(ending, units[i][0]) == 0)
            unit = units[i][1];
    page_put(page, INK_PLAIN, fabs(measure->value) < 1000 ? "%.4g%s" : "%.0f%s",
             round(measure->value * 1000) / 1000 + 0.0, unit);
}

static void print_measures(struct page *page, const vtft_telemetry *telemetry)
{
    if (telemetry->measure_count == 0)
        return;
    int label_width = 0;
    for (size_t i = 0; i < telemetry->measure_count; i++)
        label_width = widen(label_width, telemetry->measures[i]->label);

    page_heading(page, "Measures");
    page_end_line(page);
    for (size_t i = 0; i < telemetry->measure_count; i++) {
        page_put(page, INK_PLAIN, "  %-*s  ", label_width, telemetry->measures[i]->label);
        print_quantity(page, telemetry->measures[i]);
        page_end_line(page);
    }
}

/* Where the target lies in the operating range:  9.00 [--------*----] 16.50 */
static void print_gauge(struct page *page, const vtft_rail *rail)
{
    static const char track[GAUGE_WIDTH + 1] = "-------------";
    double share = rail->max > rail->min ? (rail->target - rail->min) / (rail->max - rail->min) : 0;
    int mark = (int)lround(fmin(1, fmax(0, share)) * (GAUGE_WIDTH - 1));
    bool below = rail->target<rail->min - 0.0005, above = rail->target> rail->max + 0.0005;

    page_put(page, INK_FAINT, "  %7.2f [%.*s", rail->min, mark, track);
    page_put(page, below || above ? INK_WARNING : INK_GOOD, "%c", below ? '<' : above ? '>' : '*');
    page_put(page, INK_FAINT, "%s] %-*.2f", track + mark + 1, below || above ? 6 : 0, rail->max);
    if (below || above)
        page_put(page, INK_WARNING, " too %s", below ? "low" : "high");
}

static void print_rails(struct page *page, const vtft_telemetry *telemetry)
{
    page_heading(page, "Rails       ");
    page_put(page, INK_FAINT, "%8s    %8s   %24s", "now", "target", "operating range");
    page_end_line(page);
    for (size_t i = 0; i < telemetry->rail_count; i++) {
        const vtft_rail *rail = telemetry->rails[i];
        page_put(page, rail->running ? INK_PLAIN : INK_FAINT, "  %-10s%8.3f V  %8.3f V", rail->name,
                 round(rail->volts * 1000) / 1000 + 0.0, rail->target + 0.0);
        if (!rail->running)
            page_put(page, INK_FAINT, "  %7s", "off");
        else if (rail->min != 0 || rail->max != 0)
            print_gauge(page, rail);
        page_end_line(page);
    }
}

static void print_screen(struct page *page, const vtft_status *status)
{
    page_heading(page, "Screen ");
    page_put(page, status->visible ? INK_GOOD : INK_WARNING, status->visible ? "visible" : "blank");
    page_end_line(page);
    for (size_t i = 0; i < status->blank_reason_count; i++) {
        page_put(page, INK_PLAIN, "  - ");
        page_set_margin(page);
        page_fold(page, INK_PLAIN, "%s", status->blank_reasons[i]);
        page_end_line(page);
    }
}

static void print_finding(struct page *page, const vtft_finding *finding, bool waived)
{
    char time[DURATION_TEXT_SIZE];
    enum ink ink = finding->is_error ? INK_ERROR : INK_WARNING;
    page_put(page, waived ? INK_FAINT : ink, "  %s %s", finding->is_error ? "error" : "warning",
             finding->id);
    page_put(page, INK_FAINT, " at %s", format_duration(finding->time_ns, time));
    if (*finding->file)
        page_put(page, INK_FAINT, ", %s:%" PRIu32, finding->file, finding->line);
    if (finding->count > 1)
        page_put(page, INK_FAINT, ", %" PRIu64 " times", finding->count);
    if (waived)
        page_put(page, INK_FAINT, ", waived");
    page_end_line(page);
    page_put(page, INK_PLAIN, "    ");
    page_set_margin(page);
    page_fold(page, waived ? INK_FAINT : INK_PLAIN, "%s", finding->message);
    page_end_line(page);
}

static void print_ending(struct page *page, const vtft_status *status,
                         const struct verdict *verdict)
{
    print_rails(page, status->telemetry);
    print_screen(page, status);
    page_heading(page, "Findings");
    if (status->finding_count == 0)
        page_put(page, INK_GOOD, " none");
    page_end_line(page);
    for (size_t i = 0; i < status->finding_count; i++)
        print_finding(page, status->findings[i], verdict_waives(verdict, status->findings[i]->id));
}

void status_text_print(const vtft_status *status, const struct verdict *verdict, FILE *out)
{
    struct page page = page_on(out);
    print_title(&page, status);
    page_fold(&page, INK_FAINT, "%s", status->spec + strcspn(status->spec, " "));
    page_end_line(&page);
    for (size_t i = 0; i < status->chip_count; i++)
        print_chip(&page, status->chips[i]);
    print_pins(&page, status);
    print_last_words(&page, "Last gate words", status->gate_words, status->gate_word_count);
    print_last_words(&page, "Last reads", status->reads, status->read_count);
    print_measures(&page, status->telemetry);
    print_grayscale(&page, status->telemetry);
    print_ending(&page, status, verdict);
}

void status_text_print_brief(const vtft_status *status, const struct verdict *verdict, FILE *out)
{
    struct page page = page_on(out);
    print_title(&page, status);
    print_ending(&page, status, verdict);
}
