/* The steps that look at the display. Each returns an exit status, which a failed expectation
 * leaves at EXIT_PASSED: that goes to the verdict, and the script plays on. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "image.h"
#include "player.h"
#include "spelling.h"

enum {
    TEXT_SIZE = 2048,
    HEX_BYTES_SHOWN = 16,
    HEX_TEXT_SIZE = 3 * HEX_BYTES_SHOWN + sizeof " ..."
};

static int check_call(const struct player *player, const struct step *step, int status)
{
    return connection_check_at(player->d, status, step->file, step->line);
}

static void note_blank(struct player *player, const struct step *step, vtft_view view)
{
    note_if_blank(player->d, view, step->file, step->line, &player->session->noted_blank);
}

static int take_screenshot(struct player *player, const struct step *step)
{
    const uint8_t *png;
    size_t size;
    const char *path = step->screenshot.path;
    int status = vtft_screenshot(player->d, step->screenshot.view, &png, &size);
    if (status != VTFT_OK || !path)
        return check_call(player, step, status);
    if (player->session->report)
        report_add_screenshot(player->session->report, path, png, size);
    if (!output_write_whole(path, png, size))
        return EXIT_USAGE;
    note_blank(player, step, step->screenshot.view);
    return EXIT_PASSED;
}

static bool colors_are_near(uint32_t a, uint32_t b, uint32_t tolerance)
{
    for (unsigned shift = 0; shift < 24; shift += 8)
        if ((uint32_t)abs((int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF)) > tolerance)
            return false;
    return true;
}

static void judge_pixel(struct player *player, const struct step *step, const struct image *screen)
{
    const struct pixel_expectation *pixel = &step->pixel;
    char name[TEXT_SIZE], failure[TEXT_SIZE];
    snprintf(name, sizeof name, "expect pixel %" PRIu32 " %" PRIu32 " 0x%06" PRIX32, pixel->x,
             pixel->y, pixel->color);

    bool passed = pixel->x < screen->width && pixel->y < screen->height;
    if (passed) {
        uint32_t color = screen->pixels[pixel->y * screen->width + pixel->x];
        passed = colors_are_near(color, pixel->color, pixel->tolerance);
        snprintf(failure, sizeof failure,
                 "pixel %" PRIu32 ",%" PRIu32 " is 0x%06" PRIX32 ", expected 0x%06" PRIX32,
                 pixel->x, pixel->y, color, pixel->color);
    } else {
        snprintf(failure, sizeof failure,
                 "the %s view is %" PRIu32 "x%" PRIu32 ", with no pixel %" PRIu32 ",%" PRIu32,
                 view_name(pixel->view), screen->width, screen->height, pixel->x, pixel->y);
    }
    session_check(player->session, step, name, passed ? NULL : failure);
    if (!passed)
        note_blank(player, step, pixel->view);
}

static int expect_pixel(struct player *player, const struct step *step)
{
    struct image screen;
    int outcome = fetch_screen(player->d, step->pixel.view, &screen);
    if (!outcome)
        judge_pixel(player, step, &screen);
    image_finish(&screen);
    return outcome;
}

static int expect_read(struct player *player, const struct step *step)
{
    uint16_t word;
    int status = vtft_read(player->d, &word, 1);
    if (status != VTFT_OK)
        return check_call(player, step, status);
    player_note_read(player, word);

    char name[TEXT_SIZE], failure[TEXT_SIZE];
    snprintf(name, sizeof name, "expect read 0x%04X", step->write.word);
    snprintf(failure, sizeof failure, "read 0x%04X, expected 0x%04X", word, step->write.word);
    session_check(player->session, step, name, word == step->write.word ? NULL : failure);
    return EXIT_PASSED;
}

/* The bytes in hex, as many as fit. */
static const char *spell(const uint8_t *bytes, size_t count, char text[HEX_TEXT_SIZE])
{
    size_t used = 0;
    for (size_t i = 0; i < count && i < HEX_BYTES_SHOWN; i++)
        used += (size_t)sprintf(text + used, " %02X", bytes[i]);
    snprintf(text + used, HEX_TEXT_SIZE - used, "%s", count > HEX_BYTES_SHOWN ? " ..." : "");
    return text;
}

