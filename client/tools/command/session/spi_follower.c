#include "spi_follower.h"

#include <strings.h>

static bool board_answers(const vtft_board *board, uint8_t code)
{
    for (size_t i = 0; i < board->command_count; i++)
        if (board->commands[i]->code == code)
            return board->commands[i]->reads;
    return false;
}

void spi_follow_select(struct spi_follower *follower, bool selected)
{
    if (!selected) {
        follower->phase = SPI_RELEASED;
        follower->word = follower->word_clocks = 0;
    } else if (follower->phase == SPI_RELEASED) {
        follower->phase = SPI_AT_START;
    }
}

void spi_follow_pin(struct spi_follower *follower, const char *name, bool level)
{
    if (strcasecmp(name, "DC") != 0)
        return;
    if (!level && !follower->dc_is_low && follower->phase == SPI_READING)
        follower->phase = SPI_AT_START;
    follower->dc_is_low = !level;
}

/* On three wires, a command is nine clocks, the first of them 0. */
void spi_follow_clock(struct spi_follower *follower, const vtft_board *board, bool mosi)
{
    if (!board->three_wire || follower->phase != SPI_AT_START)
        return;
    follower->word = follower->word << 1 | mosi;
    if (++follower->word_clocks < 9)
        return;
    if (follower->word <= UINT8_MAX && board_answers(board, (uint8_t)follower->word))
        follower->phase = SPI_READING;
    follower->word = follower->word_clocks = 0;
}

bool spi_follow_byte(struct spi_follower *follower, const vtft_board *board, uint8_t tx)
{
    bool is_read = false;
    for (int bit = 7; bit >= 0; bit--) {
        is_read = follower->phase == SPI_READING;
        spi_follow_clock(follower, board, tx >> bit & 1);
    }
    if (follower->phase == SPI_AT_START && !board->has_commands)
        follower->phase = tx & board->spi_read_mask ? SPI_READING : SPI_WRITING;
    else if (follower->dc_is_low && !board->three_wire && board_answers(board, tx))
        follower->phase = SPI_READING;
    return is_read;
}
