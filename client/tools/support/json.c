#include "json.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "array.h"
#include "message.h"
#include "utf8.h"

void json_add_integer(cJSON *object, const char *key, uint64_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, value);
    cJSON_AddRawToObject(object, key, digits);
}

static cJSON *json_text(const char *text)
{
    char *valid = malloc(strlen(text) * strlen(UTF8_REPLACEMENT) + 1);
    if (!valid)
        return NULL;
    char *end = valid;
    while (*text) {
        uint32_t code;
        size_t length = utf8_decode(text, &code);
        end = length ? mempcpy(end, text, length) : stpcpy(end, UTF8_REPLACEMENT);
        text += length ? length : 1;
    }
    *end = '\0';
    cJSON *string = cJSON_CreateString(valid);
    free(valid);
    return string;
}

static void append(cJSON *array, cJSON *item)
{
    if (!cJSON_AddItemToArray(array, item))
        cJSON_Delete(item);
}

void json_add_text(cJSON *object, const char *key, const char *text)
{
    cJSON *string = json_text(text);
    if (!cJSON_AddItemToObject(object, key, string))
        cJSON_Delete(string);
}

void json_add_texts(cJSON *object, const char *key, const char *const *texts, size_t count)
{
    cJSON *array = cJSON_AddArrayToObject(object, key);
    for (size_t i = 0; i < count; i++)
        append(array, json_text(texts[i]));
}

/* As one piece of text: an item for each of a script's reads would take forty times the room. */
static void add_words(cJSON *object, const char *key, const uint32_t *words, size_t count)
{
    char *text = NULL;
    size_t size;
    FILE *out = must(open_memstream(&text, &size));
    fputc('[', out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, i ? ",%" PRIu32 : "%" PRIu32, words[i]);
    bool is_whole = fputc(']', out) != EOF && !ferror(out);
    fclose(out);
    cJSON_AddRawToObject(object, key, must(is_whole ? text : NULL));
    free(text);
}

/* Six decimals, so that 15.456 does not print as 15.456000000000001; and no negative zero. */
static double tidy(double value)
{
    return round(value * 1e6) / 1e6 + 0.0;
}

static void add_levels(cJSON *object, const char *key, const double *volts, size_t count)
{
    cJSON *array = cJSON_AddArrayToObject(object, key);
    for (size_t i = 0; i < count; i++)
        append(array, cJSON_CreateNumber(tidy(volts[i])));
}

static void add_rail(cJSON *rails, const vtft_rail *rail)
{
    cJSON *object = cJSON_AddObjectToObject(rails, rail->name);
    cJSON_AddNumberToObject(object, "volts", tidy(rail->volts));
    cJSON_AddNumberToObject(object, "target", tidy(rail->target));
    cJSON_AddBoolToObject(object, "running", rail->running);
    if (rail->min != 0 || rail->max != 0) {
        cJSON_AddNumberToObject(object, "min", tidy(rail->min));
        cJSON_AddNumberToObject(object, "max", tidy(rail->max));
    }
}

void json_add_telemetry(cJSON *object, const vtft_telemetry *telemetry)
{
    json_add_integer(object, "time_ns", telemetry->time_ns);
    cJSON *rails = cJSON_AddObjectToObject(object, "rails");
    for (size_t i = 0; i < telemetry->rail_count; i++)
        add_rail(rails, telemetry->rails[i]);
    cJSON *gamma = cJSON_AddObjectToObject(object, "gamma");
    add_levels(gamma, "positive", telemetry->gamma_positive, telemetry->gamma_count);
    add_levels(gamma, "negative", telemetry->gamma_negative, telemetry->gamma_count);
    for (size_t i = 0; i < telemetry->measure_count; i++)
        cJSON_AddNumberToObject(object, telemetry->measures[i]->name,
                                tidy(telemetry->measures[i]->value));
}

void json_add_finding(cJSON *object, const vtft_finding *finding)
{
    json_add_text(object, "id", finding->id);
    json_add_text(object, "severity", finding->is_error ? "error" : "warning");
    json_add_text(object, "message", finding->message);
    json_add_integer(object, "time_ns", finding->time_ns);
    json_add_integer(object, "count", finding->count);
    json_add_text(object, "file", finding->file);
    json_add_integer(object, "line", finding->line);
    cJSON_AddBoolToObject(object, "provisional", finding->provisional);
    cJSON_AddFalseToObject(object, "waived");
}

cJSON *json_finding(const vtft_finding *finding)
{
    cJSON *object = cJSON_CreateObject();
    json_add_finding(object, finding);
    return object;
}

static uint32_t value_of(const vtft_register *reg)
{
    uint32_t value = reg->parameter_count ? 0 : reg->value;
    for (size_t i = 0; i < reg->parameter_count; i++)
        value = value << 8 | reg->parameters[i];
    return value;
}

