/* What import knows of the chips that take DCS commands: enough to name the commands, and to tell
 * which module a capture was meant for. It has no daemon to ask. */
#ifndef VTFT_IMPORT_DCS_H
#define VTFT_IMPORT_DCS_H

#include <stdbool.h>
#include <stdint.h>

enum dcs_chip { DCS_ILI9341, DCS_ST7789, DCS_ST7735, DCS_NO_CHIP };

enum { DCS_NOP = 0x00, DCS_RAMWR = 0x2C, DCS_RAMRD = 0x2E, DCS_WRMEMC = 0x3C, DCS_RDMEMC = 0x3E };

enum dcs_chip dcs_chip_of(const char *board);

/* NULL if the chip has no such command. */
const char *dcs_name(enum dcs_chip chip, uint8_t code);
bool dcs_is_known(uint8_t code);
/* Whether the chip answers, so that the clocks after the command are a read. */
bool dcs_is_query(uint8_t code);

/* Zero is before any traffic. */
struct dcs_clues {
    uint8_t code;
    uint32_t count, last_four; /* of its parameters */
    unsigned votes[DCS_NO_CHIP];
    bool bgr, inverted;
    struct dcs_window {
        uint32_t columns, rows; /* as the parameters of CASET and PASET */
    } window, largest;          /* of those that pixels were sent to */
};

void dcs_clues_take(struct dcs_clues *clues, bool is_parameter, uint8_t byte);
const char *dcs_likeliest_board(struct dcs_clues *clues);

#endif
