vtft-avr(1)

# NAME

vtft-avr - run an Arduino sketch or another AVR binary against a virtual TFT display

# SYNOPSIS

*vtft exec --board* _BOARD_ *-- vtft-avr* {*--arduino* _NAME_ | *--mcu* _NAME_
*--clock* _HZ_} [*--cs* _PIN_] [*--dc* _PIN_] [*--reset* _PIN_] *--time* _DURATION_
\[_OPTION_...] _FIRMWARE_

# DESCRIPTION

*vtft-avr* runs _FIRMWARE_, an ELF or Intel HEX file, in simavr, with the part's
pins wired to a display of *vtftd*(8). The display's time is the CPU's cycle
count, so a delay that is too short raises *wait-too-short*. What the firmware
sends on a serial port goes to standard output.

A mistake on the pins, a flag that does not seem to be how the firmware is
wired, and a drawing that *--time* cuts short each raise the finding *wiring*.

It stops when the time is up, when the firmware halts (it returns from _main_,
or sleeps with interrupts off), or when it crashes.

# OPTIONS

*--arduino* _NAME_
	*uno*, *nano*, *mega* or *leonardo*. Gives the part and the clock, and lets
	pins be named as in a sketch.

*--mcu* _NAME_
	The part, such as *atmega328p* or *atmega32a*. A wrong name lists those there are.

*--clock* _HZ_
	The rate that the CPU really runs at, whatever F\_CPU says: *16000000* or
	*16MHz*.

*--time* _DURATION_
	How much of the CPU's time to run for, such as *500ms* or *2s*. It may be
	left out under *vtft exec --time*.

*--eeprom* _FILE_
	The EEPROM's contents: a *.eep* file.

*--strict*
	Exit with 1 after a warning.

*--connect* _ADDRESS_, *--token-file* _FILE_, *--ca* _FILE_, *--display* _NAME_, *--board* _BOARD_
	The display, as for *vtft*(1). Under *vtft exec* the environment names it.

# WIRING

A _PIN_ is named like *PB2*; with *--arduino*, also like *10* or *A2*. The
board's *bus* option must match the wiring.

*--cs* _PIN_
	Chip select. Leave it out if it is tied low, which works on every bus but
	the Hitachi chips' SPI.

*--dc* _PIN_
	Data or command, on the ILI9341 and its kin. On a parallel bus it is *--rs*.

*--reset* _PIN_
	The display's reset line.

*--sck* _PIN_, *--mosi* _PIN_, *--miso* _PIN_
	For bit-banged SPI, or a USART's XCK, TXD and RXD. The defaults are the SPI
	unit's pins. Firmware may also drive a unit's pins by hand. Needs *bus=spi*
	or *bus=spi-9*.

*--data* _PINS_, *--rs* _PIN_, *--wr* _PIN_, *--rd* _PIN_
	For the 80-style parallel bus; *--rd* is optional. _PINS_ is a port, such as
	*PORTD*, or a list of ports and pins from the lowest line up. Eight lines
	need *bus=80-8*.

# INPUTS

*--set* _WHAT_=_VALUE_[@_TIME_]
	An event; it may be repeated. Without a time it holds from the start, and
	*@+50ms* counts from the event before.

	A pin takes *0*, *1*, *z* to let it go, or a voltage such as *2.5V*. An
	undriven pin reads high if its pull-up is on. *ADC0* to *ADC15* name the
	ADC's inputs. *VCC* and *AREF* take a voltage. *Serial* and *Serial1* to
	*Serial3* take text, with \\n, \\r, \\t, \\\\ and \\xHH.

*--events* _FILE_
	Such events, one on each line. A *#* starts a comment.

# EXIT STATUS

*0*
	The time is up, or the firmware halted.

*1*
	The firmware crashed, or there was a warning under *--strict*.

*2*
	Bad usage, a file that is no AVR image, or a board with another bus.

*3*
	No daemon answered, or it turned the request down.

# EXAMPLES

```
vtft exec --board ili9341 --png screen.png -- \\
    vtft-avr --arduino uno --cs 10 --dc 9 --time 3s \\
    --set 2=0@1s --set 2=z@+100ms menu.ino.hex

vtft exec --board lph88 --png screen.png -- \\
    vtft-avr --mcu atmega8 --clock 8MHz --cs PB2 --reset PB1 --time 2s s65.hex
```

# SEE ALSO

*vtft*(1), *vtftd*(8)
