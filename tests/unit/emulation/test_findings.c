/* Every rule, with traffic that breaks it and a near miss that raises nothing at all. */
#include <string.h>

#include "rig.h"

#define CLEARED "index:22 fill:0*23232 "
#define SHOWN "07=0005 2frames 07=0025 07=0027 2frames "
#define TV_FIELD "vsync line:0*480 line:0*0 "
#define RETRACE "pin:FD=0 line:0*0 pin:FD=1 "
#define EIGHT_COLOURS DISPLAY_OFF "07=000C 40ms 07=000D 2frames 07=002D 07=002F 2frames 07=003F "

static const struct {
    const char *id, *board, *before, *mistake, *near_miss;
    const char *says;
} cases[] = {
    {"rail-absolute-max", "", "", "03=020C", "0C=0006 03=020C",
     "DDVDH goes to 8.40 V with R03h BT=010 and R0Ch VC=000; past 6 V"},
    {"rail-absolute-max", "", "0C=0003", "03=010C", "03=050C", "VGH goes to 18.59 V"},
    {"rail-absolute-max", "", "", "supply:VCC=4.7", "supply:VCC=4.6", "VCC goes to 4.70 V"},
    {"rail-absolute-max", "hd66773r vci=3.3", "0C=0002 03=040C", "0E=2000", "0C=0003 0E=2000",
     "DDVDH - VCL"},
    {"rail-absolute-max", "", "0C=0001 03=000C 0E=2000", "supply:VCI4=3.9", "supply:VCI4=3.3",
     "DDVDH - VCL goes to 9.05 V from the supply VCI4"},
    {"rail-absolute-max", "hd66774", "", "supply:VCI=7.1", "supply:VCI=7", "past 7 V"},
    {"rail-absolute-max", "hd667p00", "", "supply:VCI=10.1", "supply:VCI=7.1", "past 10 V"},
    {"rail-absolute-max", "hd66330t", "", "supply:VCC=7.1 supply:VCC=5",
     "supply:VCC=7 supply:VCC=5", "VCC"},
    {"rail-absolute-max", "hd66300t", "", "supply:VBB=-18.1", "supply:VBB=-15.5", "VBB"},
    {"access-unpowered", "", "off", "06=0001", "on reset 10ms 06=0001", "supplies off"},
    {"access-unpowered", "hd66774", "off", "gate:0", "on reset 10ms gate:0", "supplies off"},
    {"access-unpowered", "hd66330t", "off", "frame:0", "on frame:0", "supplies off"},
    {"access-in-standby", "", "03=0001", "06=0001", "00=0001 10ms 03=0000 06=0001",
     "R06h was ignored"},
    {"access-in-standby", "hd66774", "10=0001", "0A=0100", "00=0001", "only R00h and R10h"},
    {"write-outside-window", "", "16=0F08", "21=0010 22=0000", "21=000F 22=0000",
     "column 16, row 0"},
    {"write-outside-window", "", "05=0230 16=0700 21=0010", "20=FFFE index:22 fill:0*4",
     "20=FFFF index:22 fill:0*4", "column 16, row 0"},
    {"write-outside-window", "", "21=0040 16=0F08", "22=0000", "16=4F40 22=0000",
     "columns 8 to 15"},
    {"hwm-words-lost", "", "05=0230 21=0000 index:22", "fill:0*6 index:22", "fill:0*8 index:22",
     "after 2 of a group"},
    {"hwm-words-lost", "", "05=0230 21=0000 index:22 fill:0*6", "", "fill:0*2", "R05h HWM=1"},
    {"hwm-misuse", "", "", "05=0238 index:22 fill:0*4", "05=0238 05=0230 21=0000 index:22 fill:0*4",
     "AM=1"},
    {"hwm-misuse", "", "", "05=0236 index:22 fill:0*4", "05=0036 index:22 fill:0*4", "LG=110"},
    {"hwm-misuse", "", "05=0220", "21=0004 index:22 fill:0*4", "21=0007 index:22 fill:0*4",
     "must be 11"},
    {"hwm-misuse", "", "05=0230", "index:22 read", "index:00 read", "clear HWM"},
    {"stale-read-latch", "", "05=0031 index:22 read data:0", "data:0", "read data:0",
     "column 1, row 0"},
    {"stale-read-latch", "", "05=0034 index:22 read 21=0005", "22=0000", "05=0036 22=0000",
     "LG=100"},
    {"half-word", "lph88", "", "spi:7406", "spi:74 spi: spi:740006", "chip select"},
    {"half-word", "hd66773r bus=80-8", "bus0:00", "bus1:06",
     "deselect select bus0:06 bus1:0 bus1:0", "8-bit"},
    {"half-word", "hd66774 bus=68-8", "index:22 bus1:FF fill:0*8", "", "bus1:FF",
     "the traffic ends"},
    {"half-word", "hd667p00 bus=spi", "", "spi:7200", "spi:720000", "chip select rose"},
    {"read-incomplete", "lph88", "index:22", "spi:77000000000000", "spi:7700000000000000",
     "in the middle of a word"},
    {"read-incomplete", "lph88", "", "spi:7500", "spi:75000000", "before its first word"},
    {"read-incomplete", "lph88", "index:22", "spi:770000000000", "read read", "five dummy bytes"},
    {"read-incomplete", "hd66773r bus=80-8", "read1", "", "read1", "two transfers"},
    {"read-incomplete", "hd66773r bus=80-8", "read1", "bus1:0", "read1 data:0", "two transfers"},
    {"read-incomplete", "hd66774", "21=0102 index:22 read", "21=0000", "index:22 read 21=0000",
     "column 2, row 1 stopped at the dummy word"},
    {"read-incomplete", "", "index:22 read", "fill:0*8", "05=0031 22=0000", "dummy word"},
    {"hwm-address", "", "21=0000 05=0230", "index:22 fill:0*8", "21=0000 index:22 fill:0*8",
     "R05h HWM=1 with no new address"},
    {"hwm-address", "hd66774", "03=0230 21=0000 index:22 fill:0*8 03=0030", "index:22 fill:0*8",
     "21=0008 22=0000", "R03h HWM=0 with no new address"},
    {"hwm-address", "hd667p00", "05=0230 21=0000", "16=0200 index:22 fill:0*4",
     "16=0300 index:22 fill:0*4", "HSA=0, HEA=2"},
    {"hwm-words-lost", "", "16=0F02 05=0230 21=0000 index:22", "fill:0*3", "fill:0*2", "after 3"},
    {"write-outside-window", "", "16=0F08 06=2860 05=0037", "22=0000", "22=2860", "column 0"},
    {"setting-prohibited", "hd66773r bus=80-9", "20=07FF", "22=0000", "20=0000 22=0000",
     "no write mask"},
    {"uninitialized-ram", "", UP "20=07FF " CLEARED, "screenshot", "20=F800 " CLEARED "screenshot",
     "23232 pixels"},
    {"uninitialized-ram", "", UP "21=0001 index:22 fill:0*23231 05=0031 index:22 read",
     "data:F800 screenshot", "data:FFFF screenshot", "1 pixels"},
    {"eight-color-data", "", CLEARED UP EIGHT_COLOURS "1frames 20=07FF", "22=8410", "22=FC10",
     "8000h"},
    {"eight-color-data", "", CLEARED UP EIGHT_COLOURS "1frames 06=2860 05=0037", "22=2861",
     "22=2860", "2861h"},
    {"eight-color-data", "", CLEARED UP EIGHT_COLOURS "1frames 05=0031 index:22 read", "data:0010",
     "05=0032 22=0010", "0010h"},
    {"eight-color-data", "", CLEARED UP EIGHT_COLOURS "1frames 16=0F02 05=0230 21=0000 index:22",
     "fill:1234*3 data:0", "fill:1234*2 fill:0*2", "1234h"},
    {"bus-too-slow", "hd66773r bus=spi bus-clock=49.9k", "", "index:22", "", "at most 20 us"},
    {"bus-too-slow", "hd66774", UP_HD66774, "0B=0002", "0B=0001",
     "R0Bh RTN=0010, the period of the HD66774's CL1 is 102 us; it must be at most 100 us"},
    {"spi-start-byte", "lph88", "", "spi:700006", "spi:740006",
     "70h; with the ID pin at 1 it is 74h"},
    {"read-unsupported", "hd66773r bus=80-9", "", "index:22 read", "index:00 read status",
     "9-bit bus"},
    {"reference-order", "hd66330t", "", "supply:V3=1.4", "supply:V3=1.4 supply:V2=1.2",
     "V2 is 1.50 V and V3 is 1.40 V"},
    {"reference-order", "hd66330t", "", "supply:V8=5.1 1ms", "supply:V8=5 1ms", "V8 is 5.10 V"},
    {"reference-order", "hd66330t", "supply:V2=2.3 supply:V3=2.4", "supply:V1=2.1", "supply:V1=2",
     "2 V apart"},

    {"wait-too-short", "", "pin:RESET=0", "999us pin:RESET=1", "1ms pin:RESET=1",
     "wait 1 us longer"},
    {"wait-too-short", "", "pin:RESET=0 1ms", "06=0001", "pin:RESET=1 10ms 06=0001",
     "RESET was low"},
    {"wait-too-short", "", "off on reset", "8ms 06=0001", "9ms 06=0001 reset 06=0001",
     "9 ms after the supplies came on"},
    {"wait-too-short", "", "03=0001 reset", "9ms 06=0001", "10ms 06=0001",
     "9 ms after a reset ended standby"},
    {"wait-too-short", "", POWER_ON "03=060C 0D=0504 0E=0E14", "99ms 03=0001", "100ms 03=0001",
     "AP was cleared"},
    {"wait-too-short", "hd66774", "gate:2520 gate:41D4 gate:0406", "39ms gate:25A0",
     "40ms gate:25A0", "PON was set"},
    {"wait-too-short", "hd66774",
     "gate:2520 gate:41D4 gate:0406 07=0005 2frames gate:0C06 07=0007 2frames gate:25A0",
     "100ms 07=0017", "100.1ms 07=0017", "after PON"},
    {"wait-too-short", "", CLEARED POWER_ON "07=0008", "39ms 07=0009", "40ms 07=0009",
     "after CL switched"},
    {"wait-too-short", "", UP "14=2010", "1.9frames 07=0837", "2frames 07=0837 14=AF00",
     "R07h PT shut the gates"},
    {"power-order", "", UP "07=1037", "14=2010", "14=AF00", "PT was not 00"},
    {"power-order", "", CLEARED UP, "07=003F", EIGHT_COLOURS, "CL changed before"},
    {"power-order", "", CLEARED UP EIGHT_COLOURS, "07=0037",
     "07=003E 2frames 07=002E 2frames 07=0004", "CL changed before"},
    {"power-order", "", UP "0E=2014 0B=0400", "07=0036", "0B=0000 07=0036", "EQ was not 00"},
    {"power-order", "hd667p00", "07=0001 2frames 07=0021", "07=0023 0A=0100", "0A=0100 07=0023",
     "GON was set, but not transferred"},
    {"power-order", "hd66774", "07=0001 2frames", "07=0003", "gate:0800 07=0003", "D became 11"},
    {"power-order", "hd66774", UP_HD66774, "gate:0406", DISPLAY_OFF "gate:0406", "before DTE"},
    {"power-order", "hd667p00", UP_HD667P00 DISPLAY_OFF "0A=0100", "03=000D", "",
     "STB was set before"},
    {"power-order", "hd66774", UP_HD66774 DISPLAY_OFF "0A=0100", "10=0000 0A=0100 10=0001", "",
     "AP was cleared before"},
    {"wait-too-short", "", "00=0001 03=0001 00=0001", "9ms 03=0000", "read 10ms 03=0000",
     "R00h started the oscillator"},
    {"wait-too-short", "", "03=000C", "2ms 0D=0010", "40ms 0D=0010",
     "R0Dh PON was set 2 ms after AP started the step-up circuits; they need 40 ms, so wait 38 ms "
     "longer (Power Supply Setting Flow)"},
    {"wait-too-short", "", "0C=0001 0D=0504 0E=0E14 03=000C 40ms 0D=0514 " SHOWN, "30ms 07=0037",
     "34ms 07=0037", "after PON"},
    {"wait-too-short", "", POWER_ON "07=0005", "1.9frames 07=0025", "2frames 07=0025",
     "GON was set"},
    {"wait-too-short", "", POWER_ON "07=0005 2frames 07=0027", "1.9frames 07=0037",
     "2frames 07=0037", "DTE was set"},
    {"wait-too-short", "", UP "07=0036", "1.9frames 07=0026", "2frames 07=0026", "DTE was cleared"},
    {"wait-too-short", "", UP "07=0036 2frames 07=0026", "1.9frames 07=0004", "2frames 07=0004",
     "GON or D"},
    {"wait-too-short", "", POWER_ON "03=060C 0D=0504 0E=0E14", "99ms 03=0000", "100ms 03=0000",
     "AP was cleared"},
    {"power-order", "", "off on", "10ms 06=0001", "reset 10ms 06=0001", "no reset"},
    {"power-order", "", "", "0D=0010", "0D=0504", "PON was set before AP"},
    {"power-order", "", "", "0E=2000", "03=000C 0E=2000", "VCOMG was set before AP"},
    {"power-order", "", "03=000C 40ms", "0D=0010 0E=2000", "0E=2000 0D=0010",
     "VCOMG was set after PON"},
    {"power-order", "", POWER_ON, "07=0021", "07=0001 2frames 07=0021", "GON was set before D=01"},
    {"power-order", "", POWER_ON "07=0001 2frames", "07=0003", "07=0023", "D became 11"},
    {"power-order", "", POWER_ON "07=0001 2frames 07=0021", "07=0031", "07=0023 2frames 07=0033",
     "DTE was set before"},
    {"power-order", "", UP, "07=0027", "07=0036 07=0037", "DTE was cleared before"},
    {"power-order", "", UP, "07=0000", DISPLAY_OFF, "cleared before DTE"},
    {"power-order", "", UP, "03=060C", DISPLAY_OFF "03=060C", "still had the display on"},
    {"power-order", "", POWER_ON, "0D=0504", "03=060C 0D=0504", "before BT=110"},
    {"power-order", "", POWER_ON, "03=0000", POWER_OFF, "AP was cleared before"},
    {"power-order", "", POWER_ON, "off", POWER_OFF "off", "supplies went off"},
    {"power-order", "", UP DISPLAY_OFF, "03=000D", POWER_OFF "03=0001", "STB was set before"},
    {"power-order", "", UP DISPLAY_OFF, "03=000E", POWER_OFF "03=0002 03=0000 " UP,
     "SLP was set before"},
    {"power-order", "", "03=0001", "03=0000", "00=0001 10ms 03=0000 " UP, "oscillator halted"},
    {"power-order", "", UP "07=0036 2frames 07=0026 2frames", "03=060C", "07=0004 03=060C",
     "still had the display on"},
    {"power-order", "", POWER_ON, "0E=0E14", "03=060C 0E=0E14", "VCOMG was cleared before BT=110"},
    {"power-order", "", "07=0001 2frames 07=0023", "03=0001", "07=0000 03=0001",
     "STB was set before"},
    {"power-order", "hd66774", "10=000C 0A=0100 1ms 10=0000", "10=0001", "0A=0100 10=0001 1ms",
     "STB was set before"},
    {"wait-too-short", "", "03=060C 40ms 03=000C", "0D=0010", "40ms 0D=0010", "PON was set"},
    {"hwm-words-lost", "", "05=0230 21=0000 index:22 fill:0*5", "off", "fill:0*3 off",
     "after 1 of a group"},
    {"screens-invalid", "", UP "01=0013 0F=0002", "14=A010", "14=9F10", "SE1 <= 159"},
    {"screens-invalid", "", UP "01=0013 14=2010 07=0137", "15=A030", "15=9F30", "SE2 <= 159"},
    {"screens-invalid", "hd66774", UP_HD66774 "gate:C260 1ms", "42=A000", "42=9F00", "SE1 <= 159"},
    {"scan-out-of-range", "hd667p00", UP_HD667P00 "gate:C3A0", "gate:C3A1 1ms", "1ms",
     "SCN=00001 in the HD66771"},
    {"uninitialized-ram", "", UP, "20=FFFF " CLEARED "screenshot", CLEARED "screenshot",
     "23232 pixels"},
    {"display-on-unpowered", "", "0C=0001 0D=0504 0E=0E14 03=000C 40ms ", DISPLAY_ON,
     "0D=0514 100ms " DISPLAY_ON, "without VGL, because of R0Dh PON=0"},
    {"display-on-unpowered", "", UP, "0D=0714", "0D=0614",
     "without VGOFFL, because of R0Dh VRL=0111"},
    {"display-on-unpowered", "hd667p00", UP_HD667P00, "gate:2FA0 1ms",
     "supply:VGOFF=-12 gate:2FA0 1ms", "VRL=1111 in the HD667P00"},
    {"display-on-unpowered", "", "supply:VCI2=5 supply:VREG1=4.5 " UP, "03=060C", "",
     "without DDVDH, because of R03h BT=110"},
    {"display-on-unpowered", "hd66774", "pin:OPOFF=1 " EXTERNAL_RAILS, UP_HD66774,
     "supply:VCOMH=3.5 " UP_HD66774, "without VCOMH, because of OPOFF=1"},
    {"rail-out-of-range", "", UP, "0D=051E", "0D=0518",
     "VREG1OUT is asked for 7.15 V with R0Dh VRH=1110 and R0Ch VC=001; it should be from 3 V to 5 "
     "V"},
    {"rail-out-of-range", "", UP "0D=0518 supply:DDVDH=4.8", "supply:DDVDH=4.5", "",
     "it should stay below DDVDH, which is 4.50 V"},
    {"rail-out-of-range", "", UP, "0D=0B14", "0D=0914", "VREG2OUT is asked for -18.20 V"},
    {"rail-out-of-range", "", UP, "0E=3606", "0E=3614", "VCOML is asked for -3.20 V"},
    {"rail-out-of-range", "hd667p00", UP_HD667P00, "gate:2EA0 1ms", "gate:29A0 1ms",
     "VREG2OUT is asked for -21.67 V"},
    {"rail-out-of-range", "hd66774",
     "gate:2520 gate:41D4 gate:0406 40ms gate:25A0 100ms 07=0005 2frames gate:0C06 07=0007 2frames "
     "07=0017",
     "gate:25F0 1ms", "1frames", "VREG1OUT is asked for 7.34 V"},
    {"rail-out-of-range", "", UP "supply:VGL=-12", "supply:VGOFF=-12.1", "supply:VGOFF=-11.5",
     "VGOFFL is -12.10 V from the supply VGOFF; it should stay above VGL, which is -12.00 V "
     "from its external supply"},
    {"rail-out-of-range", "hd66774", UP_HD66774 "supply:VGL=-12", "supply:VREG2=-13",
     "supply:VREG2=-11", "from the supply VREG2; it should stay above VGL"},
    {"rail-out-of-range", "hd667p00", UP_HD667P00 "supply:DDVDH=4.6", "supply:VREG1=4.7",
     "supply:VREG1=4.5", "from the supply VREG1; it should stay below DDVDH"},
    {"rail-out-of-range", "", UP "supply:VGOFF=-8", "supply:VGH=8.5", "supply:VGH=9",
     "VGL is -8.50 V from the supply VGH;"},
    {"rail-out-of-range", "", UP, "supply:VCI2=5.8", "supply:VCI2=5.5",
     "VGH is 17.40 V with R03h BT=000 from the supply VCI2;"},
    {"rail-out-of-range", "", UP, "supply:VCI1=2.9", "supply:VCI1=2.75", "VCI1 is 2.90 V"},
    {"rail-out-of-range", "", UP, "supply:VCI4=3.5", "supply:VCI4=3.3", "VCI4 is 3.50 V"},
    {"rail-out-of-range", "", UP "04=8000", "0D=0314", "0D=0414", "VGOFFH is -3.80 V"},
    {"rail-absolute-max", "", "", "supply:VGH=19", "supply:VGH=18.5",
     "VGH goes to 19.00 V from the supply VGH; past"},
    {"rail-out-of-range", "", UP, "supply:VCI=3.2", "supply:VCI=3.1", "DDVDH is 5.89 V"},
    {"rail-out-of-range", "", POWER_ON "0E=2E00 ", DISPLAY_ON, "0E=2E14 " DISPLAY_ON,
     "VCOMH is 1.80 V with R0Eh VCM=00000"},
    {"rail-out-of-range", "", UP "supply:VREG1=5.1 0E=2E1E", "0E=361E", "0E=351E",
     "Vcom amplitude is 6.27 V"},
    {"rail-out-of-range", "hd667p00", UP_HD667P00 "0E=2E1E 0A=0102 1ms", "0D=0510 0A=0101 1ms",
     "0D=0511 0A=0101 1ms", "from 4 V to 5 V"},
    {"rail-out-of-range", "hd66300t", "", "supply:VBO=3.2", "supply:VBO=3", "VBO is 3.20 V"},
    {"rail-out-of-range", "hd66300t", "", "supply:VIDEO=8", "supply:VIDEO=7.5", "VIDEOH is 2.00 V"},
    {"setting-prohibited", "", "", "03=0018", "03=0014",
     "R03h AP=110 is prohibited on the HD66773R; use 000 to 101"},
    {"setting-prohibited", "", "", "0E=0F00", "0E=100F", "use 00000 to 01110 or 10000 to 10110"},
    {"setting-prohibited", "", "", "0D=0C00", "0D=0F00", "VRL=1100"},
    {"setting-prohibited", "", "", "03=0700", "03=0600", "BT=111"},
    {"setting-prohibited", "", "", "02=0800", "02=0C00", "use 01 or 11"},
    {"setting-prohibited", "", "", "01=0016", "01=0001", "NL=10110"},
    {"setting-prohibited", "", "", "11=00B0", "11=00AF", "VL=176"},
    {"setting-prohibited", "", "", "07=0600", "07=0400", "VLE1=1 with VLE2=1"},
    {"setting-prohibited", "", UP "0B=0400", "1frames", "0E=2014 1frames", "EQ=01"},
    {"setting-prohibited", "hd66773r bus=80-18", "05=0036", "22=0000", "05=0030 22=0000", "LG=110"},
    {"setting-prohibited", "hd667p00", "0C=0004", "0A=0101", "0C=0003 0A=0101",
     "R0Ch VC=100 is prohibited on the HD667P00"},
    {"setting-prohibited", "hd66774", "", "gate:2005", "gate:2004", "R12h VC=101"},
    {"setting-prohibited", "hd667p00", "", "gate:C000", "gate:C020",
     "NL=00000 is prohibited on the HD66771"},
    {"reserved-bits", "hd667p00", "", "gate:E005", "gate:E001", "HD66771's register"},
    {"reserved-bits", "", "", "07=0040", "00=FFFE", "write 0000h"},
    {"reserved-bits", "hd667p00", "", "05=8030", "03=3800", "HD66770"},
    {"reserved-bits", "hd66774", "", "gate:1000", "11=7FFF 3F=FFFF", "HD66774"},
    {"unknown-register", "", "", "0A=0000", "index:0A 0B=0000", "no register R0Ah"},
    {"unknown-register", "hd66774", "", "0A=0103", "0A=0003", "HD66774 has no register R03h"},
    {"window-invalid", "", "16=8400", "22=0000", "16=8300 22=0000", "HEA=132"},
    {"screens-invalid", "", UP "14=0506", "1frames", "14=0606 1frames", "SS1=6 to SE1=5"},
    {"screens-invalid", "", UP "14=1000 15=2010 1frames", "07=0137", "15=2011 07=0137", "SS2=16"},
    {"scan-out-of-range", "", UP "0F=0002", "1frames 0F=0000", "01=0013 1frames", "skips 16 gates"},
    {"uninitialized-ram", "", UP "index:22 fill:0*23231", "screenshot", "data:0 screenshot",
     "column 131, row 175"},
    {"uninitialized-ram", "lts180", UP "01=0113 16=7F00 17=9F00 index:22 fill:0*20480",
     "01=0013 screenshot", "screenshot", "640 pixels"},
    /* test_dcs_findings.c has more of these five. */
    {"color-order", "st7735-red", AWAKE "cmd:2CF800", "", "cmd:3608", "set BGR"},
    {"inversion-mismatch", "st7789", AWAKE "cmd:2CF800", "", "cmd:21", "this glass is IPS"},
    {"mirrored", "ili9341", AWAKE, "cmd:3608 cmd:2CF800", "cmd:3648 cmd:2CF800",
     "48h (MX changed)"},
    {"offset-mismatch", "st7789-135x240", UP_ST7789, "cmd:2CF800",
     "cmd:2A00340034 cmd:2B00280028 cmd:2CF800", "add 52 to columns and 40 to rows"},
    {"pixel-count", "st7735", "cmd:3A55 cmd:2CF8", "", "bytes:00", "after 8 of a pixel's 16 bits"},
    {"dither-mismatch", "", "05=8030", "22=0000", "05=0030 22=0000", "DIT=1"},
    {"eight-color-data", "", CLEARED UP EIGHT_COLOURS, "22=8000", "22=F81F", "8000h"},
    {"eight-color-data", "", CLEARED "22=0020 " UP, EIGHT_COLOURS, "21=0000 22=07E0 " EIGHT_COLOURS,
     "0020h at column 0"},
    {"dc-bias", "", UP, "02=0600", "02=0700", "set EOR=1"},
    {"dc-bias", "", UP, "02=0603", "02=0602", "NW=3"},
    {"dc-bias", "hd66330t", "line:0*640 vsync", "line:0*640", "pin:M=1 line:0*640", "pin M"},
    {"dc-bias", "hd66300t", "line:0*480 line:0*0 vsync", "line:0*480 line:0*0",
     "pin:FD=0 line:0*480 line:0*0", "pin FD"},
    {"bus-too-fast", "hd66773r bus-clock=4.9M", "", "index:00 read", "06=0000", "at least 300 ns"},
    {"bus-too-fast", "hd66773r bus=spi bus-clock=13M", "", "supply:VCC=2.3 06=0000", "06=0000",
     "at least 100 ns"},
    {"gate-word-unsent", "hd66774", UP_HD66774 "14=2E15", "1frames", "1ms 0A=0102 1frames",
     "R14h VCM=10101 was never transferred, and the HD66774 still has 20; after changing it, write "
     "R0Ah=0102h"},
    {"gate-word-unsent", "hd667p00", UP_HD667P00 "01=0215", "", "gate:C6A0",
     "GS=1 was never transferred, and the HD66771"},
    {"strap-mismatch", "hd66774", UP_HD66774 "pin:SCM1=0", "1frames", "pin:SCM1=1 1frames",
     "SCM1=0 with SCM2=1"},
    {"strap-mismatch", "hd66774 gates=split", UP_HD66774, "", "pin:SCM2=0",
     "need SCM1=1 and SCM2=0"},
    {"strap-mismatch", "hd66330t", "pin:SHL=1", "frame:0", "pin:SHL=0 frame:0", "SHL=1"},
    {"strap-mismatch", "hd66300t", "", "pin:MSF1=0 frame:0", "pin:LF=0 frame:0 frame:0",
     "needs MSF1=1"},
    {"strap-mismatch", "hd66330t flip=h", "", "line:0*640", "pin:SHL=1 line:0*640", "needs SHL=1"},
    {"strap-mismatch", "hd66300t flip=h", "", "line:0*480", "pin:SHL=1 line:0*480", "needs SHL=1"},
    {"strap-mismatch", "hd66330t", "pin:CL4=1 line:0*640", "line:0*0 pin:CL4=0",
     "5us pin:CL4=0 pin:CL4=1 line:0*0", "CL4 stayed high for all of row 0"},
    {"strap-mismatch", "hd66330t", "line:0*640 pin:CL4=1 line:0*640", "", "pin:CL4=0", "row 1"},
    {"dc-bias", "hd66300t size=480x480", TV_FIELD, "pin:FD=0 " TV_FIELD,
     RETRACE TV_FIELD RETRACE TV_FIELD, "hold the pin FD high in both fields"},
    {"dc-bias", "hd66300t size=480x480 pattern=mosaic-left", TV_FIELD "pin:FD=0",
     "29us pin:FD=1 " TV_FIELD, "32us pin:FD=1 " TV_FIELD, "low for a line of the retrace"},
    {"dc-bias", "hd66300t size=480x480", "pin:LF=0 " TV_FIELD, RETRACE TV_FIELD,
     "pin:FD=0 " TV_FIELD, "the other level in each field"},
    {"dc-bias", "hd66300t size=480x480 pattern=triangle-1", TV_FIELD, RETRACE TV_FIELD,
     "pin:FD=0 " TV_FIELD, "the other level in each field"},
    {"line-overrun", "hd66330t", "", "line:0*801", "line:0*640",
     "801 clocks of 39.7 ns take 31.8 us"},
    {"line-overrun", "hd66300t", "", "line:0*720", "line:0*480",
     "take 75.1 us, but its period is 63.6 us"},
    {"line-length", "hd66330t", "", "line:0*639", "line:0*0 line:0*640", "639 dot clocks"},
    {"line-length", "hd66300t", "", "line:0*481", "line:0*480", "its end was lost"},
};

