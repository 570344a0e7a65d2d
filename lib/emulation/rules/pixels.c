#include "rules/pixels.h"

#define HWM_SECTION "High-Speed Burst RAM Write Function"
#define WINDOW_SECTION "Window Address Function"
#define GRAPHICS_SECTION "Graphics Operation Function"
#define READ_SECTION "Read Data from GRAM"

/* Beside the subjects that the fields take. */
enum { SUBJECT_READ = 256 };

/* ---- Before a write ---- */

static bool dithers_on_narrow_bus(const struct pixel_watch *watch)
{
    return setting(watch->chips, FIELD_DIT) && !port_is_wide(watch->port);
}

static bool address_is_stale(const struct pixel_watch *watch)
{
    return setting(watch->chips, FIELD_HWM) != watch->hwm_at_address;
}

/* The fast path leaves alone what is masked or operated on, and a window of less than a group. */
bool pixels_need_checking(const struct pixel_watch *watch)
{
    const struct chipset *chips = watch->chips;
    return dithers_on_narrow_bus(watch) || address_is_stale(watch) || watch->read_only_dummy ||
           (setting(chips, FIELD_CL) && display_is_switched_on(chips));
}

static void report_invalid_window(struct findings *findings, const struct chipset *chips)
{
    FINDINGS_ADD(findings, FINDING_WINDOW_INVALID, 0,
                 "a pixel was written with the window at R%02Xh HSA=%u, HEA=%u and R%02Xh VSA=%u, "
                 "VEA=%u; it needs HSA <= HEA <= %u and VSA <= VEA <= %u (" WINDOW_SECTION ")",
                 setting_index(chips, FIELD_HSA), setting(chips, FIELD_HSA),
                 setting(chips, FIELD_HEA), setting_index(chips, FIELD_VSA),
                 setting(chips, FIELD_VSA), setting(chips, FIELD_VEA), chips->ram.columns - 1,
                 chips->ram.rows - 1);
}

static void check_high_speed(struct pixel_watch *watch)
{
    const struct chipset *chips = watch->chips;
    if (address_is_stale(watch))
        FINDINGS_ADD(watch->findings, FINDING_HWM_ADDRESS, FIELD_AD,
                     "a pixel followed the change to %s with no new address; write "
                     "R21h after each change (" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_HWM).text);
    watch->hwm_at_address = setting(chips, FIELD_HWM);

    unsigned left = setting(chips, FIELD_HSA), right = setting(chips, FIELD_HEA);
    if (setting(chips, FIELD_HWM) && left <= right && right - left + 1 < HWM_GROUP)
        FINDINGS_ADD(watch->findings, FINDING_HWM_ADDRESS, FIELD_HSA,
                     "a pixel was written with %s and the window at R%02Xh HSA=%u, HEA=%u; "
                     "high-speed writes need a window of 4 words or wider (" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_HWM).text, setting_index(chips, FIELD_HSA), left,
                     right);
}

static void check_graphics_on_wide_bus(const struct pixel_watch *watch)
{
    const struct chipset *chips = watch->chips;
    if (setting(chips, FIELD_LG))
        FINDINGS_ADD(watch->findings, FINDING_SETTING_PROHIBITED, FIELD_LG,
                     "a pixel was written with %s on the %u-bit bus, which has no logic or compare "
                     "operations; use LG=000 (" GRAPHICS_SECTION ")",
                     setting_phrase(chips, FIELD_LG).text, watch->port->width);
    if (setting(chips, FIELD_WM))
        FINDINGS_ADD(
            watch->findings, FINDING_SETTING_PROHIBITED, FIELD_WM,
            "a pixel was written with %s=%04Xh on the %u-bit bus, which has no write mask, "
            "so all of it was stored (" GRAPHICS_SECTION ")",
            setting_label(chips, FIELD_WM).text, setting(chips, FIELD_WM), watch->port->width);
}

void pixels_check_write(struct pixel_watch *watch)
{
    const struct chipset *chips = watch->chips;
    if (!ram_window_is_valid(&chips->ram, &chips->registers.settings))
        report_invalid_window(watch->findings, chips);
    if (dithers_on_narrow_bus(watch))
        FINDINGS_ADD(
            watch->findings, FINDING_DITHER_MISMATCH, 0,
            "a pixel was written with %s on a bus that carries 16-bit colour; set DIT only "
            "on the 9- and 18-bit buses (entry mode)",
            setting_phrase(chips, FIELD_DIT).text);
    if (port_is_wide(watch->port))
        check_graphics_on_wide_bus(watch);
    if (setting(chips, FIELD_HWM) || watch->hwm_at_address)
        check_high_speed(watch);
    /* With LG or the mask, firmware leaves it to the chip to merge old and new. */
    if (watch->read_only_dummy && !setting(chips, FIELD_LG) && !setting(chips, FIELD_WM))
        check_read_end(watch->findings, watch);
    watch->read_only_dummy = false;
}

/* ---- After a write ---- */

