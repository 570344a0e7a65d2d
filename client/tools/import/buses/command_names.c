#include "command_names.h"

#include <string.h>

/* For the ILI9341, ST7789 and ST7735 in turn. The last stands for the rest, and "" is none. */
/* clang-format off */
static const char *const names[256][DCS_NO_CHIP] = {
    [0x00] = {"NOP"}, [0x01] = {"SWRESET"}, [0x04] = {"RDDID"}, [0x09] = {"RDDST"},
    [0x0A] = {"RDDPM"}, [0x0B] = {"RDDMADCTL"}, [0x0C] = {"RDDCOLMOD"}, [0x0D] = {"RDDIM"},
    [0x0E] = {"RDDSM"}, [0x0F] = {"RDDSDR"}, [0x10] = {"SLPIN"}, [0x11] = {"SLPOUT"},
    [0x12] = {"PTLON"}, [0x13] = {"NORON"}, [0x20] = {"INVOFF"}, [0x21] = {"INVON"},
    [0x26] = {"GAMSET"}, [0x28] = {"DISPOFF"}, [0x29] = {"DISPON"}, [0x2A] = {"CASET"},
    [0x2B] = {"PASET", "RASET"}, [0x2C] = {"RAMWR"}, [0x2D] = {"RGBSET", "", "RGBSET"},
    [0x2E] = {"RAMRD"}, [0x30] = {"PTLAR"}, [0x33] = {"VSCRDEF", "VSCRDEF", "SCRLAR"},
    [0x34] = {"TEOFF"}, [0x35] = {"TEON"}, [0x36] = {"MADCTL"},
    [0x37] = {"VSCRSADD", "VSCRSADD", "VSCSAD"}, [0x38] = {"IDMOFF"}, [0x39] = {"IDMON"},
    [0x3A] = {"COLMOD"}, [0x3C] = {"RAMWRC", "RAMWRC", ""}, [0x3E] = {"RAMRDC", "RAMRDC", ""},
    [0x44] = {"TESCAN", "TESCAN", ""}, [0x45] = {"RDTESCAN", "RDTESCAN", ""},
    [0x51] = {"WRDISBV", "WRDISBV", ""}, [0x52] = {"RDDISBV", "RDDISBV", ""},
    [0x53] = {"WRCTRLD", "WRCTRLD", ""}, [0x54] = {"RDCTRLD", "RDCTRLD", ""},
    [0x55] = {"WRCABC", "WRCACE", ""}, [0x56] = {"RDCABC", "RDCABC", ""},
    [0x5E] = {"WRCABCMB", "WRCABCMB", ""}, [0x5F] = {"RDCABCMB", "RDCABCMB", ""},
    [0x68] = {"", "RDABCSDR", ""}, [0xB0] = {"IFMODE", "RAMCTRL", ""},
    [0xB1] = {"FRMCTR1", "RGBCTRL", "FRMCTR1"}, [0xB2] = {"FRMCTR2", "PORCTRL", "FRMCTR2"},
    [0xB3] = {"FRMCTR3", "FRCTRL1", "FRMCTR3"}, [0xB4] = {"INVTR", "", "INVCTR"},
    [0xB5] = {"PRCTR", "PARCTRL", ""}, [0xB6] = {"DISCTRL", ""}, [0xB7] = {"ETMOD", "GCTRL", ""},
    [0xB8] = {"BLCTRL1", "GTADJ", ""}, [0xB9] = {"BLCTRL2", ""}, [0xBA] = {"BLCTRL3", "DGMEN", ""},
    [0xBB] = {"BLCTRL4", "VCOMS", ""}, [0xBC] = {"BLCTRL5", ""}, [0xBE] = {"BLCTRL7", ""},
    [0xBF] = {"BLCTRL8", ""}, [0xC0] = {"PWCTRL1", "LCMCTRL", "PWCTR1"},
    [0xC1] = {"PWCTRL2", "IDSET", "PWCTR2"}, [0xC2] = {"", "VDVVRHEN", "PWCTR3"},
    [0xC3] = {"", "VRHS", "PWCTR4"}, [0xC4] = {"", "VDVS", "PWCTR5"},
    [0xC5] = {"VMCTRL1", "VCMOFSET", "VMCTR1"}, [0xC6] = {"", "FRCTRL2", ""},
    [0xC7] = {"VMCTRL2", "CABCCTRL", "VMOFCTR"}, [0xC8] = {"", "REGSEL1", ""},
    [0xCA] = {"", "REGSEL2", ""}, [0xCB] = {"PWCTRLA", ""}, [0xCC] = {"", "PWMFRSEL", ""},
    [0xCF] = {"PWCTRLB", ""}, [0xD0] = {"NVMWR", "PWCTRL1", ""}, [0xD1] = {"NVMPKEY", "", "WRID2"},
    [0xD2] = {"RDNVM", "VAPVANEN", "WRID3"}, [0xD3] = {"RDID4", ""},
    [0xD9] = {"SPIREAD", "", "NVFCTR1"}, [0xDA] = {"RDID1"}, [0xDB] = {"RDID2"}, [0xDC] = {"RDID3"},
    [0xDE] = {"", "", "NVFCTR2"}, [0xDF] = {"", "CMD2EN", "NVFCTR3"},
    [0xE0] = {"PGAMCTRL", "PVGAMCTRL", "GMCTRP1"}, [0xE1] = {"NGAMCTRL", "NVGAMCTRL", "GMCTRN1"},
    [0xE2] = {"DGAMCTRL1", "DGMLUTR", ""}, [0xE3] = {"DGAMCTRL2", "DGMLUTB", ""},
    [0xE4] = {"", "GATECTRL", ""}, [0xE7] = {"", "SPI2EN", ""}, [0xE8] = {"DTCTRLA", "PWCTRL2", ""},
    [0xE9] = {"DTCTRLAE", "EQCTRL", ""}, [0xEA] = {"DTCTRLB", ""}, [0xEC] = {"", "PROMCTRL", ""},
    [0xED] = {"PWSEQCTRL", ""}, [0xF2] = {"EN3GAM", ""}, [0xF6] = {"IFCTL", ""},
    [0xF7] = {"PUMPCTRL", ""}, [0xFA] = {"", "PROMEN", ""}, [0xFC] = {"", "NVMSET", "GCV"},
    [0xFE] = {"", "PROMACT", ""},
};
/* clang-format on */

enum dcs_chip chip_of_board(const char *board)
{
    static const char *const chips[] = {"ili9341", "st7789", "st7735"};
    enum dcs_chip chip = 0;
    while (chip < DCS_NO_CHIP && !(board && strcasestr(board, chips[chip]) == board))
        chip++;
    return chip;
}

const char *command_name(enum dcs_chip chip, uint8_t code)
{
    const char *name = NULL;
    for (enum dcs_chip each = 0; each <= chip && names[code][each]; each++)
        name = names[code][each];
    return name && *name ? name : NULL;
}

bool command_is_known(uint8_t code)
{
    return names[code][0];
}

bool command_is_query(enum dcs_chip chip, uint8_t code)
{
    const char *name = command_name(chip, code);
    return name && (strstr(name, "RD") == name || strstr(name, "RAMRD"));
}