static void assert_raises(size_t i)
{
    start("%s", cases[i].board);
    play("%s %s", cases[i].before, cases[i].mistake);
    assert_finding(cases[i].id, cases[i].says);
}

static void each_mistake_is_found_and_explained(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_raises(i);
}

static void each_near_miss_raises_nothing(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i].board);
        play("%s %s", cases[i].before, cases[i].near_miss);
        assert_no_findings();
    }
}

static void every_id_has_a_case(void **state)
{
    (void)state;
    for (size_t id = 0; finding_id(id); id++) {
        /* No traffic raises these; see remarks_are_told_apart_by_their_messages(). */
        bool has_case =
            !strcmp(finding_id(id), "wiring") || !strcmp(finding_id(id), "write-refused");
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            has_case |= strcmp(cases[i].id, finding_id(id)) == 0;
        if (!has_case)
            fail_msg("%s has no case", finding_id(id));
    }
}

static void the_board_s_own_clocks_have_limits(void **state)
{
    (void)state;
    static const char *const clocks[][2] = {
        {"fosc=99k", "bus-too-slow"},  {"fosc=100k", NULL},    {"fosc=600k", NULL},
        {"fosc=601k", "bus-too-fast"}, {"bus-clock=1k", NULL}, {"bus=spi bus-clock=50k", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        start("hd66773r %s", clocks[i][0]);
        play("06=0000");
        assert_int_equal(status_now()->finding_count, clocks[i][1] != NULL);
        assert_true(!clocks[i][1] || strstr(finding(clocks[i][1])->message, "from 100 to 600 kHz"));
    }
}

static void remarks_are_told_apart_by_their_messages(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    display_remark(display, REMARK_WIRING, "pin 9 floats");
    display_remark(display, REMARK_WIRING, "pin 10 floats");
    display_remark(display, REMARK_WIRING, "pin 9 floats");
    display_remark(display, REMARK_WRITE_REFUSED, "0x1FF is too wide");
    display_remark(display, REMARK_WRITE_REFUSED, "0x100 is too wide");
    display_remark(display, REMARK_WRITE_REFUSED, "there is no such pin");

    static const uint64_t counts[] = {2, 1, 2, 1};
    assert_int_equal(display_finding_count(display), COUNT_OF(counts));
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        assert_string_equal(display_finding(display, i)->id, i < 2 ? "wiring" : "write-refused");
        assert_int_equal(display_finding(display, i)->count, counts[i]);
    }
}

