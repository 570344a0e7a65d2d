#include "rules/blank.h"

#include <stdarg.h>
#include <stdio.h>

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
                     chips->model->gate_registers->chip,
                     field_index(chips->registers.map, FIELD_TE), word);
}

enum { MAX_RAIL_OBSTACLES = 5 };

/* Why VGH, VGL or VREG1OUT is off, sleep and standby aside. */
static size_t find_rail_obstacles(const struct chipset *chips,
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
        {model->vc[drive_setting(chips, FIELD_VC)] == HALT,
         {FIELD_VC, "halts the reference voltage", "choose a VC that selects a fraction of Vci"}},
        {model->bt[drive_setting(chips, FIELD_BT)].vci1_to_ddvdh == HALT && !running[RAIL_DDVDH],
         {FIELD_BT, "halts step-up circuit 1, which makes DDVDH", "set BT to 000 to 101"}},
        {!drive_setting(chips, FIELD_PON) && !running[RAIL_VGL],
         {FIELD_PON, "halts step-up circuit 3, which makes VGL", "set PON=1 40 ms after AP"}},
        {model->vrh[drive_setting(chips, FIELD_VRH)] == HALT && !running[RAIL_VREG1OUT],
         {FIELD_VRH, "halts VREG1OUT, which the grey levels come from",
          "choose a VRH that does not end in 111"}},
    };
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (candidates[i].applies)
            obstacles[count++] = candidates[i].obstacle;
    return count;
}

static struct phrase missing_rails(const struct chipset *chips)
{
    static const enum rail needed[] = {RAIL_VGH, RAIL_VGL, RAIL_VREG1OUT};
    const char *names[COUNT_OF(needed)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (!chips->ramps.targets.running[needed[i]])
            names[count++] = rail_names[needed[i]];
    return phrase_of_names(names, count);
}

void check_display_has_rails(struct findings *findings, const struct chipset *chips)
{
    struct phrase missing = missing_rails(chips);
    if (!missing.text[0])
        return;
    struct obstacle obstacles[MAX_RAIL_OBSTACLES];
    bool explained = find_rail_obstacles(chips, obstacles) > 0;
    FINDINGS_ADD(findings, FINDING_DISPLAY_ON_UNPOWERED, 0,
                 "R07h switched the display on without %s%s%s; %s (Power Supply Setting Flow)",
                 missing.text, explained ? ", because of " : "",
                 explained ? drive_phrase(chips, obstacles[0].field).text : "",
                 explained ? remedy_for(chips, &obstacles[0]).text
                           : "start the power supply first");
}

static void explain_obstacle(struct status *status, const struct chipset *chips,
                             const struct obstacle *obstacle)
{
    add_blank_reason(status, "%s %s; %s.", drive_phrase(chips, obstacle->field).text,
                     obstacle->effect, remedy_for(chips, obstacle).text);
}

static void explain_rails(struct status *status, const struct chipset *chips)
{
    struct phrase missing = missing_rails(chips);
    if (!missing.text[0])
        return;
    if (chips->pins[PIN_OPOFF]) {
        add_blank_reason(status,
                         "OPOFF=1 halts the power supply, and nothing external feeds %s; "
                         "supply that, or tie OPOFF low.",
                         missing.text);
        return;
    }
    struct obstacle obstacles[MAX_RAIL_OBSTACLES];
    size_t count = find_rail_obstacles(chips, obstacles);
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
    if (!drive_setting(chips, FIELD_GON))
        explain_obstacle(status, chips,
                         &(struct obstacle){FIELD_GON, "stops the gate outputs", "set GON=1"});
    if (!setting(chips, FIELD_DTE))
        add_blank_reason(status, "%s keeps every gate closed; set DTE=1.",
                         setting_phrase(chips, FIELD_DTE).text);
}

void explain_blank(struct status *status, const struct chipset *chips)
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
}
