/* "Why is my screen white?", for the DCS chips. */
#include "chips/dcs_scan.h"
#include "rules/blank.h"
#include "rules/dcs_picture.h"

enum { SUBJECT_DC_STUCK = 1 };

/* "high" or "low" if D/C seems never to have moved; or NULL. No set-up lacks parameters for long:
 * by its first window it has had some. */
static const char *stuck_level(const struct dcs_watch *watch)
{
    if (watch->heard & HEARD_DATA)
        return watch->heard & HEARD_COMMAND ? NULL : "high";
    return watch->sent[DCS_CASET] && watch->sent[DCS_RASET] ? "low" : NULL;
}

static const char *dc_remedy(const struct dcs_port *port)
{
    if (port->three_wire)
        return "on three wires it is a ninth bit before each byte, 0 for a command";
    return "check its pin, and keep it low for a command until the byte has left, and high for "
           "the rest";
}

/* A bridge sees all the pins, so it can name the one that is D/C. The subjects that are not the
 * chip's own are hashes of such messages. */
static bool bridge_has_blamed_wiring(const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->list[i].id == finding_id(FINDING_WIRING) &&
            findings->list[i].subject > SUBJECT_DC_STUCK)
            return true;
    return false;
}

void check_dc_moves(struct findings *findings, const struct dcs_watch *watch)
{
    if (stuck_level(watch) && !bridge_has_blamed_wiring(findings))
        FINDINGS_ADD(findings, FINDING_WIRING, SUBJECT_DC_STUCK,
                     "D/C was %s for every byte that the chip took; %s (Write Cycle Sequence)",
                     stuck_level(watch), dc_remedy(watch->port));
}

static void explain_silence(struct status *status, const struct dcs_watch *watch)
{
    if (stuck_level(watch))
        add_blank_reason(status, "D/C was %s for every byte; %s.", stuck_level(watch),
                         dc_remedy(watch->port));
    else if (!(watch->heard & HEARD_COMMAND) && watch->heard & HEARD_UNSELECTED)
        add_blank_reason(status, "Chip select was high for all the traffic, so the chip took none "
                                 "of it; pull it low first.");
}

/* A mode that `code` sets, and that `undone_by` last cleared. */
static void explain_mode(struct status *status, const struct dcs_watch *watch, const char *state,
                         unsigned code, unsigned undone_by, enum dcs_heard stray)
{
    struct phrase command = dcs_command_label(watch->chip, code);
    if (watch->sent[code])
        add_blank_reason(status, "%s came after %s, so %s; send %s again.",
                         undone_by ? dcs_command_label(watch->chip, undone_by).text : "A reset",
                         command.text, state, command.text);
    else if (watch->heard & stray && watch->heard & HEARD_COMMAND)
        add_blank_reason(status,
                         "%s was never sent, so %s. A byte %02Xh did come as data: D/C may be "
                         "upside down, or may change before a byte has left.",
                         command.text, state, code);
    else
        add_blank_reason(status, "%s was never sent, so %s; send it.", command.text, state);
}

static void explain_scan(struct status *status, const struct dcs *chip)
{
    const uint16_t *settings = chip->settings;
    if (dcs_has_changed(chip, DCS_GATES))
        add_blank_reason(status, "%s, which holds every gate at one level; send it 06h.",
                         dcs_setting_phrase(chip, DCS_GATES).text);
    if (dcs_awaits_video(chip))
        add_blank_reason(status, "%s, so the chip waits for the RGB interface's clocks; use DM=0.",
                         dcs_setting_phrase(chip, DCS_DM).text);
    if (!dcs_is_driving(chip))
        return;
    if (settings[DCS_PARTIAL])
        add_blank_reason(status,
                         "12h PTLON shows only rows %u to %u, and none is on the glass; change "
                         "30h PTLAR, or send 13h NORON.",
                         settings[DCS_SR], settings[DCS_ER]);
    else
        add_blank_reason(status, "No row of RAM is scanned onto the glass; check the number of "
                                 "lines (NL), the first gate (SCN) and the scrolling area (33h).");
}

void explain_dcs_blank(struct status *status, const struct dcs_watch *watch, bool is_in_reset)
{
    const uint16_t *settings = watch->chip->settings;
    if (is_in_reset) {
        add_blank_reason(status, "RESET is held low, so the chip takes no commands; raise it, and "
                                 "wait 5 ms.");
        return;
    }
    explain_silence(status, watch);
    if (!settings[DCS_AWAKE])
        explain_mode(status, watch, "the chip is asleep", DCS_SLPOUT, watch->asleep_by,
                     HEARD_STRAY_SLPOUT);
    if (!settings[DCS_ON])
        explain_mode(status, watch, "the display is off", DCS_DISPON, watch->off_by,
                     HEARD_STRAY_DISPON);
    explain_scan(status, watch->chip);
}
