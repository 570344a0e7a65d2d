#include "rules/flows.h"

#include <math.h>

#include "chips/scan.h"

#define RESET_FUNCTION "Reset Function"
#define POWER_FLOW "Power Supply Setting Flow"
#define DISPLAY_FLOW "Instruction Setting Flow"
#define STANDBY_FLOW "Standby and Sleep"

#define OSCILLATOR_SETTLE_NS (10 * MS_NS)

/* ---- Waits ---- */

/* The values are findings' subjects, and so part of a saved display: add at the end. */
enum wait {
    WAIT_RESET_PULSE,
    WAIT_AFTER_SUPPLIES,
    WAIT_AFTER_RESET,
    WAIT_AFTER_OSCILLATOR,
    WAIT_FOR_PON,
    WAIT_FOR_DISPLAY,
    WAIT_FOR_GON,
    WAIT_FOR_DTE,
    WAIT_TO_CLEAR_DTE,
    WAIT_TO_CLEAR_GON,
    WAIT_TO_CLEAR_AP,
};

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
    [WAIT_AFTER_RESET] = {AT_RESET_HIGH, OSCILLATOR_SETTLE_NS, 0, FIELD_NONE, "the bus was used",
                          "the reset ended; the oscillator needs", POWER_FLOW},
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
};

static uint64_t now_ns(const struct flows *flows)
{
    return flows->findings->clock->now_ns;
}

static void reach(struct flows *flows, enum milestone milestone)
{
    flows->reached_ns[milestone] = now_ns(flows);
}

static struct phrase label_or_nothing(const struct flows *flows, enum field field)
{
    return field ? setting_label(flows->chips, field) : (struct phrase){""};
}

static void check_wait(struct flows *flows, enum wait wait)
{
    const struct wait_rule *rule = &waits[wait];
    if (flows->reached_ns[rule->since] == NEVER)
        return;
    uint64_t waited_ns = now_ns(flows) - flows->reached_ns[rule->since];
    uint64_t needed_ns = rule->ns + (uint64_t)floor(rule->frames * scan_frame_ns(flows->chips));
    if (waited_ns >= needed_ns)
        return;
    FINDINGS_ADD(flows->findings, FINDING_WAIT_TOO_SHORT, wait,
                 "%s%s %s after %s %s, so wait %s longer (%s)",
                 label_or_nothing(flows, rule->field).text, rule->step,
                 phrase_of_duration((double)waited_ns).text, rule->after,
                 phrase_of_duration((double)needed_ns).text,
                 phrase_of_duration((double)(needed_ns - waited_ns)).text, rule->section);
}

/* ---- Order ---- */

/* Subjects too: add at the end. */
enum misstep {
    NO_RESET,
    VCOMG_BEFORE_AP,
    PON_BEFORE_AP,
    VCOMG_AFTER_PON,
    GON_BEFORE_SCAN,
    SOURCES_BEFORE_GON,
    DTE_BEFORE_SOURCES,
    DTE_CLEARED_FIRST,
    GON_CLEARED_FIRST,
    HALTED_WITH_DISPLAY_ON,
    PON_CLEARED_FIRST,
    AP_CLEARED_FIRST,
    SUPPLIES_CUT,
    STANDBY_TOO_SOON,
    SLEEP_TOO_SOON,
    WOKEN_WITHOUT_OSCILLATOR,
};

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
};

static void report(struct flows *flows, enum misstep misstep)
{
    FINDINGS_ADD(flows->findings, FINDING_POWER_ORDER, misstep, "%s%s (%s)",
                 label_or_nothing(flows, missteps[misstep].field).text, missteps[misstep].text,
                 missteps[misstep].section);
}

/* ---- From one stage to the next ---- */

static struct stage stage_of(const struct chipset *chips)
{
    const struct step_up_factors *bt = &chips->model->power->bt[drive_setting(chips, FIELD_BT)];
    return (struct stage){
        .running = chipset_power_is_running(chips),
        .step_up_1 = bt->vci1_to_ddvdh != HALT,
        .vcomg = drive_setting(chips, FIELD_VCOMG),
        .pon = drive_setting(chips, FIELD_PON),
        .sleep = setting(chips, FIELD_SLP) || drive_setting(chips, FIELD_SLP),
        .standby = setting(chips, FIELD_STB),
        .gon = setting(chips, FIELD_GON),
        .dte = setting(chips, FIELD_DTE),
        .d = setting(chips, FIELD_D),
    };
}

