/* The three views of a board with RAM. */
#ifndef VTFT_LIB_RENDER_RAM_VIEWS_H
#define VTFT_LIB_RENDER_RAM_VIEWS_H

#include "chips/scan.h"
#include "render/glass.h"

void render_ram(const struct ram *ram, uint32_t *pixels);
void render_panel(const struct chipset *chips, const struct glass *glass, enum gate_order wiring,
                  uint32_t *pixels);
void render_analog(const struct chipset *chips, const struct glass *glass, enum gate_order wiring,
                   uint64_t now_ns, uint32_t *pixels);

/* The mean, over both polarities, of the voltage across a mid-grey dot. Ideally 0. */
double dc_bias_volts(const struct chipset *chips, const struct glass *glass, uint64_t now_ns);

#endif
