#include "player.h"

#include <inttypes.h>
#include <stdlib.h>
#include <vtft_raw.h>

/* Work is counted roughly, in words on the bus. */
enum { WORK_PER_STEP = 64, WORK_PER_CATCH_UP = 1 << 20, LONGEST_FILL = 1 << 22 };

/* Waits for the daemon now and then, so that progress is its own and events do not pile up. */
static int count_work(struct player *player, uint64_t work)
{
    uint64_t before = player->work_done;
    player->work_done += work;
    if (player->work_done / WORK_PER_CATCH_UP == before / WORK_PER_CATCH_UP)
        return VTFT_OK;

    struct session *session = player->session;
    int status = session_catch_up(session);
    while (session->recorder && recorder_work(session->recorder))
        continue;
    progress_update(&player->progress, player->work_done);
    return status;
}

/* In pieces, since the longest fill on the slowest path would outlast the library's time-out. */
static int fill(struct player *player, uint16_t word, uint64_t count)
{
    int status = VTFT_OK;
    for (uint64_t piece; count > 0 && status == VTFT_OK; count -= piece) {
        piece = count < LONGEST_FILL ? count : LONGEST_FILL;
        status = vtft_fill(player->d, word, piece);
        status = status ? status : count_work(player, piece);
    }
    return status;
}

/* Such a picture fills the window exactly, so no finding would tell that it is turned or scaled. */
static int note_if_misshapen(struct player *player, const struct step *step)
{
    const vtft_status *status;
    int result = vtft_get_status(player->d, &status);
    if (result != VTFT_OK)
        return result;
    uint64_t area = (uint64_t)status->window_width * status->window_height;
    if (area == 0 || step->list.count % area != 0 ||
        (step->list.count == area && step->list.width == status->window_width))
        return VTFT_OK;

    char consequence[80] = "so its lines wrap in the wrong places; turn it, or the window";
    if (step->list.count > area)
        snprintf(consequence, sizeof consequence,
                 "so it fills that %" PRIu64 " times over; scale or crop it",
                 step->list.count / area);
    message_at(step->file, step->line, SEVERITY_NOTE,
               "this picture is %" PRIu32 "x%zu and the window takes %" PRIu32 "x%" PRIu32 ", %s",
               step->list.width, step->list.count / step->list.width, status->window_width,
               status->window_height, consequence);
    player->shape_notes++;
    return VTFT_OK;
}

static int write_data(struct player *player, const struct step *step)
{
    bool is_judged = step->list.width > 0 && player->shape_notes < SCRIPT_MAX_NOTES;
    int status = is_judged ? note_if_misshapen(player, step) : VTFT_OK;
    return status ? status : vtft_data(player->d, step->list.words, step->list.count);
}

static int read_words(struct player *player, size_t count)
{
    uint16_t *words = must(calloc(count, sizeof *words));
    int status = vtft_read(player->d, words, count);
    for (size_t i = 0; i < count && status == VTFT_OK; i++)
        player_note_read(player, words[i]);
    free(words);
    return status;
}

static int read_status(struct player *player)
{
    uint16_t word;
    int status = vtft_read_status(player->d, &word);
    if (status == VTFT_OK)
        player_note_read(player, word);
    return status;
}

static int query(struct player *player, uint8_t code, size_t count)
{
    uint8_t *bytes = must(malloc(count + 1));
    int status = vtft_query(player->d, code, bytes, count);
    for (size_t i = 0; i < count && status == VTFT_OK; i++)
        player_note_read(player, bytes[i]);
    free(bytes);
    return status;
}

static int read_strobes(struct player *player, bool rs, size_t count)
{
    int status = VTFT_OK;
    for (uint32_t lines; count > 0 && (status = vtft_read_strobe(player->d, rs, &lines)) == VTFT_OK;
         count--)
        player_note_read(player, lines);
    return status;
}

static int write_each(vtft *d, const struct step *step)
{
    int status = VTFT_OK;
    for (size_t i = 0; i < step->list.count && status == VTFT_OK; i++)
        status = step->kind == STEP_GATE ? vtft_gate(d, step->list.words[i])
                                         : vtft_strobe(d, step->list.rs, step->list.transfers[i]);
    return status;
}