static bool sources_are_on(struct stage stage)
{
    return stage.gon && stage.d == 3;
}

static bool is_on(struct stage stage)
{
    return sources_are_on(stage) && stage.dte;
}

static bool is_off(struct stage stage)
{
    return !stage.gon && !stage.dte && stage.d == 0;
}

static void follow_power_on(struct flows *flows, struct stage was, struct stage is)
{
    bool started = is.running && (!was.running || (is.step_up_1 && !was.step_up_1));
    if (started) {
        reach(flows, AT_STEP_UP_START);
        flows->reached_ns[AT_NEGATIVE_RAILS_HALT] = NEVER;
    }

    if (is.vcomg && !was.vcomg && !is.running)
        report(flows, VCOMG_BEFORE_AP);
    else if (is.vcomg && !was.vcomg && was.pon && was.running)
        report(flows, VCOMG_AFTER_PON);

    if (is.pon && (started || (!was.pon && !is.running)))
        report(flows, PON_BEFORE_AP);
    else if (is.pon && !was.pon)
        check_wait(flows, WAIT_FOR_PON);
    if (is.pon && is.running && (started || !was.pon))
        reach(flows, AT_PON_SET);
}

static void follow_power_off(struct flows *flows, struct stage was, struct stage is)
{
    /* Sleep and standby halt everything at once, and have a rule of their own. */
    if (!was.running || is.sleep || is.standby)
        return;
    bool negative_halted = (was.pon && !is.pon) || (was.vcomg && !is.vcomg);
    if (!is_off(is) && (negative_halted || !is.running || (was.step_up_1 && !is.step_up_1)))
        report(flows, HALTED_WITH_DISPLAY_ON);
    if (negative_halted && is.step_up_1)
        report(flows, PON_CLEARED_FIRST);
    if (negative_halted)
        reach(flows, AT_NEGATIVE_RAILS_HALT);

    if (!is.running && (is.pon || is.vcomg))
        report(flows, AP_CLEARED_FIRST);
    else if (!is.running)
        check_wait(flows, WAIT_TO_CLEAR_AP);
}

static void follow_display_on(struct flows *flows, struct stage was, struct stage is)
{
    if (is.d != 0 && was.d == 0)
        reach(flows, AT_DISPLAY_OPERATES);
    if (sources_are_on(is) && !sources_are_on(was))
        reach(flows, AT_SOURCES_ON);

    if (is.gon && !was.gon && was.d == 0)
        report(flows, GON_BEFORE_SCAN);
    else if (is.gon && !was.gon)
        check_wait(flows, WAIT_FOR_GON);

    if (is.d == 3 && was.d != 3 && !is.gon)
        report(flows, SOURCES_BEFORE_GON);

    if (is.dte && !was.dte && !sources_are_on(was))
        report(flows, DTE_BEFORE_SOURCES);
    else if (is.dte && !was.dte)
        check_wait(flows, WAIT_FOR_DTE);

    if (is_on(is) && !is_on(was) && is.pon && is.running)
        check_wait(flows, WAIT_FOR_DISPLAY);
}

static void follow_display_off(struct flows *flows, struct stage was, struct stage is)
{
    bool stopped = (was.gon && !is.gon) || (was.d != 0 && is.d == 0);
    bool dte_cleared = was.dte && !is.dte;

    if (stopped && was.dte)
        report(flows, GON_CLEARED_FIRST);
    else if (stopped)
        check_wait(flows, WAIT_TO_CLEAR_GON);
    else if (dte_cleared && is_on(was))
        report(flows, DTE_CLEARED_FIRST);
    else if (dte_cleared)
        check_wait(flows, WAIT_TO_CLEAR_DTE);

    if (was.d == 3 && is.d != 3)
        reach(flows, AT_SOURCES_OFF);
    if (dte_cleared)
        reach(flows, AT_DTE_CLEARED);
}

/* A power word that is on its way to the gate chip counts as having arrived. */
static bool power_word_is_waiting(const struct chipset *chips)
{
    return chipset_has_gate_chip(chips) &&
           chips->gate.waiting[field_index(chips->model->gate_registers, FIELD_AP)].due_ns != NEVER;
}

