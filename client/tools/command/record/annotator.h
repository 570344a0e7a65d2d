/* Follows the index register, or the command, through bus traffic, to say which fields a write
 * sets. It only makes comments: traffic that it misjudges is still recorded, and replayed, exactly.
 */
#ifndef VTFT_CLI_RECORD_ANNOTATOR_H
#define VTFT_CLI_RECORD_ANNOTATOR_H

#include <vtft.h>

#include "array.h"

enum { COMMENT_SIZE = 256, NAME_SIZE = 16, PARAMETERS_MAX = 16 };

struct annotator {
    struct array fields; /* of struct field_layout */
    bool has_fields[256];
    uint32_t bus_width;

    uint8_t index;
    bool rs;
    bool has_upper_half;
    uint8_t upper_half;
    enum { TRANSACTION_NONE, TRANSACTION_AT_START, TRANSACTION_WRITING } transaction;

    /* On a board with commands, `index` is the last one, and `rs` is the D/C line. */
    bool has_commands, three_wire;
    struct {
        char name[NAME_SIZE];
        uint8_t parameter_count;
    } commands[256];
    uint8_t parameters[PARAMETERS_MAX];
    size_t parameter_count;
    unsigned bits, bit_count; /* of a byte or a 9-bit word that is not yet whole */

    char comment[COMMENT_SIZE];
};

void annotator_init(struct annotator *annotator, const vtft_board *board);
/* Those of the chip on the bus. */
void annotator_learn_fields(struct annotator *annotator, const vtft_status *status);
void annotator_finish(struct annotator *annotator);

/* Each returns a comment if a write or a command ends here, or else NULL. It lasts until the next.
 */
const char *annotate_word(struct annotator *annotator, bool rs, uint16_t word);
const char *annotate_strobe(struct annotator *annotator, bool rs, uint32_t lines);
const char *annotate_spi(struct annotator *annotator, uint8_t byte);
const char *annotate_bits(struct annotator *annotator, unsigned bits, unsigned count);
const char *annotate_byte(struct annotator *annotator, bool dc, uint8_t byte);
void annotate_select(struct annotator *annotator, bool selected);

/* The last command by name, with the fields that its parameters have set so far. */
const char *annotate_command(struct annotator *annotator);
/* Whether the next byte would be one of the last command's parameters, and so no pixel. */
bool annotator_awaits_parameter(const struct annotator *annotator);

#endif