static void add_commands(cJSON *object, const vtft_chip *chip)
{
    cJSON *commands = cJSON_AddObjectToObject(object, "commands");
    for (size_t i = 0; chip && chip->has_commands && i < chip->register_count; i++) {
        const vtft_register *reg = chip->registers[i];
        if (cJSON_GetObjectItemCaseSensitive(commands, reg->name))
            continue; /* those that no datasheet names share a name */
        cJSON *command = cJSON_AddObjectToObject(commands, reg->name);
        cJSON_AddNumberToObject(command, "code", reg->index);
        cJSON *parameters = cJSON_AddArrayToObject(command, "parameters");
        for (size_t j = 0; j < reg->parameter_count; j++)
            append(parameters, cJSON_CreateNumber(reg->parameters[j]));
    }
}

/* A board without this chip gets empty objects, so that every status has the same keys. */
static void add_chip(cJSON *object, const char *registers_key, const char *fields_key,
                     const vtft_chip *chip)
{
    cJSON *registers = cJSON_AddObjectToObject(object, registers_key);
    cJSON *fields = cJSON_AddObjectToObject(object, fields_key);
    for (size_t i = 0; chip && i < chip->register_count; i++) {
        const vtft_register *reg = chip->registers[i];
        char index[16];
        snprintf(index, sizeof index, "0x%02" PRIX32, reg->index);
        if (reg->parameter_count <= sizeof reg->value)
            cJSON_AddNumberToObject(registers, index, value_of(reg));
        for (size_t j = 0; j < reg->field_count; j++)
            if (!cJSON_GetObjectItemCaseSensitive(fields, reg->fields[j]->name))
                cJSON_AddNumberToObject(fields, reg->fields[j]->name, reg->fields[j]->value);
    }
}

cJSON *json_status(const vtft_status *status)
{
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "board", status->board);
    json_add_text(object, "spec", status->spec);
    cJSON_AddNumberToObject(object, "frame_rate_hz", tidy(status->frame_rate_hz));
    cJSON_AddBoolToObject(object, "visible", status->visible);
    json_add_texts(object, "blank_reasons", status->blank_reasons, status->blank_reason_count);
    json_add_telemetry(object, status->telemetry);
    add_chip(object, "registers", "fields", status->chip_count > 0 ? status->chips[0] : NULL);
    add_commands(object, status->chip_count > 0 ? status->chips[0] : NULL);
    add_chip(object, "gate_registers", "gate_fields",
             status->chip_count > 1 ? status->chips[1] : NULL);
    add_words(object, "gate_words", status->gate_words, status->gate_word_count);
    cJSON *pins = cJSON_AddObjectToObject(object, "pins");
    for (size_t i = 0; i < status->pin_count; i++)
        cJSON_AddNumberToObject(pins, status->pins[i]->name, status->pins[i]->level);
    add_words(object, "reads", status->reads, status->read_count);
    cJSON *findings = cJSON_AddArrayToObject(object, "findings");
    for (size_t i = 0; i < status->finding_count; i++)
        append(findings, json_finding(status->findings[i]));
    return object;
}

cJSON *json_board(const vtft_board *board)
{
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "name", board->name);
    json_add_text(object, "summary", board->summary);
    json_add_text(object, "spec", board->spec);
    json_add_integer(object, "width", board->width);
    json_add_integer(object, "height", board->height);
    cJSON *options = cJSON_AddObjectToObject(object, "options");
    for (size_t i = 0; i < board->option_count; i++) {
        cJSON *option = cJSON_AddObjectToObject(options, board->options[i]->name);
        json_add_text(option, "value", board->options[i]->value);
        json_add_text(option, "accepts", board->options[i]->accepts);
        json_add_text(option, "summary", board->options[i]->summary);
    }
    json_add_texts(object, "pins", board->pins, board->pin_count);
    json_add_texts(object, "supplies", board->supplies, board->supply_count);
    json_add_texts(object, "rails", board->rails, board->rail_count);
    cJSON_AddBoolToObject(object, "has_registers", board->has_registers);
    cJSON_AddBoolToObject(object, "has_commands", board->has_commands);
    return object;
}

cJSON *json_display(const vtft_display *display)
{
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "name", display->name);
    json_add_text(object, "board", display->board);
    json_add_text(object, "spec", display->spec);
    json_add_integer(object, "time_ns", display->time_ns);
    json_add_integer(object, "clients", display->clients);
    json_add_integer(object, "idle_seconds", display->idle_seconds);
    return object;
}

bool json_print_line(cJSON *json, FILE *out)
{
    char *text = cJSON_PrintUnformatted(json);
    bool printed = text && fprintf(out, "%s\n", text) >= 0 && fflush(out) == 0;
    if (!printed)
        message_error("cannot write the JSON: %s", strerror(text ? errno : ENOMEM));
    cJSON_free(text);
    cJSON_Delete(json);
    return printed;
}
