/* The receiving end of the gate serial interface: 16-bit words, the index in the top three bits.
 * A word takes effect one line period after it arrives. */
#ifndef VTFT_LIB_CHIPS_GATE_SERIAL_H
#define VTFT_LIB_CHIPS_GATE_SERIAL_H

#include "base/word_log.h"
#include "chips/registers.h"

enum { GATE_INDEX_SHIFT = 13, GATE_INDEX_COUNT = 8, GATE_DATA_MASK = (1 << GATE_INDEX_SHIFT) - 1 };

struct waiting_word {
    uint64_t due_ns; /* NEVER if none waits */
    uint16_t data;
    struct origin origin;
};

struct gate_serial {
    struct register_file registers;
    struct waiting_word waiting[GATE_INDEX_COUNT];
    struct word_log log;
};

void gate_serial_reset(struct gate_serial *gate);

/* Assumed: a word overtakes one that still waits for the same register, and keeps its turn. */
void gate_serial_receive(struct gate_serial *gate, uint16_t word, uint64_t due_ns,
                         const struct origin *origin);

/* The index whose word is due first. */
unsigned gate_serial_next(const struct gate_serial *gate);

void gate_serial_apply(struct gate_serial *gate, unsigned index);

/* The settings once the words that wait have taken effect. */
struct settings gate_serial_outlook(const struct gate_serial *gate);

void gate_serial_archive(struct gate_serial *gate, struct archive *archive, uint64_t now_ns);

#endif
