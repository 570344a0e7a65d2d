#include "rules/dcs_picture.h"

#include "chips/dcs_scan.h"

enum { SUBJECT_SET_UP = DCS_CODES };

/* ---- Looking over the RAM ---- */

/* What the glass shows of it. */
struct shown {
    const struct dcs_ram *ram;
    size_t width, row_count;
    size_t starts[DCS_ROWS_MAX]; /* the address of each row's first pixel */
};

static void find_shown(const struct dcs *chip, const struct dcs_module *module, struct shown *shown)
{
    struct dcs_window glass = module->visible;
    size_t left = dcs_reverses_sources(chip) ? module->columns - 1U - glass.right : glass.left;
    int16_t rows[DCS_ROWS_MAX];
    dcs_scan(chip, rows);
    *shown = (struct shown){.ram = &chip->ram, .width = glass.right + 1U - glass.left};
    for (size_t gate = glass.top; gate <= glass.bottom; gate++)
        if (rows[gate] != DCS_NO_ROW)
            shown->starts[shown->row_count++] = (size_t)rows[gate] * module->columns + left;
}

struct tally {
    unsigned written, mirrored;
};

/* A row's counts fit in a byte, which makes for the widest vectors. */
VECTORISED static void count_tags(const uint8_t *tags, size_t count, struct tally *tally)
{
    _Static_assert(DCS_COLUMNS_MAX <= UINT8_MAX, "a row is counted in a byte");
    uint8_t written = 0, mirrored = 0;
    for (size_t i = 0; i < count; i++) {
        written = (uint8_t)(written + ((tags[i] & TAG_WRITTEN) != 0));
        mirrored = (uint8_t)(mirrored + ((tags[i] & TAG_MIRRORED) != 0));
    }
    tally->written += written;
    tally->mirrored += mirrored;
}

/* Whether the written pixels whose TAG_MIRRORED is as given have more than one colour. */
static bool has_detail(const struct shown *shown, bool mirrored)
{
    const uint16_t *first = NULL;
    for (size_t row = 0; row < shown->row_count; row++) {
        for (size_t at = shown->starts[row]; at < shown->starts[row] + shown->width; at++) {
            uint8_t tag = shown->ram->tags[at];
            if (!(tag & TAG_WRITTEN) || !(tag & TAG_MIRRORED) == mirrored)
                continue;
            first = first ? first : &shown->ram->words[at];
            if (shown->ram->words[at] != *first)
                return true;
        }
    }
    return false;
}

/* Drivers clear the screen before they set MADCTL, and one colour has no mirror image. */
static bool shows_mirror_writing(const struct dcs_watch *watch, const struct dcs_module *module,
                                 const struct shown *shown, struct tally tally)
{
    const struct dcs *chip = watch->chip;
    bool odd_is_wrong =
        !(dcs_reverses_sources(chip) ^ dcs_reverses_gates(chip) ^ module->is_flipped);
    unsigned wrong = odd_is_wrong ? tally.mirrored : tally.written - tally.mirrored;
    bool only_lines =
        !(dcs_orders_drawn_in(watch) & (odd_is_wrong ? HEARD_ODD_ORDER : HEARD_EVEN_ORDER));
    if (wrong == 0 || (only_lines && wrong < tally.written - wrong))
        return false;
    return dcs_setting_faults(chip, module) & FAULT_MIRRORED || has_detail(shown, odd_is_wrong);
}

/* Past the end of the RAM counts too, if what was drawn is no larger than the glass. One column
 * or row too many, from the right corner, is a mistake in the window and not in the offsets. */
