#include "convert.h"

#include <string.h>

static const void *copy(struct arena *arena, const void *value, size_t size)
{
    void *kept = arena_take(arena, size);
    return kept ? memcpy(kept, value, size) : NULL;
}

#include "vtft_raw.h"

/* A struct with these members, in the arena. */
#define NEW(arena, type, ...) copy(arena, &(type){__VA_ARGS__}, sizeof(type))

typedef const void *converter(struct arena *arena, const void *message);

/* `messages` is a repeated field. Returns an array of pointers, as vtft.h has them. */
static const void *each(struct arena *arena, const void *messages, size_t count, converter *convert)
{
    ProtobufCMessage *const *from = messages;
    const void **results = arena_take(arena, count * sizeof *results);
    for (size_t i = 0; results && i < count; i++)
        results[i] = convert(arena, from[i]);
    return results;
}

/* ---- Status ---- */

static const void *rail(struct arena *arena, const void *message)
{
    const Vtft__Rail *from = message;
    return NEW(arena, vtft_rail, .name = from->name, .volts = from->volts, .target = from->target,
               .min = from->min, .max = from->max, .running = from->running);
}

static const void *measure(struct arena *arena, const void *message)
{
    const Vtft__Measure *from = message;
    return NEW(arena, vtft_measure, .name = from->name, .label = from->label, .value = from->value);
}

static const vtft_telemetry *telemetry(struct arena *arena, const Vtft__Telemetry *from)
{
    size_t positive = from->n_gamma_positive, negative = from->n_gamma_negative;
    const vtft_telemetry to = {
        .time_ns = from->time_ns,
        .rails = each(arena, from->rails, from->n_rails, rail),
        .rail_count = from->n_rails,
        .gamma_positive = from->gamma_positive,
        .gamma_negative = from->gamma_negative,
        .gamma_count = positive < negative ? positive : negative,
        .measures = each(arena, from->measures, from->n_measures, measure),
        .measure_count = from->n_measures,
        .cause = from->cause,
        .file = from->file,
        .line = from->line,
    };
    return copy(arena, &to, sizeof to);
}

static const void *finding(struct arena *arena, const void *message)
{
    const Vtft__Finding *from = message;
    return NEW(arena, vtft_finding, .id = from->id, .message = from->message, .file = from->file,
               .line = from->line, .time_ns = from->time_ns, .count = from->count,
               .is_error = from->severity == VTFT__FINDING__SEVERITY__ERROR,
               .provisional = from->provisional);
}

static const void *field(struct arena *arena, const void *message)
{
    const Vtft__Register__Field *from = message;
    return NEW(arena, vtft_field, .name = from->name, .value = from->value, .lsb = from->lsb,
               .width = from->width);
}

static const void *chip_register(struct arena *arena, const void *message)
{
    const Vtft__Register *from = message;
    return NEW(arena, vtft_register, .name = from->name, .index = from->index, .value = from->value,
               .fields = each(arena, from->fields, from->n_fields, field),
               .field_count = from->n_fields, .parameters = from->parameters.data,
               .parameter_count = from->parameters.len);
}

static const void *chip(struct arena *arena, const void *message)
{
    const Vtft__Chip *from = message;
    bool has_commands = false;
    for (size_t i = 0; i < from->n_registers; i++)
        has_commands |= from->registers[i]->parameters.len > 0;
    return NEW(arena, vtft_chip, .name = from->name,
               .registers = each(arena, from->registers, from->n_registers, chip_register),
               .register_count = from->n_registers, .has_commands = has_commands);
}

static const void *pin(struct arena *arena, const void *message)
{
    const Vtft__Pin *from = message;
    return NEW(arena, vtft_pin_level, .name = from->name, .level = from->level);
}

static const void *suspect(struct arena *arena, const void *message)
{
    const Vtft__Suspect *from = message;
    return NEW(arena, vtft_suspect, .causes = (const char *const *)from->causes,
               .cause_count = from->n_causes, .text = from->text, .file = from->file,
               .line = from->line, .is_option = from->is_option);
}

const vtft_status *vtft_convert_status(struct arena *arena, const Vtft__Status *status)
{
    static const Vtft__Telemetry no_telemetry = VTFT__TELEMETRY__INIT;
    const vtft_status to = {
        .board = status->board,
        .spec = status->spec,
        .frame_rate_hz = status->frame_rate_hz,
        .visible = status->visible,
        .blank_reasons = (const char *const *)status->blank_reasons,
        .blank_reason_count = status->n_blank_reasons,
        .telemetry = telemetry(arena, status->telemetry ? status->telemetry : &no_telemetry),
        .chips = each(arena, status->chips, status->n_chips, chip),
        .chip_count = status->n_chips,
        .pins = each(arena, status->pins, status->n_pins, pin),
        .pin_count = status->n_pins,
        .findings = each(arena, status->findings, status->n_findings, finding),
        .finding_count = status->n_findings,
        .reads = status->reads,
        .read_count = status->n_reads,
        .gate_words = status->gate_words,
        .gate_word_count = status->n_gate_words,
        .suspects = each(arena, status->suspects, status->n_suspects, suspect),
        .suspect_count = status->n_suspects,
        .window_width = status->window_width,
        .window_height = status->window_height,
    };
    return copy(arena, &to, sizeof to);
}

