vtft-linux(1)

# NAME

vtft-linux - run a spidev and GPIO program against a virtual TFT display

# SYNOPSIS

*vtft exec --board* _BOARD_ *-- vtft-linux --dc* _LINE_ \[*--reset* _LINE_]
\[_OPTION_...] *--* _COMMAND_ [_ARGUMENT_...]

# DESCRIPTION

*vtft-linux* runs _COMMAND_, unchanged, with a display of *vtftd*(8) on its SPI
bus. A preloaded library serves _/dev/spidev\*_, _/dev/gpiochip0_ and
_/sys/class/gpio_, and Python finds a module *RPi.GPIO*. It needs no root and no
kernel module, and the host's own devices are out of the program's reach.

Sleeps move the display's time and the program's clocks, and return as soon as
no other thread or child process has work to do. Transfers take the display the
time that the program's SPI speed gives. Once the program has waited in other ways
for half a second, as in *pause*(2), the display's time follows real time until
the next sleep. Mistakes on the pins become *wiring* findings.

_COMMAND_ must be linked dynamically, for this machine. Do not put *sudo*(8)
before it.

# OPTIONS

*--real-time*
	Let the display's time follow real time, and let sleeps take it. This is for
	programs whose delays are busy loops or timers, as Node's are.

*--connect* _ADDRESS_, *--token-file* _FILE_, *--ca* _FILE_, *--display* _NAME_, *--board* _BOARD_
	The display, as for *vtft*(1). Under *vtft exec* the environment names it.

# WIRING

A _LINE_ is a number on the GPIO chip, which on a Raspberry Pi is the BCM
number: *24* or *GPIO24*.

*--dc* _LINE_
	The display's D/C pin. A board that has none, such as the HD66773R or one
	with *bus=spi-9*, does without.

*--reset* _LINE_
	The display's reset pin.

*--cs* _LINE_
	Chip select, if the program drives it itself. Otherwise spidev does.

*--spi* _DEVICE_
	Where the display is. The default is _/dev/spidev0.0_.

*--gpio* _DEVICE_
	The GPIO chip's name. The default is _/dev/gpiochip0_.

*--bufsiz* _BYTES_
	The most that spidev takes at once, as the kernel's *spidev.bufsiz* sets it:
	4096 by default, and at most 131072.

# EXIT STATUS

That of _COMMAND_, or 128 plus the number of the signal that ended it; or:

*2*
	Bad usage, a board that is not on SPI, or a program that cannot be run or
	cannot load the library.

*3*
	No daemon answered, or it turned a request down.

# EXAMPLE

```
vtft exec --board st7789-240x240 --png screen.png -- \\
    vtft-linux --dc 24 --reset 25 -- python3 clock.py
```

# SEE ALSO

*vtft*(1), *vtftd*(8)