static int transact(struct player *player, const uint8_t *tx, size_t length)
{
    uint8_t *rx = must(malloc(length));
    int status = vtft_spi(player->d, tx, rx, length);
    spi_follow_select(&player->spi, true);
    for (size_t i = 0; i < length && status == VTFT_OK; i++)
        if (spi_follow_byte(&player->spi, player->session->attachment->board, tx[i]))
            player_note_read(player, rx[i]);
    spi_follow_select(&player->spi, false);
    free(rx);
    return status;
}

static int shift(struct player *player, const uint8_t *tx, size_t length)
{
    int status = VTFT_OK;
    for (size_t i = 0; i < length && status == VTFT_OK; i++) {
        uint8_t rx = 0;
        bool is_read = spi_follow_byte(&player->spi, player->session->attachment->board, tx[i]);
        status = vtft_spi_byte(player->d, tx[i], is_read ? &rx : NULL);
        if (is_read)
            player_note_read(player, rx);
    }
    return status;
}

static int clock_bits(struct player *player, const uint8_t *bits, size_t count)
{
    int status = VTFT_OK;
    for (size_t i = 0; i < count && status == VTFT_OK; i++) {
        spi_follow_clock(&player->spi, player->session->attachment->board, bits[i]);
        status = vtft_spi_bits(player->d, bits[i], 1, NULL);
    }
    return status;
}

static int load(struct player *player, const struct step *step)
{
    player->epoch_ns = 0;
    int status = vtft_load(player->d, step->list.bytes, step->list.count);
    return status ? status : vtft_get_attachment(player->d, &player->session->attachment);
}

/* A `halt` acts on the steps before it, back to the last `halt` or `load`. */
static int prepare_halt(struct player *player, const struct step *step, const struct step *end)
{
    while (step < end && step->kind != STEP_HALT && step->kind != STEP_LOAD)
        step++;
    if (step == end || step->kind != STEP_HALT)
        return EXIT_PASSED;
    Vtft__Referee terms = VTFT__REFEREE__INIT;
    terms.halt_ns = player->epoch_ns + step->ns;
    terms.is_interim = true;
    int status = vtft_call_for_done(player->d, &REQUEST(REFEREE, .referee = &terms));
    return connection_check_at(player->d, status, step->file, step->line);
}

static int pass_halt(struct player *player, const struct step *step)
{
    int status = vtft_wait_until_ns(player->d, player->epoch_ns + step->ns);
    return status ? status : vtft_call_for_done(player->d, &REQUEST(RESIGN, .resign = EMPTY));
}

/* Returns the library's status. */
static int send_traffic(struct player *player, const struct step *step)
{
    vtft *d = player->d;
    switch (step->kind) {
    case STEP_POWER:
        return vtft_power(d, step->level);
    case STEP_RESET:
        return vtft_reset_ns(d, step->ns);
    case STEP_WAIT:
        return vtft_wait_ns(d, step->ns);
    case STEP_WAIT_FRAMES:
        return vtft_wait_frames(d, step->frames);
    case STEP_AT:
        return vtft_wait_until_ns(d, player->epoch_ns + step->ns);
    case STEP_HALT:
        return pass_halt(player, step);
    case STEP_PIN:
        spi_follow_pin(&player->spi, step->pin.name, step->pin.level);
        return vtft_pin(d, step->pin.name, step->pin.level);
    case STEP_SUPPLY:
        return vtft_supply(d, step->voltage.name, step->voltage.volts);
    case STEP_COMMAND:
        return vtft_command(d, step->list.bytes[0], step->list.bytes + 1, step->list.count - 1);
    case STEP_BYTES:
        return vtft_bytes(d, step->list.bytes, step->list.count);
    case STEP_QUERY:
        return query(player, step->query.code, step->query.count);
    case STEP_INDEX:
        return vtft_index(d, step->write.index);
    case STEP_REG:
        return vtft_reg(d, step->write.index, step->write.word);
    case STEP_FILL:
        return fill(player, step->write.word, step->write.count);
    case STEP_DATA:
        return write_data(player, step);
    case STEP_READ:
        return read_words(player, step->list.count);
    case STEP_STATUS:
        return read_status(player);
    case STEP_GATE:
    case STEP_BUS:
        return write_each(d, step);
    case STEP_BUS_READ:
        return read_strobes(player, step->list.rs, step->list.count);
    case STEP_SELECT:
        spi_follow_select(&player->spi, step->level);
        return vtft_select(d, step->level);
    case STEP_SPI:
        return transact(player, step->list.bytes, step->list.count);
    case STEP_SHIFT:
        return shift(player, step->list.bytes, step->list.count);
    case STEP_BITS:
        return clock_bits(player, step->list.bytes, step->list.count);
    case STEP_SPI_CLOCK:
        return vtft_spi_clock(d, step->hz);
    case STEP_FRAME:
        return vtft_frame(d, step->picture.pixels, step->picture.width, step->picture.height);
    case STEP_VSYNC:
        return vtft_vsync(d);
    case STEP_LINE:
        return vtft_scan_line(d, step->list.bytes, step->list.count);
    case STEP_TIMING:
        return vtft_scan_timing(d, step->timing.clock_ns, step->timing.period_ns,
                                step->timing.pulse_ns);
    case STEP_LOAD:
        return load(player, step);
    case STEP_CLEAR:
        return vtft_clear_findings(d);
    case STEP_RAISE:
        return vtft_remark(d,
                           step->remark.is_refusal ? VTFT__REMARK__KIND__WRITE_REFUSED
                                                   : VTFT__REMARK__KIND__WIRING,
                           step->remark.message);
    default:
        return VTFT_OK;
    }
}

