#include "rules/flows.h"

#include "rules/flow_mistakes.h"

static uint64_t now_ns(const struct flows *flows)
{
    return flows->findings->clock->now_ns;
}

static void reach(struct flows *flows, enum milestone milestone)
{
    flows->reached_ns[milestone] = now_ns(flows);
}

/* ---- From one stage to the next ---- */

static struct stage stage_of(const struct chipset *chips)
{
    struct settings drive = drive_outlook(chips);
    return (struct stage){
        .running = chipset_power_would_run(chips, &drive),
        .ap = drive.of[FIELD_AP],
        .step_up_1 = chips->model->power->bt[drive.of[FIELD_BT]].vci1_to_ddvdh != HALT,
        .vcomg = drive.of[FIELD_VCOMG],
        .pon = drive.of[FIELD_PON],
        .sleep = setting(chips, FIELD_SLP) || drive.of[FIELD_SLP],
        .standby = setting(chips, FIELD_STB),
        .gon = drive.of[FIELD_GON],
        .dte = setting(chips, FIELD_DTE),
        .d = setting(chips, FIELD_D),
        .eight_colours = setting(chips, FIELD_CL),
        .gates_shut_outside_screens = setting(chips, FIELD_PT),
        .screens = scan_screens(chips),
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
        report_misstep(flows, VCOMG_BEFORE_AP);
    else if (is.vcomg && !was.vcomg && was.pon && was.running)
        report_misstep(flows, VCOMG_AFTER_PON);

    /* A PON that is still waiting for AP was reported when it was set. */
    bool pon_was_waiting = was.pon && flows->reached_ns[AT_PON_SET] == NEVER;
    if (is.pon && !pon_was_waiting && (started || (!was.pon && !is.running))) {
        report_misstep(flows, PON_BEFORE_AP);
        flows->reached_ns[AT_PON_SET] = NEVER;
    } else if (is.pon && !was.pon) {
        check_wait(flows, WAIT_FOR_PON);
    }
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
        report_misstep(flows, HALTED_WITH_DISPLAY_ON);
    if (negative_halted && is.step_up_1)
        report_misstep(flows, PON_CLEARED_FIRST);
    if (negative_halted)
        reach(flows, AT_NEGATIVE_RAILS_HALT);

    if (!is.running && (is.pon || is.vcomg))
        report_misstep(flows, AP_CLEARED_FIRST);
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
        report_misstep(flows, GON_BEFORE_SCAN);
    else if (is.gon && !was.gon)
        check_wait(flows, WAIT_FOR_GON);

    bool gon_is_unsent = !is.gon && setting(flows->chips, FIELD_GON);
    if (is.d == 3 && was.d != 3 && !is.gon)
        report_misstep(flows, gon_is_unsent ? GON_NOT_TRANSFERRED : SOURCES_BEFORE_GON);

    if (is.dte && !was.dte && !sources_are_on(was))
        report_misstep(flows, gon_is_unsent ? GON_NOT_TRANSFERRED : DTE_BEFORE_SOURCES);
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
        report_misstep(flows, GON_CLEARED_FIRST);
    else if (stopped)
        check_wait(flows, WAIT_TO_CLEAR_GON);
    else if (dte_cleared && is_on(was))
        report_misstep(flows, DTE_CLEARED_FIRST);
    else if (dte_cleared)
        check_wait(flows, WAIT_TO_CLEAR_DTE);

    if (is_on(was) && !is_on(is) && setting(flows->chips, FIELD_EQ))
        report_misstep(flows, EQUALISING_AT_DISPLAY_OFF);
    if (was.d == 3 && is.d != 3)
        reach(flows, AT_SOURCES_OFF);
    if (dte_cleared)
        reach(flows, AT_DTE_CLEARED);
    /* GON and D may follow one another, as a gate chip's must: that is still one step. */
    if (stopped)
        flows->reached_ns[AT_DTE_CLEARED] = NEVER;
}

static void follow_colours(struct flows *flows, struct stage was, struct stage is)
{
    if (is.eight_colours != was.eight_colours) {
        reach(flows, AT_COLOURS_SWITCHED);
        if (was.d != 0 && is.d != 0)
            report_misstep(flows, CL_WITH_DISPLAY_ON);
    }
    if (was.d == 0 && is.d != 0)
        check_wait(flows, WAIT_AFTER_CL);
}

static bool some_line_left(const struct chipset *chips, struct screens was, struct screens is)
{
    bool moved = was.ss1 != is.ss1 || was.se1 != is.se1 || was.ss2 != is.ss2 || was.se2 != is.se2 ||
                 was.spt != is.spt;
    for (unsigned line = 0; moved && line < scan_driven_line_count(chips); line++)
        if (screen_of_line(was, line) && !screen_of_line(is, line))
            return true;
    return false;
}

static void follow_screens(struct flows *flows, struct stage was, struct stage is)
{
    if (some_line_left(flows->chips, was.screens, is.screens)) {
        reach(flows, AT_SCREENS_SHRUNK);
        /* Clearing SPT is also a step on the way back to one full screen. */
        if (was.gates_shut_outside_screens && was.screens.spt == is.screens.spt)
            report_misstep(flows, PT_BEFORE_SCREENS);
    }
    if (is.gates_shut_outside_screens && !was.gates_shut_outside_screens)
        check_wait(flows, WAIT_FOR_PT);
}

static void follow_standby(struct flows *flows, struct stage was, struct stage is)
{
    /* The write that sets the bit may clear AP too, but not in place of the steps before. */
    bool too_soon = !is_off(is) || (was.running && (is.pon || is.vcomg || is.ap));
    if (was.running && !too_soon)
        check_wait(flows, WAIT_TO_CLEAR_AP);
    if (is.sleep && !was.sleep && too_soon)
        report_misstep(flows, SLEEP_TOO_SOON);
    if (is.standby && !was.standby) {
        flows->oscillator_halted = true;
        if (too_soon)
            report_misstep(flows, STANDBY_TOO_SOON);
    }
    if (was.standby && !is.standby && flows->oscillator_halted)
        report_misstep(flows, WOKEN_WITHOUT_OSCILLATOR);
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
    follow_colours(flows, was, is);
    if (is_on(was) && is_on(is))
        follow_screens(flows, was, is);
    if (is.sleep != was.sleep || is.standby != was.standby)
        follow_standby(flows, was, is);
}

/* ---- Supplies, reset and oscillator ---- */

static const enum milestone oscillator_starts[] = {AT_SUPPLIES_ON, AT_RESET_OUT_OF_STANDBY,
                                                   AT_OSCILLATOR_START};

static void work_out_quiet_time(struct flows *flows)
{
    flows->quiet_until_ns = flows->owes_reset ? NEVER : 0;
    for (size_t i = 0; i < COUNT_OF(oscillator_starts); i++) {
        uint64_t start_ns = flows->reached_ns[oscillator_starts[i]];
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
        report_misstep(flows, SUPPLIES_CUT);
    flows_init(flows, flows->chips, flows->findings);
    reach(flows, AT_SUPPLIES_ON);
    if (flows->chips->pins[PIN_RESET])
        flows->owes_reset = true;
    else
        reach(flows, AT_RESET_LOW);
    work_out_quiet_time(flows);
}

/* A reset begins every flow anew, but leaves a running oscillator alone. */
void flows_reset_moved(struct flows *flows)
{
    struct flows before = *flows;
    bool released = flows->chips->pins[PIN_RESET];
    if (released)
        check_wait(flows, WAIT_RESET_PULSE);
    flows_init(flows, flows->chips, flows->findings);
    for (size_t i = 0; i < COUNT_OF(oscillator_starts); i++)
        flows->reached_ns[oscillator_starts[i]] = before.reached_ns[oscillator_starts[i]];

    if (!released) {
        reach(flows, AT_RESET_LOW);
        flows->oscillator_halted = before.oscillator_halted;
    } else if (before.oscillator_halted) {
        reach(flows, AT_RESET_OUT_OF_STANDBY);
    }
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
        report_misstep(flows, NO_RESET);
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
    archive_numbers(archive, "reached_ns", flows->reached_ns, sizeof *flows->reached_ns,
                    archive_grown(archive, "reached_ns", 2, MILESTONE_COUNT), NEVER);
    /* Version 1 kept the end of any reset there. */
    if (!archive_since(archive, 2))
        flows->reached_ns[AT_RESET_OUT_OF_STANDBY] = NEVER;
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
