#include "rules/periods.h"

/* After those that the bus takes. */
enum { SUBJECT_OSCILLATOR = 2, SUBJECT_LINE_CLOCK };

void check_period(struct findings *findings, uint32_t subject, const char *what, double ns,
                  struct range rated_ns)
{
    if (ns < rated_ns.min)
        FINDINGS_ADD(findings, FINDING_BUS_TOO_FAST, subject,
                     "%s is %s; it must be at least %s (AC Characteristics)", what,
                     phrase_of_duration(ns).text, phrase_of_duration(rated_ns.min).text);
    if (rated_ns.max != 0 && ns > rated_ns.max)
        FINDINGS_ADD(findings, FINDING_BUS_TOO_SLOW, subject,
                     "%s is %s; it must be at most %s (AC Characteristics)", what,
                     phrase_of_duration(ns).text, phrase_of_duration(rated_ns.max).text);
}

/* The rating for an external clock. The table of resistors lies within it. */
void check_oscillator(struct findings *findings, const struct chipset *chips)
{
    static const double SLOWEST_KHZ = 100, FASTEST_KHZ = 600;
    double khz = chips->fosc_hz / 1e3;
    if (khz < SLOWEST_KHZ || khz > FASTEST_KHZ)
        FINDINGS_ADD(findings, khz < SLOWEST_KHZ ? FINDING_BUS_TOO_SLOW : FINDING_BUS_TOO_FAST,
                     SUBJECT_OSCILLATOR,
                     "the oscillator, fosc, runs at %.6g kHz; it must be from %g to %g kHz "
                     "(Clock Characteristics)",
                     khz, SLOWEST_KHZ, FASTEST_KHZ);
}

void check_line_clock(struct findings *findings, const struct chipset *chips)
{
    struct range rated_ns = chips->model->line_ns;
    double ns = scan_line_ns(chips);
    if (rated_ns.max == 0 || (ns >= rated_ns.min && ns <= rated_ns.max))
        return;
    struct phrase what = phrase_of(
        "with %s and %s, the period of the %s's CL1", setting_phrase(chips, FIELD_DIV).text,
        setting_phrase(chips, FIELD_RTN).text, chips->model->gate_registers->chip);
    check_period(findings, SUBJECT_LINE_CLOCK, what.text, ns, rated_ns);
}
