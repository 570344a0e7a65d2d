/* Findings that come from outside. Their messages are all that tells them apart. */
#include "boards/board.h"

/* FNV-1a. With `skips_numbers`, words that start with a digit are left out. */
static uint32_t hash_of(const char *text, bool skips_numbers)
{
    uint32_t hash = 2166136261U;
    bool in_number = false;
    for (char last = ' '; *text; last = *text++) {
        if (last == ' ')
            in_number = skips_numbers && *text >= '0' && *text <= '9';
        if (!in_number)
            hash = (hash ^ (uint8_t)*text) * 16777619U;
    }
    return hash;
}

void display_remark(struct display *display, enum remark remark, const char *message)
{
    /* One mistake can have each word of a picture refused, by its value. */
    bool is_refusal = remark == REMARK_WRITE_REFUSED;
    FINDINGS_ADD(&display->findings, is_refusal ? FINDING_WRITE_REFUSED : FINDING_WIRING,
                 hash_of(message, is_refusal), "%s", message);
}