static int expect_query(struct player *player, const struct step *step)
{
    const uint8_t code = step->list.bytes[0], *expected = step->list.bytes + 1;
    size_t count = step->list.count - 1;
    uint8_t *answer = must(malloc(count));
    int status = vtft_query(player->d, code, answer, count);
    if (status == VTFT_OK) {
        for (size_t i = 0; i < count; i++)
            player_note_read(player, answer[i]);
        char name[TEXT_SIZE], failure[TEXT_SIZE], got[HEX_TEXT_SIZE], wanted[HEX_TEXT_SIZE];
        snprintf(name, sizeof name, "expect query %02X%s", code, spell(expected, count, wanted));
        snprintf(failure, sizeof failure, "%02Xh gave%s, expected%s", code,
                 spell(answer, count, got), wanted);
        bool passed = memcmp(answer, expected, count) == 0;
        session_check(player->session, step, name, passed ? NULL : failure);
    }
    free(answer);
    return check_call(player, step, status);
}

/* ---- Expectations of the status ---- */

static void judge_visibility(struct session *session, const struct step *step,
                             const vtft_status *status)
{
    char failure[TEXT_SIZE];
    snprintf(failure, sizeof failure, "%s",
             step->level ? "the screen is blank, expected a picture"
                         : "the screen shows a picture, expected it blank");
    for (size_t i = 0, used; i < status->blank_reason_count; i++) {
        used = strlen(failure);
        snprintf(failure + used, sizeof failure - used, "%s%s",
                 i == 0                     ? ": "
                 : failure[used - 1] == '.' ? " "
                                            : "; ",
                 status->blank_reasons[i]);
    }
    session_check(session, step, step->level ? "expect visible" : "expect blank",
                  status->visible == step->level ? NULL : failure);
}

static void judge_rail(struct session *session, const struct step *step, const vtft_status *status)
{
    const vtft_rail *rail = NULL;
    for (size_t i = 0; i < status->telemetry->rail_count; i++)
        if (strcasecmp(status->telemetry->rails[i]->name, step->voltage.name) == 0)
            rail = status->telemetry->rails[i];

    char name[TEXT_SIZE], failure[TEXT_SIZE] = "the display has no such rail", heading[64] = "";
    snprintf(name, sizeof name, "expect rail %s %g", step->voltage.name, step->voltage.volts);
    if (rail && fabs(rail->volts - rail->target) >= 0.001)
        snprintf(heading, sizeof heading, " on its way to %.3f V", rail->target);
    if (rail)
        snprintf(failure, sizeof failure, "%s is %.3f V%s, expected %g V within %g V", rail->name,
                 rail->volts, heading, step->voltage.volts, step->voltage.tolerance);

    /* The nanovolt keeps rounding from failing a rail that is exactly at the limit. */
    bool passed = rail && fabs(rail->volts - step->voltage.volts) <= step->voltage.tolerance + 1e-9;
    session_check(session, step, name, passed ? NULL : failure);
}

static void judge_finding(struct session *session, const struct step *step,
                          const vtft_status *status)
{
    struct spelling spelling = {.typed = step->finding};
    bool raised = false;
    for (size_t i = 0; i < status->finding_count; i++) {
        raised |= strcasecmp(status->findings[i]->id, step->finding) == 0;
        spelling_offer(&spelling, status->findings[i]->id);
    }
    if (raised)
        verdict_waive(&session->verdict, step->finding);

    char name[TEXT_SIZE], failure[TEXT_SIZE];
    snprintf(name, sizeof name, "expect finding %s", step->finding);
    snprintf(failure, sizeof failure, "the finding %s has not been raised%s", step->finding,
             spelling_hint(&spelling, ""));
    session_check(session, step, name, raised ? NULL : failure);
}

static int expect_of_status(struct player *player, const struct step *step,
                            void (*judge)(struct session *session, const struct step *step,
                                          const vtft_status *status))
{
    const vtft_status *status;
    int outcome = check_call(player, step, vtft_get_status(player->d, &status));
    if (!outcome)
        judge(player->session, step, status);
    return outcome;
}

int player_look(struct player *player, const struct step *step)
{
    switch (step->kind) {
    case STEP_EXPECT_SCREEN:
        return session_check_golden(player->session, step, step->golden);
    case STEP_EXPECT_PIXEL:
        return expect_pixel(player, step);
    case STEP_EXPECT_READ:
        return expect_read(player, step);
    case STEP_EXPECT_QUERY:
        return expect_query(player, step);
    case STEP_EXPECT_VISIBLE:
        return expect_of_status(player, step, judge_visibility);
    case STEP_EXPECT_RAIL:
        return expect_of_status(player, step, judge_rail);
    case STEP_EXPECT_FINDING:
        return expect_of_status(player, step, judge_finding);
    default:
        return take_screenshot(player, step);
    }
}
