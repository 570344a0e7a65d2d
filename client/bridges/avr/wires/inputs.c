#include "inputs.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "quantity.h"
#include "text_reader.h"

/* One of `pin`, `rail` and `terminal` is set. */
struct event {
    uint64_t time_ns;
    size_t order;
    struct pin pin;
    double *rail;
    struct terminal *terminal;
    double volts; /* NAN lets a pin go */
    size_t text_start, text_size;
};

static const char *take_another(const char *text, void *member)
{
    return take_text(text, &ARRAY_ADD(member, const char *));
}

const struct flag input_flags[] = {
    {"set", "PIN=LEVEL@TIME", "drive an input: 2=0@1s, 2=z@+50ms, A0=2.5V, 'Serial=go\\n@2s'",
     take_another, offsetof(struct input_sources, settings), 0},
    {"events", "FILE", "the same, one on each line", take_another,
     offsetof(struct input_sources, files), 0},
    {0},
};

/* ---- Reading ---- */

struct reader {
    struct inputs *inputs;
    const char *source; /* a file, or "--set" */
    uint64_t line;
    uint64_t last_ns;
};

static bool refuse(const struct reader *reader, const char *text, const char *problem)
{
    message_at(reader->source, reader->line, SEVERITY_ERROR, "'%s' %s", text, problem);
    return false;
}

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (size_t length = strlen(text); length > 0 && isblank((uint8_t)text[length - 1]);)
        text[--length] = '\0';
    return text;
}

static bool read_time(struct reader *reader, char *text, struct event *event)
{
    bool is_relative = *text == '+';
    const char *problem = parse_time(trim(text + is_relative), &event->time_ns);
    if (problem)
        return refuse(reader, text, problem);
    if (is_relative && __builtin_add_overflow(event->time_ns, reader->last_ns, &event->time_ns))
        return refuse(reader, text, "is too long");
    return true;
}

/* As in a sketch: Serial is the USB port where there is one, and Serial1 is USART1. */
static struct terminal *terminal_named(struct mcu *mcu, const char *name)
{
    size_t prefix = strncasecmp(name, "Serial", 6) == 0 ? 6 : strncasecmp(name, "UART", 4) ? 0 : 4;
    const char *digit = name + prefix;
    unsigned number = *digit ? (unsigned)(*digit - '0') : 0;
    if (!prefix || strlen(digit) > 1 || number >= MAX_USARTS)
        return NULL;
    if (!*digit && mcu->usb.avr)
        return &mcu->usb.terminal;
    return mcu->usarts[number].unit ? &mcu->usarts[number].terminal : NULL;
}

static bool read_target(const struct reader *reader, const char *name, struct event *event)
{
    const struct pin_names *names = reader->inputs->names;
    if (strcasecmp(name, "VCC") == 0)
        event->rail = &names->mcu->ports.supply_volts;
    if (strcasecmp(name, "AREF") == 0)
        event->rail = &names->mcu->adc.reference_volts;
    event->terminal = terminal_named(names->mcu, name);
    event->pin = pins_named(names, name, strlen(name));
    if (event->rail || event->terminal || (event->pin.port && event->pin.mask != 0xFF))
        return true;

    char hint[PIN_HINT_SIZE], problem[2 * PIN_HINT_SIZE];
    snprintf(problem, sizeof problem, "is not VCC, AREF, a Serial port or a pin of this part; %s",
             pin_names_hint(names, hint));
    return refuse(reader, name, problem);
}

/* A bare whole number is refused: 3 could be volts, and 512 a reading. */
static bool parse_volts(const char *text, double *volts)
{
    const double most_volts = 6;
    char number[32];
    size_t length = strspn(text, "0123456789.");
    const char *unit = text + length + strspn(text + length, " ");
    bool is_milli = strcasecmp(unit, "mV") == 0;
    bool has_unit = is_milli || strcasecmp(unit, "V") == 0 || (!*unit && strchr(text, '.'));
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    if (!has_unit || length >= sizeof number || parse_real(number, volts))
        return false;
    *volts /= is_milli ? 1000 : 1;
    return *volts <= most_volts;
}

static bool read_level(const struct reader *reader, const char *text, struct event *event)
{
    static const struct {
        const char *name;
        double volts;
    } levels[] = {{"0", 0}, {"low", 0}, {"1", INFINITY}, {"high", INFINITY}, {"z", NAN}};
    for (size_t i = 0; i < COUNT_OF(levels) && !event->rail; i++) {
        event->volts = levels[i].volts;
        if (strcasecmp(text, levels[i].name) == 0)
            return true;
    }
    return parse_volts(text, &event->volts) ||
           refuse(reader, text,
                  event->rail ? "is not a voltage up to 6 V, such as 3.3V"
                              : "is not 0, 1, z, or a voltage up to 6 V such as 2.5V");
}

