#include "rules/blank.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void add_blank_reason(struct status *status, const char *format, ...)
{
    if (status->blank_reason_count == MAX_BLANK_REASONS)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(status->blank_reasons[status->blank_reason_count++], SENTENCE_SIZE, format,
              arguments);
    va_end(arguments);
}

/* A field whose present code keeps the picture away. */
struct obstacle {
    enum field field;
    const char *effect;
    const char *remedy;
};

/* Where firmware has set the field already, what is missing is the transfer. */
static struct phrase remedy_for(const struct chipset *chips, const struct obstacle *obstacle)
{
    int word = chipset_has_gate_chip(chips) ? chipset_unsent_word(chips, obstacle->field) : -1;
    if (word < 0)
        return phrase_of("%s", obstacle->remedy);
    return phrase_of("the new value was never transferred to the %s: write R%02Xh=010%dh",
                     field_owner(chips->model->gate_registers, obstacle->field),
                     field_index(chips->registers.map, FIELD_TE), word);
}

/* Sets of rails. There is no picture without the first, and a poor one without the second. */
enum {
    PICTURE_RAILS = 1 << RAIL_VGH | 1 << RAIL_VGL | 1 << RAIL_VREG1OUT,
    SUPPORTING_RAILS = 1 << RAIL_DDVDH | 1 << RAIL_VCOMH | 1 << RAIL_VGOFFL,
};

static unsigned halted_among(const struct rail_targets *targets, unsigned rails)
{
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        if (targets->running[rail])
            rails &= ~(1U << rail);
    return rails;
}

static struct phrase names_of(unsigned rails)
{
    const char *names[RAIL_COUNT];
    size_t count = 0;
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        if (rails & 1U << rail)
            names[count++] = rail_names[rail];
    return phrase_of_names(names, count);
}

enum { MAX_RAIL_OBSTACLES = 6 };

/* Why these rails are off, OPOFF, sleep and standby aside. */
static size_t find_rail_obstacles(const struct chipset *chips, unsigned missing,
                                  struct obstacle obstacles[MAX_RAIL_OBSTACLES])
{
    const struct power_model *model = chips->model->power;
    const bool *running = chips->ramps.targets.running;
    const struct {
        bool applies;
        struct obstacle obstacle;
    } candidates[MAX_RAIL_OBSTACLES] = {
        {drive_setting(chips, FIELD_AP) == 0,
         {FIELD_AP, "halts the amplifiers and step-up circuits", "set AP to 001 to 101"}},
        {model->vc[drive_setting(chips, FIELD_VC)] == HALT &&
             !(running[RAIL_DDVDH] && running[RAIL_VREG1OUT]),
         {FIELD_VC, "halts the reference voltage",
          "choose a VC that selects a fraction of Vci, or supply VCI1 and VREG1"}},
        {model->bt[drive_setting(chips, FIELD_BT)].vci1_to_ddvdh == HALT && !running[RAIL_DDVDH],
         {FIELD_BT, "halts step-up circuit 1, which makes DDVDH", "set BT to 000 to 101"}},
        {!drive_setting(chips, FIELD_PON) && !running[RAIL_VGL],
         {FIELD_PON, "halts step-up circuit 3, which makes VGL", "set PON=1 40 ms after AP"}},
        {model->vrh[drive_setting(chips, FIELD_VRH)] == HALT && !running[RAIL_VREG1OUT],
         {FIELD_VRH, "halts VREG1OUT, which the grey levels come from",
          "choose a VRH that does not end in 111"}},
        {model->vrl[drive_setting(chips, FIELD_VRL)] == HALT && missing & 1 << RAIL_VGOFFL,
         {FIELD_VRL, "halts VREG2OUT, which the gates' off level comes from",
          "choose a VRL that gives Vgoff from -5 V to -16 V"}},
    };
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (candidates[i].applies)
            obstacles[count++] = candidates[i].obstacle;
    return count;
}

static void report_missing_rails(struct findings *findings, const struct chipset *chips,
                                 unsigned missing)
{
    struct obstacle obstacles[MAX_RAIL_OBSTACLES];
    struct phrase cause = {""}, remedy = {"start the power supply first"};
    if (chips->pins[PIN_OPOFF]) {
        cause = phrase_of(", because of OPOFF=1");
        remedy = phrase_of("supply that from outside, or tie OPOFF low");
    } else if (find_rail_obstacles(chips, missing, obstacles) > 0) {
        cause = phrase_of(", because of %s", drive_phrase(chips, obstacles[0].field).text);
        remedy = remedy_for(chips, &obstacles[0]);
    }
    FINDINGS_ADD(findings, FINDING_DISPLAY_ON_UNPOWERED, !(missing & PICTURE_RAILS),
                 "R07h has the display on without %s%s; %s (Power Supply Setting Flow)",
                 names_of(missing).text, cause.text, remedy.text);
}

