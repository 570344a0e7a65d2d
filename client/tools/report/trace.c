#include "trace.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "utf8.h"

void trace_clear(struct trace *trace)
{
    for (size_t i = 0; i < trace->count; i++)
        free(trace->samples[i].cause);
    free(trace->samples);
    trace->samples = NULL;
    trace->count = trace->capacity = trace->rail_count = 0;
    trace->ends_provisionally = false;
}

static size_t rails_kept(const vtft_telemetry *telemetry)
{
    return MIN(telemetry->rail_count, TRACE_MAX_RAILS);
}

static bool carries_on(const struct trace *trace, const vtft_telemetry *telemetry)
{
    if (trace->count == 0 || telemetry->time_ns < trace->samples[trace->count - 1].time_ns ||
        trace->rail_count != rails_kept(telemetry))
        return false;
    for (size_t i = 0; i < trace->rail_count; i++)
        if (strncmp(trace->rail_names[i], telemetry->rails[i]->name, RAIL_NAME_SIZE - 1) != 0)
            return false;
    return true;
}

static void start_again(struct trace *trace, const vtft_telemetry *telemetry)
{
    trace_clear(trace);
    trace->rail_count = rails_kept(telemetry);
    for (size_t i = 0; i < trace->rail_count; i++)
        snprintf(trace->rail_names[i], RAIL_NAME_SIZE, "%s", telemetry->rails[i]->name);
}

static void drop_older_half(struct trace *trace)
{
    size_t dropped = (trace->count - trace->keep_first) / 2;
    struct sample *hole = trace->samples + trace->keep_first, *rest = hole + dropped;
    for (struct sample *sample = hole; sample < rest; sample++) {
        rest->missed += 1 + sample->missed;
        free(sample->cause);
    }
    trace->count -= dropped;
    memmove(hole, rest, (trace->count - trace->keep_first) * sizeof *hole);
}

static bool make_room(struct trace *trace)
{
    if (trace->samples && trace->count == trace->limit)
        drop_older_half(trace);
    if (trace->count < trace->capacity)
        return true;
    size_t capacity = MAX(256, 2 * trace->capacity);
    struct sample *grown = reallocarray(trace->samples, capacity, sizeof *grown);
    if (!grown)
        return false;
    trace->samples = grown;
    trace->capacity = capacity;
    return true;
}

static struct cause *copy_cause(const vtft_telemetry *telemetry)
{
    struct cause *cause =
        malloc(sizeof *cause + strlen(telemetry->cause) + strlen(telemetry->file) + 2);
    if (!cause)
        return NULL;
    char *file = stpcpy(cause->text, telemetry->cause) + 1;
    stpcpy(file, telemetry->file);
    cause->file = file;
    cause->line = telemetry->line;
    return cause;
}

static void drop_provisional_end(struct trace *trace)
{
    if (trace->ends_provisionally)
        trace->count--;
    trace->ends_provisionally = false;
}

bool sample_moves_rail(const struct sample *sample, size_t rail)
{
    return fabsf(sample->target[rail] - sample[-1].target[rail]) >= 0.0005F;
}

static bool may_move_a_rail(const struct trace *trace, const struct sample *sample)
{
    bool may = sample == trace->samples || sample->missed;
    for (size_t rail = 0; !may && rail < trace->rail_count; rail++)
        may = sample_moves_rail(sample, rail);
    return may;
}

bool trace_add(struct trace *trace, const vtft_telemetry *telemetry, uint64_t missed)
{
    drop_provisional_end(trace);
    if (!carries_on(trace, telemetry)) {
        missed += trace->count + trace_missed(trace);
        start_again(trace, telemetry);
    }
    if (!make_room(trace))
        return false;

    struct sample *sample = &trace->samples[trace->count++];
    *sample = (struct sample){.time_ns = telemetry->time_ns, .missed = missed};
    for (size_t i = 0; i < trace->rail_count; i++) {
        sample->volts[i] = (float)telemetry->rails[i]->volts;
        sample->target[i] = (float)telemetry->rails[i]->target;
    }
    sample->cause = *telemetry->cause ? copy_cause(telemetry) : NULL;
    sample->is_move = sample->cause && may_move_a_rail(trace, sample);
    return sample->cause || !*telemetry->cause;
}

bool trace_extend(struct trace *trace, const vtft_telemetry *now)
{
    drop_provisional_end(trace);
    if (trace->count > 0 &&
        (!carries_on(trace, now) || now->time_ns == trace->samples[trace->count - 1].time_ns))
        return true;
    vtft_telemetry plain = *now;
    plain.cause = "";
    trace->ends_provisionally = trace_add(trace, &plain, 0);
    return trace->ends_provisionally;
}

uint64_t trace_missed(const struct trace *trace)
{
    uint64_t missed = 0;
    for (size_t i = 0; i < trace->count; i++)
        missed += trace->samples[i].missed;
    return missed;
}

size_t trace_move_count(const struct trace *trace)
{
    size_t count = 0;
    for (size_t i = 0; i < trace->count; i++)
        count += trace->samples[i].is_move;
    return count;
}

/* ---- CSV ---- */

static void put_text_cell(FILE *out, const char *text)
{
    bool quoted = strpbrk(text, "\",\r\n") != NULL;
    fputs(quoted ? ",\"" : ",", out);
    /* A spreadsheet would run such a cell as a formula. */
    if (*text && strchr("=+-@\t\r", *text))
        fputc('\'', out);
    while (*text) {
        uint32_t code_point;
        size_t length = utf8_decode(text, &code_point);
        if (length == 0)
            fputs(UTF8_REPLACEMENT, out);
        else if (code_point == '"')
            fputs("\"\"", out);
        else
            fwrite(text, 1, length, out);
        text += MAX(length, 1);
    }
    fputs(quoted ? "\"" : "", out);
}

static void put_row(FILE *out, const struct sample *sample, size_t rail_count)
{
    fprintf(out, "%" PRIu64, sample->time_ns);
    for (size_t i = 0; i < rail_count; i++)
        fprintf(out, ",%.4f", sample->volts[i]);
    for (size_t i = 0; i < rail_count; i++)
        fprintf(out, ",%.4f", sample->target[i]);

    const struct cause *cause = sample->cause;
    put_text_cell(out, cause ? cause->text : "");
    put_text_cell(out, cause ? cause->file : "");
    fputc(',', out);
    if (cause && cause->line)
        fprintf(out, "%" PRIu32, cause->line);
    fprintf(out, ",%" PRIu64 "\n", sample->missed);
}

void trace_write_csv(const struct trace *trace, FILE *out)
{
    fputs("time_ns", out);
    for (size_t i = 0; i < trace->rail_count; i++)
        put_text_cell(out, trace->rail_names[i]);
    for (size_t i = 0; i < trace->rail_count; i++) {
        char name[RAIL_NAME_SIZE + sizeof "_target"];
        snprintf(name, sizeof name, "%s_target", trace->rail_names[i]);
        put_text_cell(out, name);
    }
    fputs(",cause,file,line,missed\n", out);
    for (size_t i = 0; i < trace->count; i++)
        put_row(out, &trace->samples[i], trace->rail_count);
}
