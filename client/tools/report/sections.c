#include "sections.h"

#include <inttypes.h>
#include <string.h>

#include "markup.h"
#include "quantity.h"

void section_open(FILE *out, const char *title, const char *remark)
{
    markup(out, "<section class='card'><header><h2>%s</h2><p>%s</p></header>\n", title, remark);
}

void section_put_place(FILE *out, const char *file, uint32_t line)
{
    enum { LONG_PATH = 40 };
    if (line)
        markup(out, "<span class='place' title='%s'>%s%s%u</span>", file,
               strlen(file) > LONG_PATH ? basename(file) : file, *file ? ":" : "line ", line);
}

void section_facts(FILE *out, const struct scene *scene)
{
    const vtft_status *status = scene->status;
    char time[DURATION_TEXT_SIZE];
    markup(out,
           "<dl class='facts'><div><dt>Board</dt><dd title='%s'>%s</dd></div>"
           "<div><dt>Display time</dt><dd>%s</dd></div>"
           "<div><dt>Frame rate</dt><dd>%.2f Hz</dd></div>"
           "<div><dt>Picture</dt><dd>%s</dd></div></dl>\n",
           status->spec, status->board, format_duration(status->telemetry->time_ns, time),
           status->frame_rate_hz, status->visible ? "visible" : "blank");
}

void section_blank_reasons(FILE *out, const struct scene *scene)
{
    const vtft_status *status = scene->status;
    if (status->blank_reason_count == 0)
        return;
    section_open(out, "Why the screen is blank", "");
    markup(out, "<ul class='reasons'>\n");
    for (size_t i = 0; i < status->blank_reason_count; i++)
        markup(out, "<li>%s</li>\n", status->blank_reasons[i]);
    markup(out, "</ul></section>\n");
}

/* ---- Findings ---- */

bool scene_waives(const struct scene *scene, const vtft_finding *finding)
{
    for (size_t i = 0; i < scene->waived_count; i++)
        if (strcmp(scene->waived_ids[i], finding->id) == 0)
            return true;
    return false;
}

enum standing {
    STANDING_WIRING,
    STANDING_ERROR,
    STANDING_WARNING,
    STANDING_WAIVED,
    STANDING_COUNT
};

static enum standing standing_of(const struct scene *scene, const vtft_finding *finding)
{
    if (scene_waives(scene, finding))
        return STANDING_WAIVED;
    if (strcmp(finding->id, "wiring") == 0)
        return STANDING_WIRING;
    return finding->is_error ? STANDING_ERROR : STANDING_WARNING;
}

static void put_finding(FILE *out, const struct scene *scene, const vtft_finding *finding)
{
    const char *severity = finding_tone(finding);
    bool waived = scene_waives(scene, finding);
    char time[DURATION_TEXT_SIZE];
    markup(out, "<article class='entry %s'><header><span class='badge'>%s%s</span><h3>%s</h3>",
           waived ? "waived" : severity, waived ? "waived " : "", severity, finding->id);
    markup(out, "<span class='when'>");
    if (finding->count > 1)
        markup(out, "%" PRIu64 " times, first ", finding->count);
    markup(out, "at %s%s</span>", format_duration(finding->time_ns, time),
           finding->provisional ? ", if the traffic ends here" : "");
    section_put_place(out, finding->file, finding->line);
    markup(out, "</header><p>%s</p>\n", finding->message);
    sources_write_excerpt(out, scene->sources, finding->file, finding->line);
    markup(out, "</article>\n");
}

void section_findings(FILE *out, const struct scene *scene)
{
    const vtft_status *status = scene->status;
    section_open(out, "Findings",
                 status->finding_count ? "Where the firmware departs from the datasheet" : "None");
    for (enum standing standing = 0; standing < STANDING_COUNT; standing++)
        for (size_t i = 0; i < status->finding_count; i++)
            if (standing_of(scene, status->findings[i]) == standing)
                put_finding(out, scene, status->findings[i]);
    markup(out, "</section>\n");
}

/* ---- Registers and pins ---- */

static void put_field(FILE *out, const char *name, uint32_t value, const char *hint)
{
    markup(out, "<span class='field%s' title='%s'>%s=%u</span> ", value ? " set" : "", hint, name,
           value);
}

static void put_register(FILE *out, const vtft_register *reg, bool is_command)
{
    markup(out, "<div class='register'><b>%s%02Xh</b><span class='name'>%s</span><code>",
           is_command ? "" : "R", reg->index, reg->name);
    if (!is_command)
        markup(out, "%04Xh", reg->value);
    for (size_t i = 0; i < reg->parameter_count; i++)
        markup(out, "%s%02X", i ? " " : "", reg->parameters[i]);
    markup(out, "</code><span class='fields'>");
    for (size_t i = 0; i < reg->field_count; i++) {
        const vtft_field *field = reg->fields[i];
        char hint[64];
        if (field->width == 1)
            snprintf(hint, sizeof hint, "bit %u", field->lsb);
        else
            snprintf(hint, sizeof hint, "bits %u:%u hold %Xh", field->lsb + field->width - 1,
                     field->lsb, field->value);
        put_field(out, field->name, field->value, hint);
    }
    markup(out, "</span></div>\n");
}

static void put_chip(FILE *out, const vtft_chip *chip)
{
    if (chip->register_count == 0)
        return;
    section_open(out, chip->has_commands ? "Commands" : "Registers", chip->name);
    markup(out, "<div class='registers%s'>\n", chip->has_commands ? " commands" : "");
    for (size_t i = 0; i < chip->register_count; i++)
        put_register(out, chip->registers[i], chip->has_commands);
    markup(out, "</div></section>\n");
}

void section_registers(FILE *out, const struct scene *scene)
{
    const vtft_status *status = scene->status;
    for (size_t i = 0; i < status->chip_count; i++)
        put_chip(out, status->chips[i]);
}

static void put_words(FILE *out, const char *text)
{
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        char word[80];
        int length = (int)strcspn(text, " ");
        snprintf(word, sizeof word, "%.*s", length, text);
        markup(out, "<span class='field'>%s</span> ", word);
        text += length;
    }
}

void section_wiring(FILE *out, const struct scene *scene)
{
    const vtft_status *status = scene->status;
    section_open(out, "Wiring", "");
    markup(out, "<dl class='pairs'><dt>Board</dt><dd class='fields'>");
    put_words(out, status->spec);
    if (status->pin_count)
        markup(out, "<dt>Pins</dt><dd class='fields'>");
    for (size_t i = 0; i < status->pin_count; i++)
        put_field(out, status->pins[i]->name, status->pins[i]->level, "");
    markup(out, "</dl></section>\n");
}
