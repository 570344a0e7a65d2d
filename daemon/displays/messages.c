/* protobuf-c has no const strings, hence the casts. Packing only reads them. */
#include "messages.h"

#include "plain_text.h"

/* For text that a client or a state file may have had a hand in. */
static char *plain(char *text)
{
    text_make_plain(text);
    return text;
}

static Vtft__Board__Option *build_option(Vtft__Board__Option *message, struct option_info *option)
{
    vtft__board__option__init(message);
    message->name = (char *)option->name;
    message->value = option->value;
    message->accepts = option->accepts;
    message->summary = (char *)option->summary;
    return message;
}

static Vtft__Board__Command *build_command(Vtft__Board__Command *message,
                                           const struct command_info *command)
{
    vtft__board__command__init(message);
    message->code = command->code;
    message->name = (char *)command->name;
    message->reads = command->reads;
    return message;
}

static void add_inputs(Vtft__Board *message, const struct board_inputs *inputs)
{
    message->has_registers = inputs->has_registers;
    message->bus_width = inputs->bus_width;
    message->has_spi = inputs->has_spi;
    message->has_gate_serial = inputs->has_gate_serial;
    message->has_commands = inputs->has_commands;
    message->three_wire = inputs->three_wire;
    message->spi_read_mask = inputs->spi_read_mask;
    message->wall_clock = inputs->wall_clock;
    message->frame_width = inputs->frame_width;
    message->frame_height = inputs->frame_height;
    message->sample_max = inputs->sample_max;
}

Vtft__Board *board_message_build(struct board_message *board)
{
    struct board_info *report = &board->report;
    Vtft__Board *message = &board->message;
    vtft__board__init(message);
    message->name = (char *)report->name;
    message->summary = (char *)report->summary;
    message->spec = report->spec;
    message->width = report->width;
    message->height = report->height;
    message->n_pins = report->pin_count;
    message->pins = (char **)report->pins;
    message->n_supplies = report->supply_count;
    message->supplies = (char **)report->supplies;
    message->n_rails = report->rail_count;
    message->rails = (char **)report->rails;
    message->n_options = report->option_count;
    message->options = board->option_list;
    for (size_t i = 0; i < report->option_count; i++)
        board->option_list[i] = build_option(&board->options[i], &report->options[i]);
    message->n_commands = report->command_count;
    message->commands = board->command_list;
    for (size_t i = 0; i < report->command_count; i++)
        board->command_list[i] = build_command(&board->commands[i], &report->commands[i]);
    add_inputs(message, &report->inputs);
    return message;
}

static Vtft__Finding *build_finding(Vtft__Finding *message, struct finding *finding)
{
    vtft__finding__init(message);
    message->id = (char *)finding->id;
    message->severity =
        finding->is_error ? VTFT__FINDING__SEVERITY__ERROR : VTFT__FINDING__SEVERITY__WARNING;
    message->message = plain(finding->message);
    message->time_ns = finding->time_ns;
    message->count = finding->count;
    message->file = plain(finding->origin.file);
    message->line = finding->origin.line;
    message->provisional = finding->provisional;
    return message;
}

Vtft__Finding *finding_message_build(struct finding_message *finding)
{
    return build_finding(&finding->message, &finding->report);
}

static Vtft__Rail *build_rail(Vtft__Rail *message, const struct rail_reading *rail)
{
    vtft__rail__init(message);
    message->name = (char *)rail->name;
    message->volts = rail->volts;
    message->target = rail->target;
    message->running = rail->running;
    message->min = rail->min;
    message->max = rail->max;
    return message;
}

static Vtft__Measure *build_measure(Vtft__Measure *message, const struct measure *measure)
{
    vtft__measure__init(message);
    message->name = (char *)measure->name;
    message->value = measure->value;
    message->label = (char *)measure->label;
    return message;
}

Vtft__Telemetry *telemetry_message_build(struct telemetry_message *telemetry)
{
    struct telemetry *report = &telemetry->report;
    Vtft__Telemetry *message = &telemetry->message;
    vtft__telemetry__init(message);
    message->time_ns = report->time_ns;
    message->n_gamma_positive = message->n_gamma_negative = report->gamma_count;
    message->gamma_positive = report->gamma_positive;
    message->gamma_negative = report->gamma_negative;
    message->cause = plain(report->cause);
    message->file = plain(report->origin.file);
    message->line = report->origin.line;

    message->n_rails = report->rail_count;
    message->rails = telemetry->rail_list;
    for (size_t i = 0; i < report->rail_count; i++)
        message->rails[i] = build_rail(&telemetry->rails[i], &report->rails[i]);
    message->n_measures = report->measure_count;
    message->measures = telemetry->measure_list;
    for (size_t i = 0; i < report->measure_count; i++)
        message->measures[i] = build_measure(&telemetry->measures[i], &report->measures[i]);
    return message;
}