static void follow_standby(struct flows *flows, struct stage was, struct stage is)
{
    /* The write that sets the bit may clear AP too, but not in place of the steps before. */
    bool power_is_on = was.running && (is.pon || drive_setting(flows->chips, FIELD_AP));
    bool too_soon = !is_off(is) || (power_is_on && !power_word_is_waiting(flows->chips));
    if (is.sleep && !was.sleep && too_soon)
        report(flows, SLEEP_TOO_SOON);
    if (is.standby && !was.standby) {
        flows->oscillator_halted = true;
        if (too_soon)
            report(flows, STANDBY_TOO_SOON);
    }
    if (was.standby && !is.standby && flows->oscillator_halted)
        report(flows, WOKEN_WITHOUT_OSCILLATOR);
}

void flows_registers_changed(struct flows *flows)
{
    struct stage was = flows->stage, is = stage_of(flows->chips);
    flows->stage = is;
    if (!flows->chips->pins[PIN_OPOFF]) {
        follow_power_on(flows, was, is);
        follow_power_off(flows, was, is);
    }
    follow_display_on(flows, was, is);
    follow_display_off(flows, was, is);
    if (is.sleep != was.sleep || is.standby != was.standby)
        follow_standby(flows, was, is);
}

/* ---- Supplies, reset and oscillator ---- */

static void work_out_quiet_time(struct flows *flows)
{
    static const enum milestone starts[] = {AT_SUPPLIES_ON, AT_RESET_HIGH, AT_OSCILLATOR_START};
    flows->quiet_until_ns = flows->owes_reset ? NEVER : 0;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        uint64_t start_ns = flows->reached_ns[starts[i]];
        if (start_ns != NEVER && start_ns + OSCILLATOR_SETTLE_NS > flows->quiet_until_ns)
            flows->quiet_until_ns = start_ns + OSCILLATOR_SETTLE_NS;
    }
}

void flows_init(struct flows *flows, const struct chipset *chips, struct findings *findings)
{
    *flows = (struct flows){.chips = chips, .findings = findings, .stage = stage_of(chips)};
    for (enum milestone milestone = 0; milestone < MILESTONE_COUNT; milestone++)
        flows->reached_ns[milestone] = NEVER;
}

void flows_supplies_switched(struct flows *flows)
{
    if (flows->stage.running)
        report(flows, SUPPLIES_CUT);
    flows_init(flows, flows->chips, flows->findings);
    reach(flows, AT_SUPPLIES_ON);
    if (flows->chips->pins[PIN_RESET])
        flows->owes_reset = true;
    else
        reach(flows, AT_RESET_LOW);
    work_out_quiet_time(flows);
}

void flows_reset_moved(struct flows *flows)
{
    bool released = flows->chips->pins[PIN_RESET];
    if (released)
        check_wait(flows, WAIT_RESET_PULSE);
    flows_init(flows, flows->chips, flows->findings);
    reach(flows, released ? AT_RESET_HIGH : AT_RESET_LOW);
    work_out_quiet_time(flows);
}

void flows_oscillator_started(struct flows *flows)
{
    /* One that was running needs no time to settle. */
    if (!flows->oscillator_halted)
        return;
    flows->oscillator_halted = false;
    reach(flows, AT_OSCILLATOR_START);
    work_out_quiet_time(flows);
}

void flows_check_access(struct flows *flows, bool is_instruction)
{
    if (flows->owes_reset) {
        report(flows, NO_RESET);
        flows->owes_reset = false;
        work_out_quiet_time(flows);
    }
    check_wait(flows, WAIT_AFTER_SUPPLIES);
    check_wait(flows, WAIT_AFTER_RESET);
    if (is_instruction)
        check_wait(flows, WAIT_AFTER_OSCILLATOR);
}

void flows_archive(struct flows *flows, struct archive *archive)
{
    archive_section(archive, phrase_of("flows"));
    ARCHIVE_ARRAY(archive, "reached_ns", flows->reached_ns, NEVER);
    for (enum milestone milestone = 0; milestone < MILESTONE_COUNT; milestone++)
        archive_require(archive, "reached_ns",
                        flows->reached_ns[milestone] <= now_ns(flows) ||
                            flows->reached_ns[milestone] == NEVER);
    ARCHIVE_NUMBER(archive, "owes_reset", flows->owes_reset, true);
    ARCHIVE_NUMBER(archive, "oscillator_halted", flows->oscillator_halted, true);
    if (archive->loading) {
        flows->stage = stage_of(flows->chips);
        work_out_quiet_time(flows);
    }
}
