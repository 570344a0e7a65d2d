/* Numbers and durations as people type them. Each parser takes the whole text, in any letter case,
 * and returns NULL or what is wrong with it, worded to follow the text: "'4x' is not a number". */
#ifndef VTFT_SUPPORT_QUANTITY_H
#define VTFT_SUPPORT_QUANTITY_H

#include <stdbool.h>
#include <stdint.h>

#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S UINT64_C(1000000000)

/* 34, 0x22, 22h or 0b100010. A leading zero does not make it octal. */
const char *parse_number(const char *text, uint64_t *number);
/* 22, 0x22 or 22h. */
const char *parse_hex(const char *text, uint64_t *number);
/* -11.2 or 1e-3; finite. */
const char *parse_real(const char *text, double *real);

/* A real number whose whole part keeps all 64 bits, which no floating type does on 32-bit ARM. */
struct decimal {
    bool is_negative;
    uint64_t whole; /* UINT64_MAX if it is more */
    double fraction;
};

const char *parse_decimal(const char *text, struct decimal *decimal);

/* 16000000, 16000000UL, 16e6, 16M or 16 MHz; from 1 Hz to 1 THz. */
const char *parse_frequency(const char *text, double *hz);

struct duration {
    bool in_frames;
    double frames;
    uint64_t ns;       /* to the nearest one */
    double precise_ns; /* for periods, which can be a few nanoseconds */
};

/* A number, then ns, us (or µs), ms, s or frames, with or without a space. */
const char *parse_duration(const char *text, struct duration *duration);
/* For flags: no frames, but min and h, and a bare number is seconds. */
const char *parse_time(const char *text, uint64_t *ns);

enum { DURATION_TEXT_SIZE = 32 };

/* For a person, to four digits: "1.5 ms". Returns `text`. */
const char *format_duration(uint64_t ns, char text[DURATION_TEXT_SIZE]);
/* For a script, exactly: "1500us". Returns `text`. */
const char *format_exact_duration(uint64_t ns, char text[DURATION_TEXT_SIZE]);

/* Real time, from an arbitrary start. */
uint64_t monotonic_ns(void);
/* For poll(): rounded up, and 0 once the deadline has passed. */
int ms_until(uint64_t deadline_ns);

#endif
