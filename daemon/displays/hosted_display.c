#include "hosted_display.h"

#include <stdlib.h>
#include <string.h>

#include "framing.h"

enum { WALL_CLOCK_STEP_MS = 16 };

bool hosted_replace_display(struct hosted_display *hosted, struct display *display,
                            struct failure *why)
{
    struct board_info board;
    display_describe(display, &board);
    char *spec = strdup(board.spec);
    size_t bytes = sizeof *hosted + display_size(display);
    if (!(spec || fail_for_memory(why)) ||
        !accounts_try_to_hold(hosted->accounts, &hosted->held_bytes, bytes, why)) {
        display_destroy(display);
        free(spec);
        return false;
    }
    audience_replace_display(&hosted->audience, display);
    display_destroy(hosted->display);
    free(hosted->spec);
    hosted->display = display;
    hosted->board = board.name;
    hosted->spec = spec;
    hosted->locator = NULL;
    hosted->has_wall_clock = board.inputs.wall_clock;
    hosted->wall_ns = uv_hrtime();
    return true;
}

void hosted_release(struct hosted_display *hosted)
{
    hosted->player = NULL;
    hosted_wake_clients(hosted);
}

void hosted_end_refereeing(struct hosted_display *hosted)
{
    hosted->referee = hosted->halter = NULL;
    if (halt_has_come(hosted->audience.halt))
        hosted->wall_ns = uv_hrtime();
    audience_set_halt(&hosted->audience, NULL);
    struct attachment *client;
    LIST_FOREACH (client, &hosted->clients, in_hosted)
        client->is_entrant = false;
    hosted_wake_clients(hosted);
}

void hosted_end_interim_halt(struct hosted_display *hosted)
{
    hosted->halter = NULL;
    if (halt_is_interim(hosted->audience.halt)) {
        hosted->wall_ns = uv_hrtime();
        hosted->has_called_halt = false;
    }
    audience_set_interim_halt(&hosted->audience, 0);
    hosted_wake_clients(hosted);
}

void hosted_wake_clients(struct hosted_display *hosted)
{
    struct attachment *client;
    LIST_FOREACH (client, &hosted->clients, in_hosted) {
        if (client->is_waiting)
            connection_wake(client->connection);
        client->is_waiting = false;
    }
}

void hosted_locate(struct hosted_display *hosted, const struct attachment *client, uint32_t line)
{
    if (hosted->locator != client)
        display_set_file(hosted->display, client->file);
    hosted->locator = client;
    display_set_line(hosted->display, line);
}

void hosted_catch_up(struct hosted_display *hosted)
{
    if (!hosted->has_wall_clock || hosted->player || halt_has_come(hosted->audience.halt))
        return;
    Vtft__Wait wait = VTFT__WAIT__INIT;
    wait.length_case = VTFT__WAIT__LENGTH_NS;
    wait.ns = uv_hrtime() - hosted->wall_ns;
    hosted->wall_ns += wait.ns;
    display_wait(hosted->display, wait.ns);

    Vtft__Request request = VTFT__REQUEST__INIT;
    request.body_case = VTFT__REQUEST__BODY_WAIT;
    request.wait = &wait;
    uint8_t packed[3 + VARINT_MAX_BYTES];
    hosted_changed(hosted, (struct bytes){packed, vtft__request__pack(&request, packed)});
}

static void on_clock_step(uv_timer_t *timer)
{
    hosted_catch_up(timer->data);
}

void hosted_run_clock(struct hosted_display *hosted)
{
    if (hosted->has_wall_clock && !audience_is_empty(&hosted->audience) &&
        !uv_is_active((uv_handle_t *)&hosted->timer) && !display_is_settled(hosted->display))
        uv_timer_start(&hosted->timer, on_clock_step, WALL_CLOCK_STEP_MS, 0);
}

void hosted_changed(struct hosted_display *hosted, struct bytes request)
{
    hosted->is_touched = true;
    audience_keep_to_halt(&hosted->audience);
    if (hosted->keeper)
        hosted->keeper->note_change(hosted->keeper, hosted);
    if (!audience_is_empty(&hosted->audience)) {
        audience_note_change(&hosted->audience, request);
        hosted_run_clock(hosted);
    }
}