/* Moves past one character or escape. Returns the byte, or -1 for an unknown escape. */
static int unescape(const char **text)
{
    static const char letters[] = "nrt0\\\"", bytes[] = "\n\r\t\0\\\"";
    const char *at = *text, *letter = at[1] ? strchr(letters, at[1]) : NULL;
    *text += *at != '\\' ? 1 : letter ? 2 : 4;
    if (*at != '\\' || letter)
        return (uint8_t)(*at != '\\' ? *at : bytes[letter - letters]);
    if (at[1] != 'x' || !isxdigit((uint8_t)at[2]) || !isxdigit((uint8_t)at[3]))
        return -1;
    return (int)strtoul((char[]){at[2], at[3], '\0'}, NULL, 16);
}

static bool read_text(const struct reader *reader, const char *text, struct event *event)
{
    struct array *texts = &reader->inputs->texts;
    size_t length = strlen(text), quotes = length > 1 && *text == '"' && text[length - 1] == '"';
    event->text_start = texts->count;
    for (const char *at = text + quotes; at < text + length - quotes; event->text_size++) {
        int byte = unescape(&at);
        if (byte < 0)
            return refuse(reader, text, "has an escape that is not \\n, \\r, \\t, \\\\ or \\xHH");
        ARRAY_ADD(texts, uint8_t) = (uint8_t)byte;
    }
    return true;
}

static bool read_event(struct reader *reader, char *text)
{
    char *value = strchr(text, '=');
    if (!value)
        return refuse(reader, text, "is not PIN=LEVEL@TIME, such as PD2=0@1.5s");
    char *time = strrchr(value, '@');
    *value++ = '\0';
    if (time)
        *time++ = '\0';

    struct event event = {.order = reader->inputs->events.count};
    if (!read_target(reader, trim(text), &event) ||
        !(event.terminal ? read_text : read_level)(reader, trim(value), &event) ||
        (time && !read_time(reader, trim(time), &event)))
        return false;
    reader->last_ns = event.time_ns;
    ARRAY_ADD(&reader->inputs->events, struct event) = event;
    return true;
}

/* A # at the start, or after a space and outside quotes. */
static char *without_comment(char *line)
{
    bool quoted = false;
    for (char *at = line; *at; at++) {
        quoted ^= *at == '"' && (at == line || at[-1] != '\\');
        if (*at == '#' && !quoted && (at == line || isblank((uint8_t)at[-1]))) {
            *at = '\0';
            break;
        }
    }
    return trim(line);
}

static bool read_file(struct inputs *inputs, const char *path)
{
    struct reader reader = {inputs, .source = path};
    struct text_reader *file = text_open(path);
    bool good = true;
    for (struct text_line line; good && text_next_line(file, &line);) {
        char *text = without_comment(line.text);
        reader.line = text_line_number(file);
        good = !*text || read_event(&reader, text);
    }
    if (text_error(file))
        message_at(path, text_line_number(file), SEVERITY_ERROR, "%s", text_error(file));
    good &= !text_error(file);
    text_close(file);
    return good;
}

static int compare_events(const void *first, const void *second)
{
    const struct event *a = first, *b = second;
    if (a->time_ns != b->time_ns)
        return a->time_ns < b->time_ns ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

bool inputs_read(struct inputs *inputs, const struct input_sources *sources)
{
    const char *const *files = sources->files.items, *const *settings = sources->settings.items;
    struct reader reader = {inputs, .source = "--set"};
    bool good = true;
    for (size_t i = 0; good && i < sources->files.count; i++)
        good = read_file(inputs, files[i]);
    for (size_t i = 0; good && i < sources->settings.count; i++) {
        char *text = must(strdup(settings[i]));
        good = read_event(&reader, text);
        free(text);
    }
    if (inputs->events.count > 0)
        qsort(inputs->events.items, inputs->events.count, sizeof(struct event), compare_events);
    return good;
}

/* ---- Playing ---- */

static void play(const struct inputs *inputs, const struct event *event)
{
    if (event->rail)
        *event->rail = event->volts;
    else if (event->pin.port)
        pin_force(event->pin, event->volts);
    else if (event->text_size > 0)
        mcu_type(inputs->names->mcu, event->terminal,
                 (uint8_t *)inputs->texts.items + event->text_start, event->text_size);
}

static avr_cycle_count_t on_due(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct inputs *inputs = context;
    const struct event *events = inputs->events.items;
    for (; inputs->next < inputs->events.count; inputs->next++) {
        when = ns_to_cycles(avr, events[inputs->next].time_ns);
        if (when > avr->cycle)
            return when;
        play(inputs, &events[inputs->next]);
    }
    return 0;
}

static void schedule(void *context)
{
    struct inputs *inputs = context;
    avr_t *avr = inputs->names->mcu->avr;
    core_schedule(avr, avr->cycle, on_due, inputs);
}

void inputs_start(struct inputs *inputs, uint64_t end_ns)
{
    const struct event *events = inputs->events.items;
    uint64_t last_ns = events ? events[inputs->events.count - 1].time_ns : 0;
    char time[DURATION_TEXT_SIZE];
    if (last_ns >= end_ns)
        message_note("--time is up before the last input, at %s", format_duration(last_ns, time));
    core_on_reset(inputs->names->mcu->avr, schedule, inputs);
}