void check_display_has_rails(struct findings *findings, const struct chipset *chips,
                             const struct rail_targets *before)
{
    unsigned halted = halted_among(&chips->ramps.targets, PICTURE_RAILS | SUPPORTING_RAILS);
    /* Sleep and standby halt the display along with the rails. */
    if (before && (chipset_is_asleep(chips) || halted_among(before, halted) == halted))
        return;
    if (halted)
        report_missing_rails(findings, chips,
                             halted & PICTURE_RAILS ? halted & PICTURE_RAILS : halted);
}

static void explain_obstacle(struct status *status, const struct chipset *chips,
                             const struct obstacle *obstacle)
{
    add_blank_reason(status, "%s %s; %s.", drive_phrase(chips, obstacle->field).text,
                     obstacle->effect, remedy_for(chips, obstacle).text);
}

static void explain_rails(struct status *status, const struct chipset *chips)
{
    unsigned halted = halted_among(&chips->ramps.targets, PICTURE_RAILS);
    if (!halted)
        return;
    struct phrase missing = names_of(halted);
    if (chips->pins[PIN_OPOFF]) {
        add_blank_reason(status,
                         "OPOFF=1 halts the power supply, and nothing external feeds %s; "
                         "supply that, or tie OPOFF low.",
                         missing.text);
        return;
    }
    struct obstacle obstacles[MAX_RAIL_OBSTACLES];
    size_t count = find_rail_obstacles(chips, halted, obstacles);
    for (size_t i = 0; i < count; i++)
        explain_obstacle(status, chips, &obstacles[i]);
    if (status->blank_reason_count == 0)
        add_blank_reason(status, "The supplies are too low to make %s; check VCI.", missing.text);
}

static void explain_modes(struct status *status, const struct chipset *chips)
{
    if (setting(chips, FIELD_STB))
        add_blank_reason(status, "%s is standby; write R00h=0001h, wait 10 ms and clear STB.",
                         setting_phrase(chips, FIELD_STB).text);
    if (setting(chips, FIELD_SLP))
        add_blank_reason(status, "%s is sleep; clear SLP.", setting_phrase(chips, FIELD_SLP).text);
    else if (drive_setting(chips, FIELD_SLP))
        explain_obstacle(status, chips, &(struct obstacle){FIELD_SLP, "is sleep", "clear SLP"});
}

static void explain_display_control(struct status *status, const struct chipset *chips)
{
    if (setting(chips, FIELD_D) != 3)
        add_blank_reason(status, "%s keeps the picture off the source lines; set D=11.",
                         setting_phrase(chips, FIELD_D).text);
    const char *without_gon = chipset_has_gate_chip(chips) ? "grounds Vcom and the gate outputs"
                                                           : "holds every gate at VGH";
    if (!drive_setting(chips, FIELD_GON))
        explain_obstacle(status, chips, &(struct obstacle){FIELD_GON, without_gon, "set GON=1"});
    if (!setting(chips, FIELD_DTE))
        add_blank_reason(status, "%s keeps the gates from being scanned; set DTE=1.",
                         setting_phrase(chips, FIELD_DTE).text);
}

static const char *doubt_of_setup(const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->list[i].id == finding_id(FINDING_WIRING))
            return "The writes may not have arrived as they were meant; see `wiring` first.";
        if (findings->list[i].id == finding_id(FINDING_SPI_START_BYTE))
            return "The chip ignored writes for their start byte, which must suit the board's "
                   "`id`; see `spi-start-byte` first.";
    }
    return NULL;
}

/* The other reasons tell the driver to set what it may well have sent. */
static void put_setup_first(struct status *status, const struct findings *findings)
{
    const char *doubt = doubt_of_setup(findings);
    if (!doubt)
        return;
    size_t kept = fewer(status->blank_reason_count, MAX_BLANK_REASONS - 1);
    memmove(status->blank_reasons + 1, status->blank_reasons, kept * sizeof *status->blank_reasons);
    snprintf(status->blank_reasons[0], SENTENCE_SIZE, "%s", doubt);
    status->blank_reason_count = kept + 1;
}

void explain_blank(struct status *status, const struct chipset *chips,
                   const struct findings *findings)
{
    if (!chips->pins[PIN_RESET]) {
        add_blank_reason(status, "The RESET pin is low; raise it.");
    } else if (chipset_is_driving(chips)) {
        add_blank_reason(status,
                         "No line of the picture reaches the glass; check %s=%u and SE1=%u against "
                         "%s and %s.",
                         setting_label(chips, FIELD_SS1).text, setting(chips, FIELD_SS1),
                         setting(chips, FIELD_SE1), drive_phrase(chips, FIELD_NL).text,
                         drive_phrase(chips, FIELD_SCN).text);
    } else {
        explain_modes(status, chips);
        explain_rails(status, chips);
        explain_display_control(status, chips);
    }
    put_setup_first(status, findings);
}
