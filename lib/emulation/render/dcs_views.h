/* The three views of a board whose chip takes DCS commands. */
#ifndef VTFT_LIB_RENDER_DCS_VIEWS_H
#define VTFT_LIB_RENDER_DCS_VIEWS_H

#include "chips/dcs_scan.h"
#include "render/glass.h"

void render_dcs_ram(const struct dcs_ram *ram, uint32_t *pixels);
void render_dcs_panel(const struct dcs *chip, const struct glass *glass, uint32_t *pixels);
void render_dcs_analog(const struct dcs *chip, const struct glass *glass, uint64_t now_ns,
                       uint32_t *pixels);

/* The mean voltage across a mid-grey dot. */
double dcs_bias_volts(const struct dcs *chip, const struct glass *glass, uint64_t now_ns);

#endif
