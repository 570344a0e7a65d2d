/* What is the same for every board. Traffic goes on in bus.c and boards/video_board.c. */
#include "display.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "boards/board.h"
#include "boards/suspects.h"
#include "rules/blank.h"
#include "state.h"

#define SUPPLY_VOLTS_MAX 100.0

static const struct board_class *class_of(const struct display *display)
{
    return display->build.board->class;
}

/* ---- Life ---- */

/* Zeroed, but for the list of findings: that is two fifths of a display and nearly always empty,
 * and pages that are never touched take no memory. A board may end with such a part too. */
static struct display *allocate(const struct build *build)
{
    size_t list_start = offsetof(struct display, findings.list);
    size_t list_end = list_start + MAX_FINDINGS * sizeof(struct finding);
    struct display *display = malloc(build->size);
    if (display) {
        memset(display, 0, list_start);
        memset((char *)display + list_end, 0, build->size - build->unzeroed_size - list_end);
    }
    return display;
}

struct display *display_create(const char *spec, struct refusal *why)
{
    struct build build;
    if (!build_parse(&build, spec, why))
        return NULL;
    struct display *display = allocate(&build);
    if (!display) {
        refuse(why, "there is no memory for another display");
        why->out_of_memory = true;
        return NULL;
    }
    display->build = build;
    display->powered = true;
    display->review_ns = display->refresh_ns = NEVER;
    display->findings.clock = &display->clock;
    display->findings.origin = &display->origin;
    display->findings.observer = &display->observer;
    class_of(display)->init(display);
    return display;
}

void display_destroy(struct display *display)
{
    free(display);
}

void display_describe(const struct display *display, struct board_info *info)
{
    build_describe(&display->build, info);
}

const struct board_inputs *display_inputs(const struct display *display)
{
    return &display->build.inputs;
}

/* ---- Where the traffic comes from ---- */

static const struct origin *last_traffic_origin(const struct display *display)
{
    return display->clock.now_ns != display->waited_to_ns ? &display->origin
                                                          : &display->traffic_origin;
}

static void leave_origin(struct display *display)
{
    if (display->clock.now_ns != display->waited_to_ns)
        display->traffic_origin = display->origin;
    display->waited_to_ns = display->clock.now_ns;
}

void display_set_file(struct display *display, const char *file)
{
    leave_origin(display);
    char *name = display->origin.file;
    size_t length = file ? strlen(file) : 0;
    if (length < FILE_NAME_SIZE) {
        memcpy(name, file ? file : "", length + 1);
        return;
    }
    /* The end of a path says the most. The cut must not fall inside a UTF-8 character. */
    const char *tail = file + length - (FILE_NAME_SIZE - sizeof "...");
    while ((*tail & 0xC0) == 0x80)
        tail++;
    snprintf(name, FILE_NAME_SIZE, "...%s", tail);
}

void display_set_line(struct display *display, uint32_t line)
{
    leave_origin(display);
    display->origin.line = line;
}

/* ---- Time ---- */

void display_observe(struct display *display, const struct display_observer *observer)
{
    bool saw_refreshes = display->observer.on_refresh;
    display->observer = observer ? *observer : (struct display_observer){0};
    /* Another observer's coming or going must not move a refresh that is planned. */
    if (!saw_refreshes || !display->observer.on_refresh)
        board_plan_refresh(display, display->clock.now_ns);
    display->refresh_ns = smaller(display->refresh_ns, board_alarm_ns(display));
    if (class_of(display)->observer_changed)
        class_of(display)->observer_changed(display);
}

uint64_t display_time_ns(const struct display *display)
{
    return display->clock.now_ns;
}

void display_wait(struct display *display, uint64_t ns)
{
    struct clock end = display->clock;
    clock_add_ns(&end, ns);
    if (display->idle_to_ns != display->clock.now_ns)
        display->idle_from_ns = display->clock.now_ns;
    display->idle_to_ns = end.now_ns;
    display->waited_to_ns += end.now_ns - display->clock.now_ns;
    class_of(display)->wait(display, ns);
}

uint64_t display_frames_ns(const struct display *display, double frames)
{
    double ns = ceil(frames * class_of(display)->frame_ns(display));
    return ns < (double)DISPLAY_TIME_MAX_NS ? (uint64_t)ns : DISPLAY_TIME_MAX_NS;
}

bool display_is_settled(const struct display *display)
{
    const struct board_class *class = class_of(display);
    return display->review_ns == NEVER && (!class->is_settled || class->is_settled(display));
}

/* ---- Power, pins and supplies ---- */

void display_power(struct display *display, bool on)
{
    if (display->powered == on)
        return;
    display->powered = on;
    class_of(display)->power_switched(display);
}

static bool find_name(struct name_list list, const char *name, size_t *index)
{
    for (*index = 0; *index < list.count; ++*index)
        if (word_is(name, strlen(name), list.names[*index]))
            return true;
    return false;
}

static bool refuse_name(const struct display *display, const char *what, struct name_list list,
                        const char *name, struct refusal *why)
{
    return refuse(why, "the board %s has no %s '%s'; it has %s", display->build.name, what,
                  phrase_of_input(name, strlen(name)).text,
                  phrase_of_names(list.names, list.count).text);
}

bool display_set_pin(struct display *display, const char *name, bool level, struct refusal *why)
{
    size_t pin;
    if (!find_name(display->build.pins, name, &pin))
        return refuse_name(display, "pin", display->build.pins, name, why);
    if (display->pins[pin] != level) {
        display->pins[pin] = level;
        if (class_of(display)->pin_moved)
            class_of(display)->pin_moved(display, pin);
    }
    return true;
}

