#include "rules/flow_mistakes.h"

#include <math.h>

#include "chips/scan.h"

#define RESET_FUNCTION "Reset Function"
#define POWER_FLOW "Power Supply Setting Flow"
#define DISPLAY_FLOW "Instruction Setting Flow"
#define STANDBY_FLOW "Standby and Sleep"
#define COLOUR_FLOW "8-color Display Mode"
#define PARTIAL_FLOW "Screen-split Drive Function"

/* ---- Waits ---- */

static const struct wait_rule {
    enum milestone since;
    uint64_t ns;
    unsigned frames;
    enum field field; /* whose write ends the wait, if one does */
    const char *step, *after, *section;
} waits[] = {
    [WAIT_RESET_PULSE] = {AT_RESET_LOW, MS_NS, 0, FIELD_NONE, "RESET rose",
                          "it fell; the pulse needs", RESET_FUNCTION},
    [WAIT_AFTER_SUPPLIES] = {AT_SUPPLIES_ON, OSCILLATOR_SETTLE_NS, 0, FIELD_NONE,
                             "the bus was used", "the supplies came on; the oscillator needs",
                             RESET_FUNCTION},
    [WAIT_AFTER_RESET] = {AT_RESET_OUT_OF_STANDBY, OSCILLATOR_SETTLE_NS, 0, FIELD_NONE,
                          "the bus was used", "a reset ended standby; the oscillator needs",
                          STANDBY_FLOW},
    [WAIT_AFTER_OSCILLATOR] = {AT_OSCILLATOR_START, OSCILLATOR_SETTLE_NS, 0, FIELD_NONE,
                               "an instruction came", "R00h started the oscillator; it needs",
                               "Start Oscillation"},
    [WAIT_FOR_PON] = {AT_STEP_UP_START, 40 * MS_NS, 0, FIELD_PON, " was set",
                      "AP started the step-up circuits; they need", POWER_FLOW},
    [WAIT_FOR_DISPLAY] = {AT_PON_SET, 100 * MS_NS, 0, FIELD_DTE,
                          ", GON and D switched the display on",
                          "PON started step-up circuit 3; the rails need", POWER_FLOW},
    [WAIT_FOR_GON] = {AT_DISPLAY_OPERATES, 0, 2, FIELD_GON, " was set",
                      "D=01 started the scan; it needs 2 frames,", DISPLAY_FLOW},
    [WAIT_FOR_DTE] = {AT_SOURCES_ON, 0, 2, FIELD_DTE, " was set",
                      "D=11 started the sources; they need 2 frames,", DISPLAY_FLOW},
    [WAIT_TO_CLEAR_DTE] = {AT_SOURCES_OFF, 0, 2, FIELD_DTE, " was cleared",
                           "D=10 began to blank the glass; that needs 2 frames,", DISPLAY_FLOW},
    [WAIT_TO_CLEAR_GON] = {AT_DTE_CLEARED, 0, 2, FIELD_GON, " or D was cleared",
                           "DTE=0 closed the gates; that needs 2 frames,", DISPLAY_FLOW},
    [WAIT_TO_CLEAR_AP] = {AT_NEGATIVE_RAILS_HALT, 100 * MS_NS, 0, FIELD_AP, " was cleared",
                          "PON and VCOMG halted the negative rails; they need", POWER_FLOW},
    [WAIT_AFTER_CL] = {AT_COLOURS_SWITCHED, 40 * MS_NS, 0, FIELD_D, " started the scan",
                       "CL switched the grey levels; they need", COLOUR_FLOW},
    [WAIT_FOR_PT] = {AT_SCREENS_SHRUNK, 0, 2, FIELD_PT, " shut the gates outside the screens",
                     "the screens shrank; blanking those lines needs 2 frames,", PARTIAL_FLOW},
};

static struct phrase label_or_nothing(const struct flows *flows, enum field field)
{
    return field ? setting_label(flows->chips, field) : (struct phrase){""};
}

void check_wait(struct flows *flows, enum wait wait)
{
    const struct wait_rule *rule = &waits[wait];
    if (flows->reached_ns[rule->since] == NEVER)
        return;
    uint64_t waited_ns = flows->findings->clock->now_ns - flows->reached_ns[rule->since];
    uint64_t needed_ns = rule->ns + (uint64_t)floor(rule->frames * scan_frame_ns(flows->chips));
    /* PON acts a line after its transfer, and the source driver's bits at once. */
    if (wait == WAIT_FOR_DISPLAY && chipset_has_gate_chip(flows->chips))
        needed_ns += (uint64_t)ceil(scan_line_ns(flows->chips));
    if (waited_ns >= needed_ns)
        return;
    FINDINGS_ADD(flows->findings, FINDING_WAIT_TOO_SHORT, wait,
                 "%s%s %s after %s %s, so wait %s longer (%s)",
                 label_or_nothing(flows, rule->field).text, rule->step,
                 phrase_of_time_waited(waited_ns).text, rule->after,
                 phrase_of_time_needed(needed_ns).text,
                 phrase_of_time_needed(needed_ns - waited_ns).text, rule->section);
    /* One wait is one mistake, however many transfers come before it is over. */
    if (rule->field == FIELD_NONE)
        flows->reached_ns[rule->since] = NEVER;
}

