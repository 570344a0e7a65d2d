/* The emulation's reports as protobuf messages. Each struct holds the report and everything that
 * its message points at: fill in the report, then build the message, and do not move the struct. */
#ifndef VTFT_DAEMON_MESSAGES_H
#define VTFT_DAEMON_MESSAGES_H

#include "display.h"
#include "vtft.pb-c.h"

struct board_message {
    struct board_info report;
    Vtft__Board message;
    Vtft__Board__Option options[MAX_OPTIONS], *option_list[MAX_OPTIONS];
    Vtft__Board__Command commands[MAX_COMMANDS], *command_list[MAX_COMMANDS];
};

struct finding_message {
    struct finding report;
    Vtft__Finding message;
};

struct telemetry_message {
    struct telemetry report;
    Vtft__Telemetry message;
    Vtft__Rail rails[MAX_RAILS], *rail_list[MAX_RAILS];
    Vtft__Measure measures[MAX_MEASURES], *measure_list[MAX_MEASURES];
};

struct register_message {
    Vtft__Register message;
    Vtft__Register__Field fields[MAX_REGISTER_FIELDS], *field_list[MAX_REGISTER_FIELDS];
};

struct chip_message {
    Vtft__Chip message;
    struct register_message registers[MAX_REGISTERS];
    Vtft__Register *register_list[MAX_REGISTERS];
};

struct suspect_message {
    Vtft__Suspect message;
    const char *causes[CAUSE_COUNT];
};

struct status_message {
    struct status report;
    Vtft__Status message;
    struct telemetry_message telemetry;
    char *blank_reason_list[MAX_BLANK_REASONS];
    struct chip_message chips[MAX_CHIPS];
    Vtft__Chip *chip_list[MAX_CHIPS];
    Vtft__Pin pins[MAX_PINS], *pin_list[MAX_PINS];
    Vtft__Finding findings[MAX_FINDINGS], *finding_list[MAX_FINDINGS];
    struct suspect_message suspects[MAX_SUSPECTS];
    Vtft__Suspect *suspect_list[MAX_SUSPECTS];
};

Vtft__Board *board_message_build(struct board_message *board);
Vtft__Finding *finding_message_build(struct finding_message *finding);
Vtft__Telemetry *telemetry_message_build(struct telemetry_message *telemetry);
Vtft__Status *status_message_build(struct status_message *status);

#endif
