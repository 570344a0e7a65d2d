/* Follows the index register through bus traffic, to say which fields a write sets. It only makes
 * comments: traffic that it misjudges is still recorded, and replayed, exactly. */
#ifndef VTFT_CLI_RECORD_ANNOTATOR_H
#define VTFT_CLI_RECORD_ANNOTATOR_H

#include <vtft.h>

#include "array.h"

enum { COMMENT_SIZE = 256 };

struct annotator {
    struct array fields; /* of struct field_layout */
    bool has_fields[256];
    uint32_t bus_width;

    uint8_t index;
    bool rs;
    bool has_upper_half;
    uint8_t upper_half;
    enum { TRANSACTION_NONE, TRANSACTION_AT_START, TRANSACTION_WRITING } transaction;
    char comment[COMMENT_SIZE];
};

/* `chip` is the one on the bus, or NULL. */
void annotator_init(struct annotator *annotator, const vtft_chip *chip, uint32_t bus_width);
void annotator_finish(struct annotator *annotator);

/* Each returns a comment if a register write ends here, or else NULL. It lasts until the next. */
const char *annotate_word(struct annotator *annotator, bool rs, uint16_t word);
const char *annotate_strobe(struct annotator *annotator, bool rs, uint32_t lines);
const char *annotate_spi(struct annotator *annotator, uint8_t byte);
void annotate_select(struct annotator *annotator, bool selected);

#endif
