/* Power, pins, time, and the source lines that findings point at. */
#include <stdlib.h>
#include <strings.h>

#include "writes.h"

enum { DEFAULT_RESET_NS = 1000000, WAITS_HELD_BACK_NS = 1000000, ROUGH_FRAME_NS = 16000000 };

/* The chip may take what follows for a new transaction, so its start byte no longer tells. */
static int write_disturbance(vtft *d, Vtft__Request *request)
{
    if (d && (d->spi_phase == SPI_AT_START || d->spi_phase == SPI_WRITING))
        d->spi_phase = SPI_MAY_READ;
    return vtft_write_request(d, INPUT_ANY, request);
}

int vtft_power(vtft *d, bool on)
{
    return write_disturbance(d, &REQUEST(POWER, .power = on));
}

int vtft_reset_ns(vtft *d, uint64_t pulse_ns)
{
    return write_disturbance(d, &REQUEST(RESET_NS, .reset_ns = pulse_ns));
}

int vtft_reset(vtft *d)
{
    return vtft_reset_ns(d, DEFAULT_RESET_NS);
}

int vtft_pin(vtft *d, const char *name, bool level)
{
    Vtft__Pin pin = VTFT__PIN__INIT;
    pin.name = (char *)name;
    pin.level = level;
    int status = REQUIRE_TO_WRITE(d, name);
    if (status == VTFT_OK && d && (d->inputs & INPUT_COMMANDS) && strcasecmp(name, "DC") == 0)
        return vtft_dc(d, level);
    return status != VTFT_OK ? status : write_disturbance(d, &REQUEST(PIN, .pin = &pin));
}

int vtft_reset_line(vtft *d, bool asserted)
{
    return vtft_pin(d, "RESET", !asserted);
}

int vtft_supply(vtft *d, const char *name, double volts)
{
    Vtft__Supply supply = VTFT__SUPPLY__INIT;
    supply.name = (char *)name;
    supply.volts = volts;
    int status = REQUIRE_TO_WRITE(d, name);
    return status != VTFT_OK ? status : write_disturbance(d, &REQUEST(SUPPLY, .supply = &supply));
}

/* ---- Time ---- */

#define WAIT(length, ...)                                                                          \
    (&(Vtft__Wait){PROTOBUF_C_MESSAGE_INIT(&vtft__wait__descriptor),                               \
                   .length_case = VTFT__WAIT__LENGTH_##length, __VA_ARGS__})

/* A referee that waits for a time or a picture must not be kept waiting by an idle loop, which
 * could take minutes to fill the buffer. */
static int end_wait(vtft *d, int status, uint64_t ns)
{
    if (status != VTFT_OK)
        return status;
    d->spool->waited_ns += ns < UINT32_MAX ? ns : UINT32_MAX;
    if (d->spool->waited_ns < d->flush_at_waited_ns)
        return VTFT_OK;
    d->flush_at_waited_ns = d->spool->waited_ns + WAITS_HELD_BACK_NS;
    return vtft_outbox_flush(d);
}

static int write_wait(vtft *d, Vtft__Wait *wait, uint64_t ns)
{
    return end_wait(d, vtft_write_request(d, INPUT_ANY, &REQUEST(WAIT, .wait = wait)), ns);
}

int vtft_wait_ns(vtft *d, uint64_t ns)
{
    if (ns <= CYCLE_OPERAND_MAX)
        return end_wait(d, write_cycle(d, INPUT_ANY, CYCLE(WAIT, (uint32_t)ns)), ns);
    return write_wait(d, WAIT(NS, .ns = ns), ns);
}

int vtft_wait_frames(vtft *d, double frames)
{
    return write_wait(d, WAIT(FRAMES, .frames = frames), ROUGH_FRAME_NS);
}

int vtft_wait_until_ns(vtft *d, uint64_t time_ns)
{
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    uint64_t ns = time_ns > d->waited_until_ns ? time_ns - d->waited_until_ns : 0;
    d->waited_until_ns += ns;
    return write_wait(d, WAIT(UNTIL_NS, .until_ns = time_ns), ns);
}

/* ---- Source lines ---- */

static int set_source_file(vtft *d, const char *file)
{
    if (strcmp(file, d->source_file ? d->source_file : "") == 0)
        return VTFT_OK;
    char *copy = strdup(file);
    if (!copy)
        return vtft_fail(d, VTFT_ERROR_NO_MEMORY, "out of memory");
    int status = vtft_outbox_put(d, &REQUEST(SOURCE_FILE, .source_file = copy));
    if (status != VTFT_OK) {
        free(copy);
        return status;
    }
    free(d->source_file);
    d->source_file = copy;
    return VTFT_OK;
}

static void set_line(struct outbox *outbox, uint32_t line)
{
    if (line == outbox->line)
        return;
    outbox->line = line;
    if (line <= CYCLE_OPERAND_MAX && outbox_run_has_room(outbox, RUN_CYCLES, sizeof(uint32_t)))
        append_cycle(outbox, CYCLE(LINE, line));
    else
        outbox_close_run(outbox);
}

int vtft_locate(vtft *d, const char *file, uint32_t line)
{
    int status = vtft_check_write(d, INPUT_ANY);
    if (status == VTFT_OK)
        status = set_source_file(d, file ? file : "");
    if (status == VTFT_OK)
        set_line(d->outbox, line);
    return status;
}