static Vtft__Register__Field *build_field(Vtft__Register__Field *message,
                                          const struct field_reading *field)
{
    vtft__register__field__init(message);
    message->name = (char *)field->name;
    message->value = field->value;
    message->lsb = field->lsb;
    message->width = field->width;
    return message;
}

static Vtft__Register *build_register(struct register_message *storage,
                                      const struct register_reading *reading)
{
    Vtft__Register *message = &storage->message;
    vtft__register__init(message);
    message->index = reading->index;
    message->name = (char *)reading->name;
    message->value = reading->value;
    message->parameters =
        (ProtobufCBinaryData){reading->parameter_count, (uint8_t *)reading->parameters};
    message->n_fields = reading->field_count;
    message->fields = storage->field_list;
    for (size_t i = 0; i < reading->field_count; i++)
        message->fields[i] = build_field(&storage->fields[i], &reading->fields[i]);
    return message;
}

static Vtft__Chip *build_chip(struct chip_message *storage, const struct chip_reading *chip)
{
    Vtft__Chip *message = &storage->message;
    vtft__chip__init(message);
    message->name = (char *)chip->name;
    message->n_registers = chip->register_count;
    message->registers = storage->register_list;
    for (size_t i = 0; i < chip->register_count; i++)
        message->registers[i] = build_register(&storage->registers[i], &chip->registers[i]);
    return message;
}

static Vtft__Pin *build_pin(Vtft__Pin *message, const struct pin_reading *pin)
{
    vtft__pin__init(message);
    message->name = (char *)pin->name;
    message->level = pin->level;
    return message;
}

static Vtft__Suspect *build_suspect(struct suspect_message *storage, struct suspect *suspect)
{
    Vtft__Suspect *message = &storage->message;
    vtft__suspect__init(message);
    message->n_causes = cause_names(suspect->causes, storage->causes);
    message->causes = (char **)storage->causes;
    message->text = suspect->text;
    message->is_option = suspect->is_option;
    message->file = plain(suspect->origin.file);
    message->line = suspect->origin.line;
    return message;
}

static void add_lists(Vtft__Status *message, struct status_message *status)
{
    struct status *report = &status->report;
    message->n_blank_reasons = report->blank_reason_count;
    message->blank_reasons = status->blank_reason_list;
    for (size_t i = 0; i < report->blank_reason_count; i++)
        message->blank_reasons[i] = plain(report->blank_reasons[i]);

    message->n_chips = report->chip_count;
    message->chips = status->chip_list;
    for (size_t i = 0; i < report->chip_count; i++)
        message->chips[i] = build_chip(&status->chips[i], &report->chips[i]);

    message->n_pins = report->pin_count;
    message->pins = status->pin_list;
    for (size_t i = 0; i < report->pin_count; i++)
        message->pins[i] = build_pin(&status->pins[i], &report->pins[i]);

    message->n_findings = report->finding_count;
    message->findings = status->finding_list;
    for (size_t i = 0; i < report->finding_count; i++)
        message->findings[i] = build_finding(&status->findings[i], &report->findings[i]);

    message->n_suspects = report->suspect_count;
    message->suspects = status->suspect_list;
    for (size_t i = 0; i < report->suspect_count; i++)
        message->suspects[i] = build_suspect(&status->suspects[i], &report->suspects[i]);
}

Vtft__Status *status_message_build(struct status_message *status)
{
    struct status *report = &status->report;
    Vtft__Status *message = &status->message;
    vtft__status__init(message);
    message->board = (char *)report->board;
    message->spec = report->spec;
    message->frame_rate_hz = report->frame_rate_hz;
    message->window_width = report->window_width;
    message->window_height = report->window_height;
    message->visible = report->visible;
    message->n_reads = report->read_count;
    message->reads = report->reads;
    message->n_gate_words = report->gate_word_count;
    message->gate_words = report->gate_words;
    status->telemetry.report = report->telemetry;
    message->telemetry = telemetry_message_build(&status->telemetry);
    add_lists(message, status);
    return message;
}
