/* Tells from a driver's commands which module they were meant for. */
#ifndef VTFT_IMPORT_MODULE_GUESS_H
#define VTFT_IMPORT_MODULE_GUESS_H

#include "command_names.h"

/* Zero is before any traffic. */
struct clues {
    uint8_t code;
    uint32_t count, last_four; /* of its parameters */
    unsigned votes[DCS_NO_CHIP];
    bool bgr, inverted;
    unsigned landmarks; /* a bit for each that has come of the commands that all drivers send */
    struct window {
        uint32_t columns, rows; /* as the parameters of CASET and PASET */
    } window, largest;          /* of those that pixels were sent to */
};

void clues_take(struct clues *clues, bool is_parameter, uint8_t byte);
/* For the last one, which no other ends. */
void clues_end_command(struct clues *clues);
const char *likeliest_board(const struct clues *clues);

#endif
