/* How well some traffic suits a module, this one or another. */
#include <string.h>

#include "chips/dcs_scan.h"
#include "rules/dcs_picture.h"

static void mirror(uint16_t *first, uint16_t *last, unsigned size)
{
    uint16_t old_first = *first;
    *first = (uint16_t)(size - 1 - *last);
    *last = (uint16_t)(size - 1 - old_first);
}

struct steering {
    struct dcs_order order; /* from the firmware's addresses to the outputs */
    bool is_bgr, is_inverted;
};

/* A maker's bits would mean nothing to another maker's chip. */
static struct steering steering_on(const struct dcs *chip, const struct dcs_module *module)
{
    const uint16_t *settings = chip->settings;
    if (module->model != chip->model)
        return (struct steering){{settings[DCS_MY], settings[DCS_MX], settings[DCS_MV]},
                                 settings[DCS_BGR],
                                 settings[DCS_INVERTED]};
    struct dcs_order order = dcs_order(chip);
    order.my ^= dcs_reverses_gates(chip);
    order.mx ^= dcs_reverses_sources(chip);
    return (struct steering){order, dcs_is_bgr(chip), dcs_is_inverted(chip)};
}

struct dcs_window dcs_glass_window_mirrored(const struct dcs *chip, const struct dcs_module *module,
                                            enum dcs_setting changed)
{
    struct dcs_order order = steering_on(chip, module).order;
    struct dcs_window at = module->visible;
    if (order.mx != (changed == DCS_MX))
        mirror(&at.left, &at.right, module->columns);
    if (order.my != (changed == DCS_MY))
        mirror(&at.top, &at.bottom, module->rows);
    return order.mv ? (struct dcs_window){at.top, at.bottom, at.left, at.right} : at;
}

struct dcs_window dcs_glass_window(const struct dcs *chip, const struct dcs_module *module)
{
    return dcs_glass_window_mirrored(chip, module, DCS_UNUSED);
}

unsigned dcs_setting_faults(const struct dcs *chip, const struct dcs_module *module)
{
    struct steering steering = steering_on(chip, module);
    return (steering.is_bgr != module->is_bgr ? FAULT_COLOR_ORDER : 0) |
           (steering.is_inverted != module->is_black ? FAULT_INVERSION : 0) |
           (dcs_order_mirrors(steering.order) != module->is_flipped ? FAULT_MIRRORED : 0);
}

/* ---- The chip ---- */

/* How badly the makers' commands that were sent suit a chip: 2 for each that it lacks, and 1 for
 * each with too many parameters, or for a gamma table of another length. */
static unsigned misfit(const struct dcs_watch *watch, const struct dcs_model *model)
{
    unsigned sum = 0;
    for (unsigned code = DCS_FIRST_OF_MAKER; code < DCS_CODES; code++) {
        bool is_being_read = code == watch->code && watch->port->answer.clocked_bits > 0;
        if (!watch->sent[code] || is_being_read)
            continue;
        const struct dcs_command *command = model == watch->chip->model
                                                ? watch->chip->commands[code]
                                                : dcs_find_command(model, code);
        unsigned count = watch->sent[code] - 1U;
        if (!command)
            sum += 2;
        else if (!dcs_is_read(command))
            sum += command->role == DCS_ROLE_GAMMA ? count != command->length
                                                   : count > command->length;
    }
    return sum;
}

/* On Hitachi's controllers, R07h switches the display on, R03h is set up and R22h takes pixels. */
bool dcs_set_up_is_for_registers(const struct dcs_watch *watch)
{
    return watch->sent[0x07] && (watch->sent[0x03] || watch->sent[0x22]) && !watch->sent[DCS_CASET];
}

bool dcs_set_up_is_foreign(const struct dcs_watch *watch)
{
    return misfit(watch, watch->chip->model) >= 2;
}

const struct dcs_module *dcs_module_for_set_up(const struct dcs_watch *watch,
                                               const struct dcs_module *modules, size_t count)
{
    if (!dcs_set_up_is_foreign(watch))
        return NULL;
    const struct dcs_module *best = NULL;
    unsigned least = misfit(watch, watch->chip->model) / 2 + 1;
    for (const struct dcs_module *module = modules; module < modules + count; module++) {
        if (misfit(watch, module->model) < least) {
            least = misfit(watch, module->model);
            best = module;
        }
    }
    return best;
}

/* ---- The glass ---- */

static bool windows_equal(struct dcs_window a, struct dcs_window b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

/* 2 if the firmware drew all of this glass and no more; 1 if it drew within it, and the glass is
 * where the firmware's own is; or else 0. */
static unsigned shape_fit(const struct dcs_watch *watch, const struct dcs_module *own,
                          const struct dcs_module *module)
{
    struct dcs_window drawn, glass = dcs_glass_window(watch->chip, module);
    if (!dcs_drawn_window(watch, &drawn))
        return 0;
    if (windows_equal(drawn, glass))
        return 2;
    return drawn.left >= glass.left && drawn.right <= glass.right && drawn.top >= glass.top &&
           drawn.bottom <= glass.bottom && windows_equal(glass, dcs_glass_window(watch->chip, own));
}

const struct dcs_module *dcs_module_for_traffic(const struct dcs_watch *watch,
                                                const struct dcs_module *own,
                                                const struct dcs_module *modules, size_t count)
{
    const struct dcs_module *set_up_for = dcs_module_for_set_up(watch, modules, count),
                            *best = NULL;
    const struct dcs_model *model = set_up_for ? set_up_for->model : own->model;
    unsigned best_score = 0;
    for (const struct dcs_module *module = modules; module < modules + count; module++) {
        unsigned shape = shape_fit(watch, own, module),
                 score = 2 * shape + (module->model == model);
        if (shape > 0 && score > best_score && !dcs_setting_faults(watch->chip, module) &&
            misfit(watch, module->model) <= misfit(watch, model)) {
            best_score = score;
            best = module;
        }
    }
    return best;
}
