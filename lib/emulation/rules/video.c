#include "rules/video.h"

#include <math.h>

void check_strap(struct findings *findings, unsigned pin, const char *name, bool level, bool needed,
                 const char *effect)
{
    if (level != needed)
        FINDINGS_ADD(findings, FINDING_STRAP_MISMATCH, pin,
                     "a line was sent with %s=%d, which %s; this glass needs %s=%d (Pin Functions)",
                     name, level, effect, name, needed);
}

void check_line_length(struct findings *findings, unsigned row, size_t count, size_t needed)
{
    if (count != needed)
        FINDINGS_ADD(findings, FINDING_LINE_LENGTH, count > needed,
                     "the line for row %u has %zu dot clocks, so %s; this glass needs %zu "
                     "(Block Functions)",
                     row, count,
                     count > needed ? "its end was lost" : "the rest shows earlier data", needed);
}

void check_line_fits(struct findings *findings, double clock_count, double clock_ns,
                     uint32_t period_ns)
{
    if (clock_count * clock_ns > period_ns)
        FINDINGS_ADD(findings, FINDING_LINE_OVERRUN, 0,
                     "a line's %.4g clocks of %s take %s, but its period is %s; quicken the clock "
                     "or lengthen the line (AC Characteristics)",
                     clock_count, phrase_of_duration(clock_ns).text,
                     phrase_of_duration(clock_count * clock_ns).text,
                     phrase_of_duration(period_ns).text);
}

void report_first_phase_kept(struct findings *findings, unsigned pin, unsigned row)
{
    FINDINGS_ADD(findings, FINDING_STRAP_MISMATCH, pin,
                 "CL4 stayed high for all of row %u's line, so its dots keep the first phase's 8 "
                 "levels in place of 64; lower CL4 within each line, or tie it low "
                 "(2-Phase Operation)",
                 row);
}

void report_repeated_polarity(struct findings *findings, unsigned row, const char *remedy)
{
    FINDINGS_ADD(findings, FINDING_DC_BIAS, 0,
                 "row %u was driven with the same polarity twice running, which wears the liquid "
                 "crystal out; %s",
                 row, remedy);
}

enum reference_fault { OUTSIDE_SUPPLY, OUT_OF_ORDER, TOO_FAR_APART };

void check_references(struct findings *findings, const double volts[HD66330T_REFERENCES],
                      double vcc)
{
    double direction = volts[HD66330T_REFERENCES - 1] >= volts[0] ? 1 : -1;
    for (int n = 0; n < HD66330T_REFERENCES; n++) {
        if (volts[n] < 0 || volts[n] > vcc)
            FINDINGS_ADD(findings, FINDING_REFERENCE_ORDER, OUTSIDE_SUPPLY,
                         "V%d is %.2f V; it must be from 0 V to Vcc, %.2f V "
                         "(Absolute Maximum Ratings)",
                         n, volts[n], vcc);
        double step = n > 0 ? (volts[n] - volts[n - 1]) * direction : 0;
        if (step < 0)
            FINDINGS_ADD(findings, FINDING_REFERENCE_ORDER, OUT_OF_ORDER,
                         "V%d is %.2f V and V%d is %.2f V; V0 to V8 must only rise, or only fall "
                         "(Absolute Maximum Ratings)",
                         n - 1, volts[n - 1], n, volts[n]);
        if (fabs(step) > 2 + 1e-9)
            FINDINGS_ADD(findings, FINDING_REFERENCE_ORDER, TOO_FAR_APART,
                         "V%d is %.2f V and V%d is %.2f V; neighbours may be at most 2 V apart "
                         "(Absolute Maximum Ratings)",
                         n - 1, volts[n - 1], n, volts[n]);
    }
}
