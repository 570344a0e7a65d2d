/* Holds a script against the board that it is about to be played on. */
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>

#include "script.h"

/* Always false, for the caller to return. */
PRINTF_LIKE(3)
static bool misfit(const struct step *step, const vtft_board *board, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message_at(step->file, step->line, SEVERITY_ERROR, "board %s %s", board->name, text);
    return false;
}

static bool is_named(const struct step *step, const vtft_board *board, const char *kind,
                     const char *name, const char *const *names, size_t count)
{
    char list[256] = "";
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(name, names[i]) == 0)
            return true;
    for (size_t i = 0, used = 0; i < count; i++, used = strlen(list))
        snprintf(list + used, sizeof list - used, " %s", names[i]);
    return misfit(step, board, "has no %s '%s'; it has%s", kind, name, count ? list : " none");
}

static bool has_registers(const struct step *step, const vtft_board *board)
{
    return board->has_registers ||
           misfit(step, board, "has no registers or RAM; send it a frame, or lines");
}

static bool has_commands(const struct step *step, const vtft_board *board)
{
    return has_registers(step, board) &&
           (board->has_commands ||
            misfit(step, board,
                   "takes reg and data, not commands; vtft boards lists those that do"));
}

static bool has_video_input(const struct step *step, const vtft_board *board)
{
    return !board->has_registers ||
           misfit(step, board, "takes no frames or lines; write its RAM with image or data");
}

static bool has_parallel_bus(const struct step *step, const vtft_board *board)
{
    return has_registers(step, board) &&
           (board->bus_width > 0 || misfit(step, board, "is on SPI, and has no parallel bus"));
}

static bool has_spi(const struct step *step, const vtft_board *board)
{
    return has_registers(step, board) &&
           (board->has_spi || misfit(step, board, "is on a parallel bus; SPI needs bus=spi"));
}

static bool has_gate_serial(const struct step *step, const vtft_board *board)
{
    return board->has_gate_serial || misfit(step, board, "has no gate serial interface");
}

static bool has_view(const struct step *step, const vtft_board *board, vtft_view view)
{
    return view != VTFT_VIEW_RAM || board->has_registers || misfit(step, board, "has no ram view");
}

static bool transfers_fit(const struct step *step, const vtft_board *board)
{
    if (!has_parallel_bus(step, board))
        return false;
    for (size_t i = 0; i < step->list.count; i++)
        if ((uint64_t)step->list.transfers[i] >> board->bus_width)
            return misfit(step, board, "has a bus of %" PRIu32 " bits; 0x%" PRIX32 " is too wide",
                          board->bus_width, step->list.transfers[i]);
    return true;
}

static bool samples_fit(const struct step *step, const vtft_board *board)
{
    if (!has_video_input(step, board))
        return false;
    for (size_t i = 0; i < step->list.count; i++)
        if (step->list.bytes[i] > board->sample_max)
            return misfit(step, board, "takes samples up to %" PRIu32 "; %u is too large",
                          board->sample_max, step->list.bytes[i]);
    return true;
}

static bool frame_fits(const struct step *step, const vtft_board *board)
{
    const struct picture *picture = &step->picture;
    if (!has_video_input(step, board))
        return false;
    if (board->frame_width == 0 ||
        (picture->width == board->frame_width && picture->height == board->frame_height))
        return true;
    return misfit(step, board,
                  "takes frames of %" PRIu32 "x%" PRIu32 ", but this picture is %" PRIu32
                  "x%" PRIu32,
                  board->frame_width, board->frame_height, picture->width, picture->height);
}

/* The size of the ram view is only known once it has been fetched. */
static bool pixel_fits(const struct step *step, const vtft_board *board)
{
    const struct pixel_expectation *pixel = &step->pixel;
    if (pixel->view == VTFT_VIEW_RAM || (pixel->x < board->width && pixel->y < board->height))
        return has_view(step, board, pixel->view);
    return misfit(step, board,
                  "has a screen of %" PRIu32 "x%" PRIu32 ", with no pixel %" PRIu32 ",%" PRIu32,
                  board->width, board->height, pixel->x, pixel->y);
}

static bool step_fits(const struct step *step, const vtft_board *board)
{
    switch (step->kind) {
    case STEP_INDEX:
    case STEP_REG:
    case STEP_FILL:
    case STEP_DATA:
    case STEP_READ:
    case STEP_STATUS:
    case STEP_SELECT:
    case STEP_EXPECT_READ:
        return has_registers(step, board);
    case STEP_COMMAND:
    case STEP_BYTES:
    case STEP_QUERY:
    case STEP_EXPECT_QUERY:
        return has_commands(step, board);
    case STEP_BITS:
        return has_commands(step, board) && has_spi(step, board);
    case STEP_GATE:
        return has_gate_serial(step, board);
    case STEP_BUS:
        return transfers_fit(step, board);
    case STEP_BUS_READ:
        return has_parallel_bus(step, board);
    case STEP_SPI:
    case STEP_SHIFT:
    case STEP_SPI_CLOCK:
        return has_spi(step, board);
    case STEP_FRAME:
        return frame_fits(step, board);
    case STEP_LINE:
        return samples_fit(step, board);
    case STEP_VSYNC:
    case STEP_TIMING:
        return has_video_input(step, board);
    case STEP_PIN:
        return is_named(step, board, "pin", step->pin.name, board->pins, board->pin_count);
    case STEP_SUPPLY:
        return is_named(step, board, "supply", step->voltage.name, board->supplies,
                        board->supply_count);
    case STEP_EXPECT_RAIL:
        return is_named(step, board, "rail", step->voltage.name, board->rails, board->rail_count);
    case STEP_SCREENSHOT:
        return has_view(step, board, step->screenshot.view);
    case STEP_EXPECT_SCREEN:
        return has_view(step, board, step->golden->options.view);
    case STEP_EXPECT_PIXEL:
        return pixel_fits(step, board);
    default:
        return true;
    }
}

bool script_fits_board(const struct script *script, size_t *next, const vtft_board *board)
{
    const struct step *steps = script->steps.items;
    unsigned error_count = 0;
    for (; *next < script->steps.count && steps[*next].kind != STEP_LOAD; ++*next)
        error_count += error_count < SCRIPT_MAX_ERRORS && !step_fits(&steps[*next], board);
    return error_count == 0;
}