static void a_million_repeats_are_one_finding(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    display_set_file(display, "lcd.c");
    display_set_line(display, 12);
    play("1ms 05=8030 22=0000");
    display_set_line(display, 13);
    play("fill:0*999999");

    assert_int_equal(status_now()->finding_count, 1);
    const struct finding *found = finding("dither-mismatch");
    assert_int_equal(found->count, 1000000);
    assert_int_equal(found->time_ns, 1000800);
    assert_int_equal(found->origin.line, 12);
    assert_string_equal(found->origin.file, "lcd.c");
}

static void a_flood_of_warnings_leaves_room_for_an_error(void **state)
{
    (void)state;
    start("hd66773r");
    for (unsigned index = 0x40; index < 0x80; index++)
        play("%02X=0000", index);
    play("03=020C");
    assert_true(finding("rail-absolute-max")->is_error);

    const struct status *status = status_now();
    uint64_t unknown = 0;
    for (size_t i = 0; i < status->finding_count; i++)
        unknown += status->findings[i].is_error ? 0 : status->findings[i].count;
    assert_int_equal(unknown, 0x40);
}

static void half_set_registers_are_provisional_until_a_frame_is_scanned(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    play(UP);
    display_set_line(display, 5);
    play("0F=0002");
    display_set_line(display, 6);
    assert_true(finding("scan-out-of-range")->provisional);
    assert_int_equal(display_finding_count(display), 0);

    play("1frames");
    assert_false(finding("scan-out-of-range")->provisional);
    assert_int_equal(finding("scan-out-of-range")->origin.line, 5);
}

static void only_a_requested_view_of_the_glass_minds_unwritten_ram(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    play("screenshot " UP);
    look(VIEW_PANEL);
    display_note_screenshot(display, VIEW_RAM);
    assert_no_findings();
    display_note_screenshot(display, VIEW_ANALOG);
    assert_non_null(finding("uninitialized-ram"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_is_found_and_explained),
        cmocka_unit_test(each_near_miss_raises_nothing),
        cmocka_unit_test(every_id_has_a_case),
        cmocka_unit_test(the_board_s_own_clocks_have_limits),
        cmocka_unit_test(remarks_are_told_apart_by_their_messages),
        cmocka_unit_test(a_million_repeats_are_one_finding),
        cmocka_unit_test(a_flood_of_warnings_leaves_room_for_an_error),
        cmocka_unit_test(half_set_registers_are_provisional_until_a_frame_is_scanned),
        cmocka_unit_test(only_a_requested_view_of_the_glass_minds_unwritten_ram),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