static void report_outside(struct findings *findings, const struct chipset *chips,
                           struct ram_address at)
{
    FINDINGS_ADD(findings, FINDING_WRITE_OUTSIDE_WINDOW, 0,
                 "a pixel for column %u, row %u was dropped; %s must be in the window, columns %u "
                 "to %u and rows %u to %u, and in the %ux%u RAM (" WINDOW_SECTION ")",
                 at.x, at.y, setting_label(chips, FIELD_AD).text, setting(chips, FIELD_HSA),
                 setting(chips, FIELD_HEA), setting(chips, FIELD_VSA), setting(chips, FIELD_VEA),
                 chips->ram.columns, chips->ram.rows);
}

void report_slips(struct findings *findings, const struct chipset *chips, unsigned slips,
                  struct ram_address at)
{
    if (slips & SLIP_OUTSIDE)
        report_outside(findings, chips, at);
    if (slips & SLIP_STALE_LATCH)
        FINDINGS_ADD(findings, FINDING_STALE_READ_LATCH, 0,
                     "%s worked on a stale read latch at column %u, row %u; read R22h once before "
                     "each write (" GRAPHICS_SECTION ")",
                     setting_phrase(chips, FIELD_LG).text, at.x, at.y);
    if (slips & SLIP_GREY && display_is_switched_on(chips))
        FINDINGS_ADD(
            findings, FINDING_EIGHT_COLOR_DATA, 0,
            "pixel %04Xh reached RAM while %s has the grey levels halted; each colour must "
            "be all 0s or all 1s (8-color Display Mode)",
            chips->ram.grey_word, setting_phrase(chips, FIELD_CL).text);
    if (slips & SLIP_HWM_VERTICAL)
        FINDINGS_ADD(findings, FINDING_HWM_MISUSE, FIELD_AM,
                     "a pixel was written with %s and HWM=1; high-speed writes need AM=0 "
                     "(" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_AM).text);
    if (slips & SLIP_HWM_LOGIC)
        FINDINGS_ADD(findings, FINDING_HWM_MISUSE, FIELD_LG,
                     "a pixel was written with %s and HWM=1; high-speed writes need LG=000 "
                     "(" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_LG).text);
    if (slips & SLIP_HWM_UNALIGNED)
        FINDINGS_ADD(findings, FINDING_HWM_MISUSE, FIELD_AD,
                     "a high-speed write began at column %u; with %s the two low bits of R21h must "
                     "be %s, and dummy words lead up to the window (" HWM_SECTION ")",
                     at.x, setting_phrase(chips, FIELD_ID0).text,
                     setting(chips, FIELD_ID0) ? "00" : "11");
}

void check_burst_end(struct findings *findings, const struct chipset *chips)
{
    if (ram_held_pixels(&chips->ram, &chips->registers.settings) > 0)
        FINDINGS_ADD(findings, FINDING_HWM_WORDS_LOST, 0,
                     "a burst with %s ended after %u of a group of 4 words, which never reached "
                     "RAM; pad it to a multiple of 4 (" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_HWM).text, chips->ram.held_count);
}

/* ---- Reads ---- */

bool pixels_check_read(struct pixel_watch *watch)
{
    const struct chipset *chips = watch->chips;
    if (port_is_wide(watch->port)) {
        FINDINGS_ADD(
            watch->findings, FINDING_READ_UNSUPPORTED, 0,
            "R22h was read on the %u-bit bus, and gave 0; only the 8- and 16-bit buses and SPI "
            "can read RAM (" READ_SECTION ")",
            watch->port->width);
        return false;
    }
    if (setting(chips, FIELD_HWM)) {
        FINDINGS_ADD(watch->findings, FINDING_HWM_MISUSE, SUBJECT_READ,
                     "R22h was read with %s, and gave 0; clear HWM to read RAM (" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_HWM).text);
        return false;
    }
    /* A logic operation wants the latch loaded, and no more. */
    watch->read_only_dummy =
        !chips->ram.latch_is_fresh && !ram_uses_latch(&chips->ram, &chips->registers.settings);
    return true;
}

void check_read_end(struct findings *findings, const struct pixel_watch *watch)
{
    struct ram_address at = watch->chips->ram.counter;
    if (watch->read_only_dummy)
        FINDINGS_ADD(findings, FINDING_READ_INCOMPLETE, 1,
                     "the read at column %u, row %u stopped at the dummy word, which is not that "
                     "pixel; %s (" READ_SECTION ")",
                     at.x, at.y,
                     port_is_spi(watch->port) ? "five dummy bytes come before the data"
                                              : "read R22h twice after each address or write");
}

/* ---- The address ---- */

void pixels_address_set(struct pixel_watch *watch)
{
    check_read_end(watch->findings, watch);
    watch->read_only_dummy = false;
    watch->hwm_at_address = setting(watch->chips, FIELD_HWM);
}

void pixels_reset(struct pixel_watch *watch)
{
    check_burst_end(watch->findings, watch->chips);
    check_read_end(watch->findings, watch);
    watch->read_only_dummy = watch->hwm_at_address = false;
}

void pixels_archive(struct pixel_watch *watch, struct archive *archive)
{
    if (!archive_since(archive, 2)) {
        watch->hwm_at_address = setting(watch->chips, FIELD_HWM);
        return;
    }
    archive_section(archive, phrase_of("pixels"));
    ARCHIVE_NUMBER(archive, "hwm_at_address", watch->hwm_at_address, true);
    ARCHIVE_NUMBER(archive, "read_only_dummy", watch->read_only_dummy, true);
}
