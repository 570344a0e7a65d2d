/* The operands of the commands that look at the display: screenshots and expectations. */
#include <string.h>
#include <strings.h>

#include "connection.h"
#include "framing.h"
#include "image.h"
#include "parser.h"
#include "spelling.h"

#define DEFAULT_RAIL_TOLERANCE_VOLTS 0.05

static vtft_view next_view(struct parser *parser)
{
    vtft_view view = VTFT_VIEW_PANEL;
    if (parser->next && strncasecmp(parser->next, "view=", strlen("view=")) == 0)
        next_key(parser);
    if (parser->next) {
        const char *word = next_word(parser);
        judge_word(parser, word, take_view(word, &view));
    }
    return view;
}

void parse_screenshot(struct parser *parser, struct step *step)
{
    step->screenshot.path = next_output_path(parser);
    step->screenshot.view = next_view(parser);
}

void parse_look(struct parser *parser, struct step *step)
{
    step->screenshot.path = NULL;
    step->screenshot.view = next_view(parser);
}

/* A script's key=value options are flags by another spelling. Each may also be view=VIEW. */
static void parse_options(struct parser *parser, const struct flag *flags, void *settings,
                          vtft_view *view)
{
    while (parser->next) {
        const char *key = next_key(parser), *value = next_word(parser);
        struct spelling spelling = {.typed = key};
        const struct flag *flag = flags;
        spelling_offer(&spelling, "view");
        for (; flag->name && strcasecmp(key, flag->name) != 0; flag++)
            spelling_offer(&spelling, flag->name);

        if (flag->name)
            judge_word(parser, value, flag->take(value, (char *)settings + flag->offset));
        else if (strcasecmp(key, "view") == 0)
            judge_word(parser, value, take_view(value, view));
        else
            parser_fail(parser, "%s has no option '%.40s'%s", parser->verb->name, key,
                        spelling_hint(&spelling, ""));
    }
}

static void parse_screen(struct parser *parser, struct step *step)
{
    const struct golden *defaults = parser->script->golden_defaults;
    struct golden golden = defaults ? *defaults : (struct golden){0};
    golden.path = next_golden_path(parser);
    golden.options.view = VTFT_VIEW_PANEL;
    parse_options(parser, golden_match_flags, &golden, &golden.options.view);
    step->golden = parser_keep(parser, &golden, sizeof golden);
}

static void parse_pixel(struct parser *parser, struct step *step)
{
    static const struct flag options[] = {
        {.name = "color-tolerance",
         .take = take_color_tolerance,
         .offset = offsetof(struct pixel_expectation, tolerance)},
        {0},
    };
    struct pixel_expectation pixel = {.view = VTFT_VIEW_PANEL};
    pixel.x = (uint32_t)next_number(parser, 0, IMAGE_MAX_SIDE);
    pixel.y = (uint32_t)next_number(parser, 0, IMAGE_MAX_SIDE);
    pixel.color = next_color(parser, 24);
    parse_options(parser, options, &pixel, &pixel.view);
    step->pixel = pixel;
}

static void parse_visibility(struct parser *parser, struct step *step)
{
    step->level = strcmp(parser->verb->name, "expect visible") == 0;
}

static void parse_read_word(struct parser *parser, struct step *step)
{
    step->write.word = (uint16_t)next_bits(parser, 16);
}

static void parse_answer(struct parser *parser, struct step *step)
{
    parse_bytes(parser, step);
    if (step->list.count < 2 || step->list.count > QUERY_MAX_BYTES)
        parser_fail(parser, "expect query takes a command and 1 to %d bytes of its answer",
                    QUERY_MAX_BYTES - 1);
}

static void parse_rail(struct parser *parser, struct step *step)
{
    step->voltage.name = next_name(parser);
    step->voltage.volts = next_volts(parser, NULL);
    step->voltage.tolerance =
        parser->next ? next_volts(parser, &step->voltage.volts) : DEFAULT_RAIL_TOLERANCE_VOLTS;
    if (step->voltage.tolerance < 0)
        parser_fail(parser, "a tolerance cannot be negative");
}

static void parse_finding(struct parser *parser, struct step *step)
{
    step->finding = next_name(parser);
}

void parse_expect(struct parser *parser, struct step *step)
{
    static const struct verb expectations[] = {
        {"expect screen", "FILE.png [key=value...]", parse_screen, STEP_EXPECT_SCREEN},
        {"expect pixel", "X Y 0xRRGGBB [key=value...]", parse_pixel, STEP_EXPECT_PIXEL},
        {"expect visible", "", parse_visibility, STEP_EXPECT_VISIBLE},
        {"expect blank", "", parse_visibility, STEP_EXPECT_VISIBLE},
        {"expect read", "WORD", parse_read_word, STEP_EXPECT_READ},
        {"expect query", "HH HH...", parse_answer, STEP_EXPECT_QUERY},
        {"expect rail", "NAME VOLTS [TOLERANCE]", parse_rail, STEP_EXPECT_RAIL},
        {"expect finding", "ID", parse_finding, STEP_EXPECT_FINDING},
    };
    parse_verb(parser, expectations, COUNT_OF(expectations), step);
}
