#include "chips/grayscale.h"

/* The formulas' VINP0 to VINP7: the taps of the first ladder. */
enum { TAP_COUNT = 8 };

static void tap_volts(const uint16_t *code, double vreg1out, double volts[TAP_COUNT])
{
    /* Resistances, in the datasheet's unit R. */
    unsigned top = 2U * code[FIELD_VRP0];
    unsigned high = top + 4U * code[FIELD_PRP0];
    unsigned low = high + 4U * code[FIELD_PRP1];
    unsigned total = low + 128 + code[FIELD_VRP1];
    unsigned above[TAP_COUNT] = {
        top,
        top + 5 + 4U * code[FIELD_PKP0],
        high + 33 + code[FIELD_PKP1],
        high + 45 + code[FIELD_PKP2],
        high + 68 + code[FIELD_PKP3],
        high + 80 + code[FIELD_PKP4],
        low + 87 + 4U * code[FIELD_PKP5],
        low + 120,
    };
    for (int tap = 0; tap < TAP_COUNT; tap++)
        volts[tap] = vreg1out * (total - above[tap]) / total;
}

static double between(double low, double high, double share)
{
    return low + (high - low) * share;
}

void grayscale_levels(const struct settings *settings, enum polarity polarity, double vreg1out,
                      double volts[GRAYSCALE_LEVELS])
{
    double tap[TAP_COUNT];
    tap_volts(settings->of + (polarity == POLARITY_NEGATIVE ? FIELD_PKN0 - FIELD_PKP0 : 0),
              vreg1out, tap);

    double v3d = between(tap[2], tap[1], 540.0 / 960);
    volts[0] = tap[0];
    volts[1] = between(v3d, tap[1], 8.0 / 24);
    volts[2] = between(tap[2], v3d, 16.0 / 24);
    volts[3] = between(tap[2], v3d, 8.0 / 24);
    for (int n = 4; n <= 10; n++)
        volts[n] = between(tap[3], tap[2], (10 - n) * 4.0 / 24);
    for (int n = 11; n <= 20; n++)
        volts[n] = between(tap[4], tap[3], (43 - 2 * n) / 24.0);
    for (int n = 21; n <= 27; n++)
        volts[n] = between(tap[5], tap[4], (27 - n) * 4.0 / 24);
    volts[28] = between(tap[6], tap[5], 780.0 / 960);
    volts[29] = between(tap[6], tap[5], 600.0 / 960);
    volts[30] = between(tap[6], tap[5], 280.0 / 960);
    volts[31] = tap[7];
}
