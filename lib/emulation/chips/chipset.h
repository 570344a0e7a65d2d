/* The chips of a board with RAM, as the rules and the renderer see them: either an HD66773R alone,
 * or a source driver with a gate and power chip behind it. */
#ifndef VTFT_LIB_CHIPS_CHIPSET_H
#define VTFT_LIB_CHIPS_CHIPSET_H

#include "chips/gate_serial.h"
#include "chips/models.h"
#include "chips/ram.h"
#include "chips/ramps.h"

/* A chipset has the first so many of these. RESET is active low. */
enum chipset_pin { PIN_RESET, PIN_SCM1, PIN_SCM2, PIN_OPOFF, CHIPSET_PIN_COUNT };

struct chipset_model {
    const struct controller_model *controller;
    const struct power_model *power;
    const struct register_map *gate_registers; /* NULL if the controller drives the gates itself */
    bool has_scan_straps;
    struct range line_ns; /* what the gate chip's CL1 is rated for; 0 if that is not known */
    const char *module_with_id_1; /* the name of a board that straps SPI's ID pin high, or NULL */
};

struct chipset {
    const struct chipset_model *model;

    /* Wired in from the board. */
    const bool *powered;
    const bool *pins;
    const double *supplies;
    double fosc_hz;
    double vcomr;

    uint8_t index;
    struct register_file registers;
    struct ram ram;
    struct ramps ramps;

    /* Only with gate_registers. `transferred` is the controller's fields as last sent. */
    struct gate_serial gate;
    uint16_t transferred[GATE_INDEX_COUNT];
};

static inline bool chipset_has_gate_chip(const struct chipset *chips)
{
    return chips->model->gate_registers != NULL;
}

/* A field of the chip on the bus. */
static inline unsigned setting(const struct chipset *chips, enum field field)
{
    return chips->registers.settings.of[field];
}

/* The index of its register. */
static inline unsigned setting_index(const struct chipset *chips, enum field field)
{
    return field_index(chips->registers.map, field);
}

/* The registers of whichever chip drives the gates and makes the rails. */
static inline const struct register_file *drive_registers(const struct chipset *chips)
{
    return chipset_has_gate_chip(chips) ? &chips->gate.registers : &chips->registers;
}

static inline unsigned drive_setting(const struct chipset *chips, enum field field)
{
    return drive_registers(chips)->settings.of[field];
}

/* What that chip has been told: a gate word counts from its arrival, a line before it acts. */
static inline struct settings drive_outlook(const struct chipset *chips)
{
    return chipset_has_gate_chip(chips) ? gate_serial_outlook(&chips->gate)
                                        : chips->registers.settings;
}

/* NULL if the index register holds an unassigned one. */
static inline const struct register_layout *selected_register(const struct chipset *chips)
{
    return chips->registers.map->rows[chips->index].layout;
}

static inline bool ram_is_selected(const struct chipset *chips)
{
    return selected_register(chips) && selected_register(chips)->role == ROLE_RAM_DATA;
}

static inline bool chipset_is_asleep(const struct chipset *chips)
{
    return setting(chips, FIELD_STB) || setting(chips, FIELD_SLP) ||
           drive_setting(chips, FIELD_SLP);
}

/* What the firmware asks for, whether or not there is a picture. It may have given GON to either
 * chip. */
static inline bool display_is_switched_on(const struct chipset *chips)
{
    return (setting(chips, FIELD_GON) || drive_setting(chips, FIELD_GON)) &&
           setting(chips, FIELD_DTE) && setting(chips, FIELD_D) == 3;
}

/* "R03h BT", and "R03h BT=010". */
struct phrase setting_label(const struct chipset *chips, enum field field);
struct phrase setting_phrase(const struct chipset *chips, enum field field);
/* The code in force, at the place where firmware sets it: "R10h BT=010 in the HD66774". */
struct phrase drive_phrase(const struct chipset *chips, enum field field);

void chipset_reset(struct chipset *chips);

/* The amplifiers and step-up circuits: as they are, and as they would be with other settings. */
bool chipset_power_is_running(const struct chipset *chips);
bool chipset_power_would_run(const struct chipset *chips, const struct settings *drive);
struct rail_targets chipset_targets(const struct chipset *chips);

/* The gates are scanned and the sources drive them. */
bool chipset_is_driving(const struct chipset *chips);

/* The word that the controller would send for a gate register. */
uint16_t chipset_gate_word(const struct chipset *chips, unsigned index);

/* The gate register that has this field, if the field has changed since it was last transferred
 * and the gate chip has not been told some other way; or else -1. */
int chipset_unsent_word(const struct chipset *chips, enum field field);

void chipset_archive(struct chipset *chips, struct archive *archive, uint64_t now_ns);

#endif