/* ---- Events ---- */

const vtft_event *vtft_convert_event(struct arena *arena, const Vtft__Event *event, uint64_t missed)
{
    switch (event->body_case) {
    case VTFT__EVENT__BODY_FRAME: {
        const Vtft__Frame *frame = event->frame;
        return NEW(arena, vtft_event, .type = VTFT_EVENT_FRAME, .time_ns = frame->time_ns,
                   .missed = frame->missed + missed, .data = frame->png.data,
                   .size = frame->png.len, .width = frame->width, .height = frame->height,
                   .view = (vtft_view)frame->view);
    }
    case VTFT__EVENT__BODY_RAILS:
        return NEW(arena, vtft_event, .type = VTFT_EVENT_RAILS, .time_ns = event->rails->time_ns,
                   .missed = event->rails->missed + missed,
                   .telemetry = telemetry(arena, event->rails));
    case VTFT__EVENT__BODY_FINDING:
        return NEW(arena, vtft_event, .type = VTFT_EVENT_FINDING,
                   .time_ns = event->finding->time_ns, .finding = finding(arena, event->finding));
    case VTFT__EVENT__BODY_TRAFFIC:
        return NEW(arena, vtft_event, .type = VTFT_EVENT_TRAFFIC, .data = event->traffic.data,
                   .size = event->traffic.len);
    case VTFT__EVENT__BODY_CALL:
        return NEW(arena, vtft_event, .type = VTFT_EVENT_CALL, .data = (uint8_t *)event->call);
    default: /* the inbox has dropped the kinds that this release does not know */
        return NEW(arena, vtft_event, .type = VTFT_EVENT_GONE);
    }
}

static const void *still(struct arena *arena, const void *message)
{
    const Vtft__Film__Picture *from = message;
    return NEW(arena, vtft_still, .png = from->png.data, .size = from->png.len,
               .time_ns = from->time_ns, .duration_ns = from->duration_ns);
}

const vtft_film *vtft_convert_film(struct arena *arena, const Vtft__Film *film)
{
    return NEW(arena, vtft_film, .pictures = each(arena, film->pictures, film->n_pictures, still),
               .picture_count = film->n_pictures, .width = film->width, .height = film->height,
               .left_out = film->left_out, .step_ns = film->step_ns);
}

/* ---- Boards, displays and counters ---- */

static const void *option(struct arena *arena, const void *message)
{
    const Vtft__Board__Option *from = message;
    return NEW(arena, vtft_option, .name = from->name, .value = from->value,
               .accepts = from->accepts, .summary = from->summary);
}

static const void *command(struct arena *arena, const void *message)
{
    const Vtft__Board__Command *from = message;
    return NEW(arena, vtft_command_info, .name = from->name, .code = from->code,
               .reads = from->reads);
}

const vtft_board *vtft_convert_board(struct arena *arena, const Vtft__Board *board)
{
    const vtft_board to = {
        .name = board->name,
        .summary = board->summary,
        .spec = board->spec,
        .width = board->width,
        .height = board->height,
        .options = each(arena, board->options, board->n_options, option),
        .option_count = board->n_options,
        .pins = (const char *const *)board->pins,
        .pin_count = board->n_pins,
        .supplies = (const char *const *)board->supplies,
        .supply_count = board->n_supplies,
        .rails = (const char *const *)board->rails,
        .rail_count = board->n_rails,
        .has_registers = board->has_registers,
        .has_spi = board->has_spi,
        .has_gate_serial = board->has_gate_serial,
        .wall_clock = board->wall_clock,
        .bus_width = board->bus_width,
        .frame_width = board->frame_width,
        .frame_height = board->frame_height,
        .sample_max = board->sample_max,
        .spi_read_mask = board->spi_read_mask,
        .has_commands = board->has_commands,
        .three_wire = board->three_wire,
        .commands = each(arena, board->commands, board->n_commands, command),
        .command_count = board->n_commands,
    };
    return copy(arena, &to, sizeof to);
}

static const void *listed_board(struct arena *arena, const void *message)
{
    return vtft_convert_board(arena, message);
}

const vtft_board *const *vtft_convert_boards(struct arena *arena, const Vtft__BoardList *list)
{
    return each(arena, list->boards, list->n_boards, listed_board);
}

static const void *display(struct arena *arena, const void *message)
{
    const Vtft__DisplayList__Entry *from = message;
    return NEW(arena, vtft_display, .name = from->display, .board = from->board, .spec = from->spec,
               .time_ns = from->time_ns, .clients = from->clients,
               .idle_seconds = from->idle_seconds);
}

const vtft_display *const *vtft_convert_displays(struct arena *arena, const Vtft__DisplayList *list)
{
    return each(arena, list->displays, list->n_displays, display);
}

static const void *counter(struct arena *arena, const void *message)
{
    const Vtft__Stats__Counter *from = message;
    return NEW(arena, vtft_counter, .name = from->name, .help = from->help, .value = from->value,
               .gauge = from->gauge);
}

const vtft_counter *const *vtft_convert_counters(struct arena *arena, const Vtft__Stats *stats)
{
    return each(arena, stats->counters, stats->n_counters, counter);
}
