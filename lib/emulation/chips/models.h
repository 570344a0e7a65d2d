/* The chips that are nothing but tables, for the one RAM engine and the one power tree. */
#ifndef VTFT_LIB_CHIPS_MODELS_H
#define VTFT_LIB_CHIPS_MODELS_H

#include "chips/power.h"
#include "chips/registers.h"

/* The chip on the bus, which has the RAM and drives the source lines. */
struct controller_model {
    struct register_map registers;
    uint16_t device_code;
    uint16_t columns, rows;
};

extern const struct controller_model hd66773r_controller, hd66770_controller, hd66772_controller;
extern const struct power_model hd66773r_power, hd66774_power, hd667p00_power;
extern const struct register_map hd66774_registers, hd667p00_registers;

#endif