/* A board without a reset pin only lets the time pass. */
void display_reset(struct display *display, uint64_t pulse_ns)
{
    struct refusal ignored;
    display_set_pin(display, "RESET", false, &ignored);
    display_wait(display, pulse_ns);
    display_set_pin(display, "RESET", true, &ignored);
}

bool display_set_supply(struct display *display, const char *name, double volts,
                        struct refusal *why)
{
    size_t supply;
    if (!find_name(display->build.supplies, name, &supply))
        return refuse_name(display, "supply", display->build.supplies, name, why);
    if (!(fabs(volts) <= SUPPLY_VOLTS_MAX))
        return refuse(why, "a supply must be within %g V of ground, not %g V", SUPPLY_VOLTS_MAX,
                      volts);
    display->supplies[supply] = volts;
    class_of(display)->supply_moved(display, supply);
    return true;
}

/* ---- Looking ---- */

bool display_view_size(const struct display *display, enum view view, uint32_t *width,
                       uint32_t *height)
{
    const struct glass *glass = &display->build.options.glass;
    if (view == VIEW_RAM) {
        *width = glass->width;
        *height = glass->height;
        return display->build.inputs.has_registers;
    }
    glass_picture_size(glass, width, height);
    return view == VIEW_PANEL || view == VIEW_ANALOG;
}

void display_render(const struct display *display, enum view view, uint32_t *pixels)
{
    class_of(display)->render(display, view, pixels);
}

void display_note_screenshot(struct display *display, enum view view)
{
    if (view == VIEW_RAM)
        return;
    board_review(display);
    if (class_of(display)->check_screenshot)
        class_of(display)->check_screenshot(display);
}

/* The rules run on a copy of the findings, so that asking for the status changes nothing. */
void display_status(const struct display *display, struct status *status)
{
    const struct board_class *class = class_of(display);
    struct board_info info;
    display_describe(display, &info);
    *status =
        (struct status){.board = info.name, .frame_rate_hz = SECOND_NS / class->frame_ns(display)};
    memcpy(status->spec, info.spec, sizeof status->spec);
    display_telemetry(display, &status->telemetry);
    for (; status->pin_count < info.pin_count; status->pin_count++)
        status->pins[status->pin_count] =
            (struct pin_reading){info.pins[status->pin_count], display->pins[status->pin_count]};

    struct findings findings = display->findings;
    findings.provisional = true;
    findings.origin = last_traffic_origin(display);
    if (!display->powered)
        add_blank_reason(status, "The supplies are off; switch them on.");
    class->status(display, status, &findings);
    status_suspect_glass(status, display);
    status->visible = status->blank_reason_count == 0;
    if (display->review_ns != NEVER) {
        findings.origin = &display->review_origin;
        class->review(display, &findings);
    }
    status->finding_count = findings.count;
    memcpy(status->findings, findings.list, findings.count * sizeof *findings.list);
}

size_t display_finding_count(const struct display *display)
{
    return display->findings.count;
}

const struct finding *display_finding(const struct display *display, size_t index)
{
    return &display->findings.list[index];
}

void display_clear_findings(struct display *display)
{
    display->findings.count = 0;
}

/* ---- Saving and loading ---- */

static void archive_traffic_origin(struct display *display, struct archive *archive)
{
    struct origin origin = *last_traffic_origin(display);
    if (archive_since(archive, 2)) {
        archive_section(archive, phrase_of("set_at.traffic"));
        archive_origin(archive, &origin);
    }
    if (archive->loading) {
        display->traffic_origin = origin;
        display->waited_to_ns = display->clock.now_ns;
    }
}

static void archive_display(struct display *display, struct archive *archive)
{
    archive_section(archive, phrase_of("display"));
    ARCHIVE_NUMBER(archive, "time_ns", display->clock.now_ns, CLOCK_END_NS);
    ARCHIVE_NUMBER(archive, "spare_ps", display->clock.spare_ps, 999);
    ARCHIVE_NUMBER(archive, "powered", display->powered, true);
    archive_numbers(archive, "pins", display->pins, sizeof(bool), display->build.pins.count, true);
    archive_reals(archive, "supplies", display->supplies,
                  archive_grown(archive, "supplies", 2, display->build.supplies.count),
                  SUPPLY_VOLTS_MAX);
    if (archive_since(archive, 2))
        archive_reals(archive, "spi_clock_hz", &display->spi_clock_hz, 1, SPI_CLOCK_MAX_HZ);
    archive_require(archive, "spi_clock_hz",
                    display->spi_clock_hz == 0 || display->spi_clock_hz >= SPI_CLOCK_MIN_HZ);

    archive_section(archive, phrase_of("review"));
    ARCHIVE_NUMBER(archive, "due_ns", display->review_ns, NEVER);
    archive_require(archive, "due_ns", display->review_ns >= display->clock.now_ns);
    if (display->review_ns != NEVER)
        archive_origin(archive, &display->review_origin);

    archive_traffic_origin(display, archive);
    findings_archive(&display->findings, archive);
    class_of(display)->archive(display, archive);
}

bool display_save(const struct display *display,
                  bool (*put)(void *context, const struct state_item *item), void *context)
{
    struct archive archive = {.version = STATE_VERSION, .put = put, .context = context};
    /* An archive that is saving only reads. */
    archive_display((struct display *)display, &archive);
    return !archive.failed;
}

struct display *display_load(const char *spec, unsigned version, const struct state_item *items,
                             size_t count, struct refusal *why)
{
    struct display *display = display_create(spec, why);
    if (!display)
        return NULL;
    struct archive archive = {
        .loading = true, .version = version, .items = items, .item_count = count, .why = why};
    archive_display(display, &archive);
    if (!archive.failed)
        return display;
    display_destroy(display);
    return NULL;
}
