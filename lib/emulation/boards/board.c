#include "boards/board.h"

#include <math.h>
#include <stdio.h>

void board_plan_review(struct display *display, uint64_t due_ns)
{
    display->review_ns = due_ns;
    display->review_origin = *display->findings.origin;
}

void board_review(struct display *display)
{
    if (display->review_ns == NEVER)
        return;
    display->review_ns = NEVER;
    display->findings.origin = &display->review_origin;
    display->build.board->class->review(display, &display->findings);
    display->findings.origin = &display->origin;
}

uint64_t board_alarm_ns(const struct display *display)
{
    uint64_t alarm_ns = display->observer.alarm_ns;
    if (!display->observer.on_alarm)
        return NEVER;
    return alarm_ns > display->clock.now_ns ? alarm_ns : display->clock.now_ns + 1;
}

void board_plan_refresh(struct display *display, uint64_t after_ns)
{
    display->refresh_ns = board_alarm_ns(display);
    if (!display->observer.on_refresh)
        return;
    uint64_t period_ns = (uint64_t)ceil(display->build.board->class->frame_ns(display));
    display->refresh_ns = smaller(display->refresh_ns, (after_ns / period_ns + 1) * period_ns);
}

void board_refresh(struct display *display, uint64_t end_ns)
{
    struct display_observer *observer = &display->observer;
    bool is_alarm = observer->on_alarm && display->clock.now_ns >= observer->alarm_ns;
    void (*tell)(void *context) = is_alarm ? observer->on_alarm : observer->on_refresh;
    if (is_alarm)
        observer->on_alarm = NULL;

    const struct board_class *class = display->build.board->class;
    bool is_settled = !is_alarm && (!class->is_settled || class->is_settled(display));
    board_plan_refresh(display, is_settled ? end_ns : display->clock.now_ns);
    if (tell)
        tell(observer->context);
}

void display_telemetry(const struct display *display, struct telemetry *telemetry)
{
    *telemetry = (struct telemetry){.time_ns = display->clock.now_ns};
    display->build.board->class->telemetry(display, telemetry);
}

uint64_t board_next_sample_ns(const struct display *display, const struct ramps *ramps)
{
    uint64_t now_ns = display->clock.now_ns;
    bool needed = board_is_sampled(display) && now_ns < ramps_settled_ns(ramps);
    return needed ? (now_ns / MS_NS + 1) * MS_NS : NEVER;
}

void board_sample(const struct display *display, const char *cause)
{
    if (!board_is_sampled(display))
        return;
    struct telemetry telemetry;
    display_telemetry(display, &telemetry);
    if (cause) {
        snprintf(telemetry.cause, sizeof telemetry.cause, "%s", cause);
        telemetry.origin = *display->findings.origin;
    }
    display->observer.on_telemetry(display->observer.context, &telemetry);
}

void telemetry_add_measure(struct telemetry *telemetry, const char *name, const char *label,
                           double value)
{
    telemetry->measures[telemetry->measure_count++] = (struct measure){name, label, value};
}

void telemetry_add_bus(struct telemetry *telemetry, const struct display *display, uint64_t bus_ns,
                       uint64_t pixel_ps)
{
    const struct rectangle *crop = &display->build.options.glass.crop;
    double redraw_ns = (double)pixel_ps * crop->width * crop->height / 1000;
    telemetry_add_measure(telemetry, "bus_time_ns", "time on the bus so far", (double)bus_ns);
    telemetry_add_measure(telemetry, "redraw_ns", "a full redraw takes", redraw_ns);
    telemetry_add_measure(telemetry, "redraw_rate_hz", "redraws that the bus allows",
                          SECOND_NS / redraw_ns);
}

void archive_bus_time(struct archive *archive, struct clock *bus_time)
{
    archive_section(archive, phrase_of("bus"));
    ARCHIVE_NUMBER(archive, "time_ns", bus_time->now_ns, CLOCK_END_NS);
    ARCHIVE_NUMBER(archive, "spare_ps", bus_time->spare_ps, 999);
}