/* ---- Order ---- */

#define ON_ORDER "the order is AP, VCOMG, 40 ms, PON, 100 ms, display on"
#define OFF_ORDER "the order is display off, BT=110, PON=0 and VCOMG=0, 100 ms, AP=000"
#define SHOW_ORDER "the order is D=01, 2 frames, GON=1, D=11, 2 frames, DTE=1"
#define HIDE_ORDER "the order is D=10, 2 frames, DTE=0, 2 frames, GON=0 and D=00"

static const struct {
    enum field field;
    const char *text, *section;
} missteps[] = {
    [NO_RESET] =
        {FIELD_NONE,
         "the bus was used with no reset since the supplies came on; hold RESET low for 1 ms first",
         POWER_FLOW},
    [VCOMG_BEFORE_AP] = {FIELD_VCOMG, " was set before AP started the step-up circuits; " ON_ORDER,
                         POWER_FLOW},
    [PON_BEFORE_AP] = {FIELD_PON, " was set before AP started the step-up circuits; " ON_ORDER,
                       POWER_FLOW},
    [VCOMG_AFTER_PON] = {FIELD_VCOMG, " was set after PON; " ON_ORDER, POWER_FLOW},
    [GON_BEFORE_SCAN] = {FIELD_GON, " was set before D=01 had started the scan; " SHOW_ORDER,
                         DISPLAY_FLOW},
    [SOURCES_BEFORE_GON] = {FIELD_D, " became 11 while GON=0; " SHOW_ORDER, DISPLAY_FLOW},
    [DTE_BEFORE_SOURCES] = {FIELD_DTE, " was set before GON=1 and D=11; " SHOW_ORDER, DISPLAY_FLOW},
    [DTE_CLEARED_FIRST] = {FIELD_DTE, " was cleared before D=10 had blanked the glass; " HIDE_ORDER,
                           DISPLAY_FLOW},
    [GON_CLEARED_FIRST] = {FIELD_GON, " or D was cleared before DTE; " HIDE_ORDER, DISPLAY_FLOW},
    [HALTED_WITH_DISPLAY_ON] =
        {FIELD_DTE,
         ", GON and D still had the display on when a step-up circuit was halted; " OFF_ORDER,
         POWER_FLOW},
    [PON_CLEARED_FIRST] =
        {FIELD_PON, " or VCOMG was cleared before BT=110 had halted step-up circuit 1; " OFF_ORDER,
         POWER_FLOW},
    [AP_CLEARED_FIRST] = {FIELD_AP, " was cleared before PON and VCOMG; " OFF_ORDER, POWER_FLOW},
    [SUPPLIES_CUT] =
        {FIELD_AP, " still had the step-up circuits running when the supplies went off; " OFF_ORDER,
         POWER_FLOW},
    [STANDBY_TOO_SOON] = {FIELD_STB,
                          " was set before the display and the power were off; " OFF_ORDER
                          ", STB=1",
                          STANDBY_FLOW},
    [SLEEP_TOO_SOON] = {FIELD_SLP,
                        " was set before the display and the power were off; " OFF_ORDER ", SLP=1",
                        STANDBY_FLOW},
    [WOKEN_WITHOUT_OSCILLATOR] =
        {FIELD_STB,
         " was cleared with the oscillator halted; the order is R00h=0001h, 10 ms, STB=0",
         STANDBY_FLOW},
    [GON_NOT_TRANSFERRED] = {FIELD_GON,
                             " was set, but not transferred before D=11 or DTE=1; the order is "
                             "D=01, 2 frames, GON=1, R0Ah=0100h, D=11, 2 frames, DTE=1",
                             "Gate Serial Transfer"},
    [EQUALISING_AT_DISPLAY_OFF] = {FIELD_EQ,
                                   " was not 00 when the display began to go off; clear it before "
                                   "D=10",
                                   DISPLAY_FLOW},
    [CL_WITH_DISPLAY_ON] = {FIELD_CL,
                            " changed before the display was off; the order is display off, RAM, "
                            "CL, 40 ms, display on",
                            COLOUR_FLOW},
    [PT_BEFORE_SCREENS] = {FIELD_PT,
                           " was not 00 when the screens shrank, so the lines that left them are "
                           "never blanked; the order is PT=00, SS and SE, 2 frames, PT",
                           PARTIAL_FLOW},
};

void report_misstep(struct flows *flows, enum misstep misstep)
{
    FINDINGS_ADD(flows->findings, FINDING_POWER_ORDER, misstep, "%s%s (%s)",
                 label_or_nothing(flows, missteps[misstep].field).text, missteps[misstep].text,
                 missteps[misstep].section);
}