static bool drew_beside_glass(const struct dcs_watch *watch, const struct dcs_module *module)
{
    const struct dcs *chip = watch->chip;
    struct dcs_window drawn, glass = dcs_glass_window(chip, module), visible = module->visible;
    if (!dcs_drawn_window(watch, &drawn))
        return false;
    int wider = (drawn.right - drawn.left) - (glass.right - glass.left);
    int taller = (drawn.bottom - drawn.top) - (glass.bottom - glass.top);
    if (drawn.left == glass.left && drawn.top == glass.top && wider <= 1 && taller <= 1)
        return false;
    if (watch->heard & HEARD_LOST_PIXEL && wider <= 0 && taller <= 0)
        return true;

    size_t left = dcs_reverses_sources(chip) ? module->columns - 1U - visible.right : visible.left;
    struct tally all = {0}, under = {0};
    for (size_t row = 0; row < module->rows; row++) {
        const uint8_t *tags = chip->ram.tags + row * module->columns;
        size_t gate = dcs_reverses_gates(chip) ? module->rows - 1 - row : row;
        count_tags(tags, module->columns, &all);
        if (gate >= visible.top && gate <= visible.bottom)
            count_tags(tags + left, visible.right + 1U - visible.left, &under);
    }
    /* Scrolling can show unwritten rows although the offsets are right. */
    return all.written > under.written && under.written < watch->glass_pixels;
}

static unsigned scrolling_rows(const uint16_t *settings)
{
    return (unsigned)settings[DCS_TFA] + settings[DCS_VSA] + settings[DCS_BFA];
}

/* The ST7735S's datasheet gives 162 at every size, and its reset values add up to the size. */
static bool scrolling_areas_add_up(const struct dcs *chip)
{
    unsigned sum = scrolling_rows(chip->settings);
    return sum == chip->ram.rows || sum == chip->model->scrolling_rows;
}

/* A start at either end of the area moves nothing, so it does no harm. */
static bool scrolling_is_undefined(const struct dcs *chip)
{
    const uint16_t *settings = chip->settings;
    int moved = settings[DCS_VSP] - settings[DCS_TFA];
    if (!dcs_is_driving(chip) || !settings[DCS_SCROLLING] || settings[DCS_PARTIAL] || moved == 0)
        return false;
    return moved < 0 || moved > settings[DCS_VSA] || !scrolling_areas_add_up(chip);
}

struct dcs_survey dcs_survey(const struct dcs_watch *watch, const struct dcs_module *module)
{
    const struct dcs *chip = watch->chip;
    struct shown shown;
    struct tally tally = {0};
    find_shown(chip, module, &shown);
    for (size_t row = 0; row < shown.row_count; row++)
        count_tags(chip->ram.tags + shown.starts[row], shown.width, &tally);

    struct dcs_survey survey = {.shown = (unsigned)(shown.row_count * shown.width)};
    survey.unwritten = survey.shown - tally.written;
    if (tally.written > 0)
        survey.faults = dcs_setting_faults(chip, module) & ~(unsigned)FAULT_MIRRORED;
    if (shows_mirror_writing(watch, module, &shown, tally))
        survey.faults |= FAULT_MIRRORED;
    if (survey.unwritten > 0)
        survey.faults |= FAULT_UNWRITTEN | (drew_beside_glass(watch, module) ? FAULT_OFFSET : 0);
    if (scrolling_is_undefined(chip))
        survey.faults |= FAULT_SCROLL;
    if (dcs_set_up_is_foreign(watch) || dcs_set_up_is_for_registers(watch))
        survey.faults |= FAULT_SET_UP;
    return survey;
}

/* ---- Saying what to do about it ---- */

struct report {
    struct findings *findings;
    const struct dcs *chip;
    const struct dcs_module *module;
    unsigned unwritten;
    const char *advice;
};

static unsigned madctl_of(const struct dcs *chip)
{
    return chip->parameters[DCS_MADCTL][0];
}

/* ", as C0h LCMCTRL has XBGR=0", if a maker's bit is what reverses a standard one. */
static struct phrase reversed_by(const struct dcs *chip, enum dcs_setting setting)
{
    if (!dcs_has_changed(chip, setting))
        return (struct phrase){""};
    return phrase_of(", as %s", dcs_setting_phrase(chip, setting).text);
}

