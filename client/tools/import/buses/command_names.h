/* The DCS chips' commands, for comments. Import has no daemon to ask, so a test holds these against
 * the boards' own. */
#ifndef VTFT_IMPORT_COMMAND_NAMES_H
#define VTFT_IMPORT_COMMAND_NAMES_H

#include <stdbool.h>
#include <stdint.h>

enum dcs_chip { DCS_ILI9341, DCS_ST7789, DCS_ST7735, DCS_NO_CHIP };

enum { DCS_NOP = 0x00, DCS_RAMWR = 0x2C, DCS_RAMRD = 0x2E, DCS_WRMEMC = 0x3C, DCS_RDMEMC = 0x3E };

enum dcs_chip chip_of_board(const char *board);

/* NULL if the chip has no such command. */
const char *command_name(enum dcs_chip chip, uint8_t code);
/* To any of the chips. */
bool command_is_known(uint8_t code);
/* Whether the chip answers, so that the clocks after the command are a read. */
bool command_is_query(enum dcs_chip chip, uint8_t code);

#endif
