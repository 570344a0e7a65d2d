/* Rules about what a DCS module shows. Firmware may invert or mirror on purpose for a while, so
 * they are for a screenshot that was asked for, and for the end of the traffic. */
#ifndef VTFT_LIB_RULES_DCS_PICTURE_H
#define VTFT_LIB_RULES_DCS_PICTURE_H

#include "rules/dcs_watch.h"

/* A chip and its glass, as far as a driver has to know them. */
struct dcs_module {
    const char *name;
    const struct dcs_model *model;
    unsigned columns, rows;    /* of RAM */
    struct dcs_window visible; /* the sources and gates that the glass has */
    bool is_bgr, is_black, is_flipped;
};

enum dcs_fault {
    FAULT_COLOR_ORDER = 1 << 0,
    FAULT_INVERSION = 1 << 1,
    FAULT_MIRRORED = 1 << 2,
    FAULT_OFFSET = 1 << 3,
    FAULT_SET_UP = 1 << 4,
    FAULT_UNWRITTEN = 1 << 5,
    FAULT_SCROLL = 1 << 6,
};

struct dcs_survey {
    unsigned faults;
    unsigned shown, unwritten; /* pixels */
};

struct dcs_survey dcs_survey(const struct dcs_watch *watch, const struct dcs_module *module);

/* `others` are the modules to try the same traffic on. */
void report_dcs_faults(struct findings *findings, const struct dcs_watch *watch,
                       const struct dcs_module *module, struct dcs_survey survey,
                       const struct dcs_module *others, size_t other_count);

/* ---- dcs_fit.c ---- */

/* Where the glass is, as a driver must address it with the present order and scan. */
struct dcs_window dcs_glass_window(const struct dcs *chip, const struct dcs_module *module);
/* The same, were MX or MY changed. */
struct dcs_window dcs_glass_window_mirrored(const struct dcs *chip, const struct dcs_module *module,
                                            enum dcs_setting changed);
/* The set of the first three faults that the present settings give on a module. */
unsigned dcs_setting_faults(const struct dcs *chip, const struct dcs_module *module);
bool dcs_set_up_is_for_registers(const struct dcs_watch *watch);
bool dcs_set_up_is_foreign(const struct dcs_watch *watch);

/* The first of the modules whose chip the set-up suits better than this one, or NULL. */
const struct dcs_module *dcs_module_for_set_up(const struct dcs_watch *watch,
                                               const struct dcs_module *modules, size_t count);
/* One on which the traffic would have no fault, or NULL. */
const struct dcs_module *dcs_module_for_traffic(const struct dcs_watch *watch,
                                                const struct dcs_module *own,
                                                const struct dcs_module *modules, size_t count);

/* ---- dcs_blank.c ---- */

void check_dc_moves(struct findings *findings, const struct dcs_watch *watch);
/* For a powered chip that shows nothing. Adds at least one reason. */
void explain_dcs_blank(struct status *status, const struct dcs_watch *watch, bool is_in_reset);

#endif