static bool settings_have(const struct report *report, enum dcs_fault fault)
{
    return dcs_setting_faults(report->chip, report->module) & fault;
}

static unsigned madctl_with_right_colors(const struct report *report)
{
    return madctl_of(report->chip) ^ (settings_have(report, FAULT_COLOR_ORDER) ? 0x08 : 0);
}

/* Where MADCTL mirrors too, that finding gives the one value that cures both. */
static void report_color_order(const struct report *report)
{
    const struct dcs *chip = report->chip;
    struct phrase value = {""};
    if (!settings_have(report, FAULT_MIRRORED))
        value =
            phrase_of(": send %02Xh, not %02Xh", madctl_with_right_colors(report), madctl_of(chip));
    FINDINGS_ADD(report->findings, FINDING_COLOR_ORDER, 0,
                 "red and blue are swapped on this %s glass%s; %s BGR (08h) in 36h MADCTL at every "
                 "rotation%s%s (Memory Access Control)",
                 report->module->is_bgr ? "BGR" : "RGB", reversed_by(chip, DCS_XBGR).text,
                 chip->settings[DCS_BGR] ? "clear" : "set", value.text, report->advice);
}

static void report_inversion(const struct report *report)
{
    const struct dcs *chip = report->chip;
    const char *command = chip->settings[DCS_INVERTED] ? "20h INVOFF" : "21h INVON";
    struct phrase cure = phrase_of("send %s: this glass is %s", command,
                                   report->module->is_black ? "IPS" : "normally white");
    if (dcs_has_changed(chip, DCS_XINV))
        cure = phrase_of("change that bit back, or send %s", command);
    FINDINGS_ADD(report->findings, FINDING_INVERSION_MISMATCH, 0,
                 "the glass shows a negative%s; %s%s (Display Inversion On)",
                 reversed_by(chip, DCS_XINV).text, cure.text, report->advice);
}

/* "C0h (MY changed; then add 0 to columns and 80 to rows)" */
static struct phrase unmirrored_by(const struct report *report, enum dcs_setting bit)
{
    struct dcs_window now = dcs_glass_window(report->chip, report->module),
                      then = dcs_glass_window_mirrored(report->chip, report->module, bit);
    struct phrase phrase = phrase_of(
        "%02Xh (%s%s changed", madctl_with_right_colors(report) ^ (bit == DCS_MX ? 0x40 : 0x80),
        bit == DCS_MX ? "MX" : "MY", settings_have(report, FAULT_COLOR_ORDER) ? " and BGR" : "");
    if (then.left != now.left || then.top != now.top)
        phrase_append(&phrase, "; then add %u to columns and %u to rows", then.left, then.top);
    phrase_append(&phrase, ")");
    return phrase;
}

static void report_mirrored(const struct report *report)
{
    unsigned madctl = madctl_of(report->chip);
    if (settings_have(report, FAULT_MIRRORED))
        FINDINGS_ADD(report->findings, FINDING_MIRRORED, 0,
                     "the screen shows a mirror image; send 36h MADCTL %s or %s, not %02Xh%s "
                     "(Memory Access Control)",
                     unmirrored_by(report, DCS_MX).text, unmirrored_by(report, DCS_MY).text, madctl,
                     report->advice);
    else
        FINDINGS_ADD(report->findings, FINDING_MIRRORED, 0,
                     "the screen shows a mirror image; it was drawn before 36h MADCTL became "
                     "%02Xh, which only steers later writes, so draw it again%s (Memory Access "
                     "Control)",
                     madctl, report->advice);
}

static void report_offset(const struct report *report)
{
    struct dcs_window glass = dcs_glass_window(report->chip, report->module);
    FINDINGS_ADD(report->findings, FINDING_OFFSET_MISMATCH, 0,
                 "pixels went beside the %ux%u glass, and part of it got none; add %u to columns "
                 "and %u to rows at this rotation (36h MADCTL %02Xh), and no other offsets%s "
                 "(Column Address Set)",
                 glass.right + 1U - glass.left, glass.bottom + 1U - glass.top, glass.left,
                 glass.top, madctl_of(report->chip), report->advice);
}

