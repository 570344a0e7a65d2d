/* Bus traffic as script lines: gathered into lists, runs and whole SPI transactions. */
#ifndef VTFT_CLI_RECORD_TRANSCRIPT_H
#define VTFT_CLI_RECORD_TRANSCRIPT_H

#include "annotator.h"
#include "message.h"

enum { TRANSCRIPT_HELD_BYTES = 32 };

/* Set `out` and start the annotator; leave the rest zero. */
struct transcript {
    FILE *out;
    struct annotator annotator;
    uint64_t line_count;

    /* The line being written, which takes more values of its kind. */
    const struct list_form *list;
    size_t column, value_count;

    /* At most one of these two is held back, until it is known how it ends. */
    struct {
        enum run_kind { RUN_DATA, RUN_READ, RUN_BUS_READ } kind;
        uint32_t value;
        uint64_t count;
    } run;
    struct {
        bool open;
        size_t count;
        uint8_t bytes[TRANSCRIPT_HELD_BYTES];
    } transaction;
};

/* Takes an element of Bus.cycles. False if it is of an unknown kind. */
bool transcript_cycle(struct transcript *transcript, uint32_t cycle);
void transcript_data(struct transcript *transcript, uint16_t word);
void transcript_bytes(struct transcript *transcript, const uint8_t *bytes, size_t count);
void transcript_query(struct transcript *transcript, uint8_t code, uint64_t count);
void transcript_select(struct transcript *transcript, bool selected);
void transcript_spi(struct transcript *transcript, uint8_t byte);

/* Writes what is held back, so that `out` stands at the start of a line. */
void transcript_settle(struct transcript *transcript);
void transcript_newline(struct transcript *transcript);
/* Settles, and writes one more line. */
PRINTF_LIKE(2) void transcript_line(struct transcript *transcript, const char *format, ...);
/* The same, for a command whose operand is a duration. */
void transcript_duration(struct transcript *transcript, const char *command, uint64_t ns);

#endif