static uint64_t work_of(const struct step *step)
{
    switch (step->kind) {
    case STEP_FILL:
        return step->write.count;
    case STEP_FRAME:
        return (uint64_t)step->picture.width * step->picture.height;
    case STEP_COMMAND:
    case STEP_BYTES:
    case STEP_DATA:
    case STEP_READ:
    case STEP_BUS:
    case STEP_SPI:
    case STEP_SHIFT:
    case STEP_LINE:
        return WORK_PER_STEP + step->list.count;
    default:
        return WORK_PER_STEP;
    }
}

static bool needs_answer(const struct player *player, const struct step *step)
{
    switch (step->kind) {
    /* Only the daemon can judge these, and its refusal should name their line. */
    case STEP_SUPPLY:
    case STEP_SPI_CLOCK:
    case STEP_FRAME:
        return true;
    /* One of these can bring hundreds of rail samples, which are dropped if they queue up. */
    case STEP_WAIT:
    case STEP_WAIT_FRAMES:
    case STEP_AT:
        return player->session->report != NULL;
    default:
        return false;
    }
}

static int play_step(struct player *player, const struct step *step)
{
    int status = vtft_locate(player->d, step->file, step->line);
    if (status == VTFT_OK && step->kind >= STEP_SCREENSHOT) {
        int outcome = player_look(player, step);
        if (outcome)
            return outcome;
        progress_update(&player->progress, player->work_done);
    } else if (status == VTFT_OK) {
        status = send_traffic(player, step);
        if (status == VTFT_ERROR_ENDED) /* a read past a `halt`; or else the next call fails too */
            status = VTFT_OK;
    }
    if (status == VTFT_OK && needs_answer(player, step))
        status = session_catch_up(player->session);
    if (status == VTFT_OK && step->kind != STEP_FILL)
        status = count_work(player, work_of(step));
    return connection_check_at(player->d, status, step->file, step->line);
}

int player_play(struct player *player, const struct script *script)
{
    const struct step *steps = script->steps.items;
    uint64_t total = 0;
    for (size_t i = 0; i < script->steps.count; i++)
        total += work_of(&steps[i]);

    progress_start(&player->progress, "playing", total);
    int outcome = EXIT_PASSED;
    for (size_t i = 0; i < script->steps.count && !outcome; i++) {
        if (i == 0 || steps[i - 1].kind == STEP_HALT || steps[i - 1].kind == STEP_LOAD)
            outcome = prepare_halt(player, &steps[i], steps + script->steps.count);
        outcome = outcome ? outcome : play_step(player, &steps[i]);
    }
    progress_finish(&player->progress);
    if (outcome) /* a refusal has just been reported as an error */
        verdict_waive(&player->session->verdict, "write-refused");

    /* What the final screenshot raises is no line's doing. */
    int status = vtft_locate(player->d, NULL, 0);
    return outcome ? outcome : connection_check(player->d, status);
}