static void report_unwritten(const struct report *report)
{
    FINDINGS_ADD(report->findings, FINDING_UNINITIALIZED_RAM, 0,
                 "the screenshot shows %u pixels that were never written; RAM powers up as noise, "
                 "so fill the whole screen before 29h DISPON%s (Memory Write)",
                 report->unwritten, report->advice);
}

static void report_scroll(const struct report *report)
{
    const struct dcs *chip = report->chip;
    const uint16_t *settings = chip->settings;
    if (!scrolling_areas_add_up(chip))
        FINDINGS_ADD(report->findings, FINDING_SETTING_PROHIBITED, DCS_VSCRDEF,
                     "the three areas of %s add up to %u rows, which leaves scrolling undefined; "
                     "make them add up to the RAM's %u, with the rows beside the glass in the "
                     "fixed areas (Vertical Scrolling Definition)",
                     dcs_command_label(chip, DCS_VSCRDEF).text, scrolling_rows(settings),
                     chip->ram.rows);
    else
        FINDINGS_ADD(
            report->findings, FINDING_SETTING_PROHIBITED, DCS_VSCRDEF,
            "%s, outside the scrolling area of %u rows from row %u; it is a row of RAM, so "
            "keep it within them (Vertical Scrolling Start Address)",
            dcs_setting_phrase(chip, DCS_VSP).text, settings[DCS_VSA], settings[DCS_TFA]);
}

static void report_set_up(struct findings *findings, const struct dcs_watch *watch,
                          const struct dcs_module *fitting, const struct dcs_module *set_up_for)
{
    const char *own = watch->chip->model->name;
    if (dcs_set_up_is_for_registers(watch))
        FINDINGS_ADD(
            findings, FINDING_UNKNOWN_REGISTER, SUBJECT_SET_UP,
            "the set-up is for a chip with 16-bit registers, and this board has an %s; use "
            "a driver for the %s, or a board such as hd66773r (Command List)",
            own, own);
    else if (set_up_for)
        FINDINGS_ADD(findings, FINDING_UNKNOWN_REGISTER, SUBJECT_SET_UP,
                     "the set-up is for an %s, and this board has an %s; use a driver for the %s, "
                     "or the board %s (Command List)",
                     set_up_for->model->name, own, own, (fitting ? fitting : set_up_for)->name);
}

void report_dcs_faults(struct findings *findings, const struct dcs_watch *watch,
                       const struct dcs_module *module, struct dcs_survey survey,
                       const struct dcs_module *others, size_t other_count)
{
    static const struct {
        enum dcs_fault fault;
        enum dcs_place place;
        void (*say)(const struct report *report);
    } rows[] = {
        {FAULT_COLOR_ORDER, AT_MADCTL, report_color_order},
        {FAULT_INVERSION, AT_INVERSION, report_inversion},
        {FAULT_MIRRORED, AT_MADCTL, report_mirrored},
        {FAULT_OFFSET, AT_RAMWR, report_offset},
        {FAULT_SCROLL, AT_SCROLL, report_scroll},
        {FAULT_UNWRITTEN, AT_NOTHING, report_unwritten},
    };
    const struct dcs_module *fitting = dcs_module_for_traffic(watch, module, others, other_count);
    report_set_up(findings, watch, fitting, dcs_module_for_set_up(watch, others, other_count));

    struct phrase advice = {""};
    if (fitting)
        advice = phrase_of("; the traffic would fit the board %s", fitting->name);
    const struct origin *origin = findings->origin;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct origin *place = &watch->places[rows[i].place];
        findings->origin = place->line || place->file[0] ? place : origin;
        if (survey.faults & rows[i].fault)
            rows[i].say(
                &(struct report){findings, watch->chip, module, survey.unwritten, advice.text});
    }
    findings->origin = origin;
}
