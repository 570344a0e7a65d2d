vtft-avr(1)

# NAME

vtft-avr - run an AVR binary against a virtual TFT display

# SYNOPSIS

*vtft exec --board* _BOARD_ *-- vtft-avr --mcu* _NAME_ *--clock* _HZ_ *--cs* _PIN_
\[*--reset* _PIN_] *--time* _DURATION_ [_OPTION_...] _FIRMWARE_

# DESCRIPTION

*vtft-avr* runs _FIRMWARE_, an ELF or Intel HEX file, in simavr, with the part's
pins wired to a display of *vtftd*(8). The display's time is the CPU's cycle
count, so a delay that is too short raises *wait-too-short*. What the firmware
sends on a UART goes to standard output.

It stops when the time is up, when the firmware halts (it returns from _main_,
or sleeps with interrupts off), or when it crashes.

# OPTIONS

*--mcu* _NAME_
	The part, such as *atmega328p*. A wrong name lists those there are.

*--clock* _HZ_
	The rate that the CPU really runs at, whatever F\_CPU says: *16000000* or
	*16MHz*.

*--time* _DURATION_
	How much of the CPU's time to run for, such as *500ms* or *2s*.

*--strict*
	Exit with 1 after a warning.

*--connect* _ADDRESS_, *--token-file* _FILE_, *--ca* _FILE_, *--display* _NAME_, *--board* _BOARD_
	The display, as for *vtft*(1). Under *vtft exec* the environment names it.

# WIRING

A _PIN_ is named like *PB2*. The board's *bus* option must match the wiring.

*--cs* _PIN_
	Chip select. A parallel bus may do without, and is then always selected.

*--reset* _PIN_
	The display's reset line.

*--sck* _PIN_, *--mosi* _PIN_, *--miso* _PIN_
	For bit-banged SPI. The defaults are the SPI unit's pins, which the firmware
	may drive either way. Needs *bus=spi*.

*--data* _PINS_, *--rs* _PIN_, *--wr* _PIN_, *--rd* _PIN_
	For the 80-style parallel bus; *--rd* is optional. _PINS_ is a port, such as
	*PORTD*, or a list of ports and pins from the lowest line up. Eight lines
	need *bus=80-8*.

# EXIT STATUS

*0*
	The time is up, or the firmware halted.

*1*
	The firmware crashed, or there was a warning under *--strict*.

*2*
	Bad usage, a file that is no AVR image, or a board with another bus.

*3*
	No daemon answered, or it turned the request down.

# EXAMPLE

```
vtft exec --board lph88 --png screen.png -- \\
    vtft-avr --mcu atmega8 --clock 8MHz --cs PB2 --reset PB1 --time 2s s65.hex
```

# SEE ALSO

*vtft*(1), *vtftd*(8)
