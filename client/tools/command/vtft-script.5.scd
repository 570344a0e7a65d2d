vtft-script(5)

# NAME

vtft-script - traffic and expectations for a virtual TFT display

# DESCRIPTION

*vtft run* plays files of one command a line, which by custom end in _.vtft_.
*#* or *//* starts a comment, and C's block comments work too. Words are parted
by spaces, tabs, commas or brackets, a *;* may close the line, and letter
case matters only in paths. A script is checked whole, against its board too,
before any of it is played.

Numbers are written 34, 0x22, 22h or 0b100010, and a colour may be #RRGGBB.
A _duration_ is a number and one
of ns, us, µs, ms and s, with or without a space. Paths are relative to the
script, and go in quotes if they hold a space, a comma or *#*. The file of
*image*, *frame* or *load* may be given inline, as *base64:* and its contents.
The first two take PNG or BMP.

The text may be UTF-8, UTF-16 or Windows-1252, with any line ends.

# THE DISPLAY

*board* _name_ [_key_=_value_...]
	Optional, and first in its file. *--board* overrides it.

*include* _file_
	Plays another script here.

*power* *on*|*off*
	Switches the supplies. Nothing survives their going off.

*reset* [_duration_]
	Holds RESET low for that long, or for 1 ms. *pin RESET 0* holds the line instead.

*pin* _name_ *0*|*1*, *supply* _name_ _volts_
	A strap or an input, and an external supply. *vtft boards* lists them.

*wait* _duration_, *wait* _n_ *frames*
	Moves the display's time. It takes no real time.

*at* _duration_
	Waits until that long after the run began; after a *load*, until the loaded
	display's time is that.

*halt* _duration_
	Cuts the traffic above it at that time, counted as for *at*, as
	*vtft exec --time* does. What follows it goes on from there.

*load* _file_
	Puts a state from *vtft save* in the display's place.

*clear-findings*
	Forgets the findings so far.

*raise* _id_ "_message_"
	Raises *wiring* or *write-refused*. This is how recordings keep them.

# COMMANDS

For the ILI9341, ST7789V and ST7735S, on any bus.

*cmd* _hh_ [_hh_...], *bytes* _hh_...
	A command with its parameters or pixels in hex bytes, and more of them.

*query* _hh_ _count_
	A command, and that many bytes of its answer, without the dummy clocks.

# WORDS

These work on any bus: vtft splits and frames each word correctly. A chip with
commands takes a word as two bytes, the high one first.

*index* _index_, *data* _word_..., *reg* _index_ _word_, *fill* _word_ _count_
	An index, data words, one of each, and one word many times.

*image* _file_
	A PNG's pixels in reading order, as RGB565 data.

*read* [_count_], *status*
	Read data words, or the status word. The first from RAM is invalid.

*gate* _word_...
	Words straight onto the gate serial interface.

# WIRES

*bus* _rs_ _value_..., *bus-read* _rs_ [_count_]
	Write and read strobes, each as wide as the parallel bus.

*spi* _hh_...
	One whole transaction in hex bytes, start byte first.

*select* *0*|*1*, *shift* _hh_...
	Chip select, where 1 asserts it; and SPI bytes that leave it alone.
	*pin DC 0* makes them commands.

*bits* _bits_...
	One SPI clock for each 0 or 1, on a chip with commands.

*spi-clock* _rate_|*board*
	SPI clocks a second from here on.

# VIDEO

For boards without RAM.

*frame* _file_
	One PNG, sent as a correct timing controller would.

*vsync*
	The next line is the top one.

*line* [_sample_...]
	Red, green and blue for each clock; none is a blanking line. A word such as
	*x640* repeats the samples since the last such word.

*timing* [*clock=*_duration_] [*period=*_duration_] [*pulse=*_duration_]
	For the lines that follow. What is left out is the board's nominal figure.

# LOOKING

A _view_ is *panel* (the default), *analog* or *ram*. An expectation that fails
fails the run, but the script plays on.

*screenshot* _file_ [_view_], *look* [_view_]
	Request a screenshot. *look* keeps no file.

*expect screen* _file_ [_key_=_value_...]
	The keys are *view*, *color-tolerance*, *max-diff-pixels*, *region* and
	*mask*, as in *vtft*(1).

*expect pixel* _x_ _y_ _0xRRGGBB_ [*view=*_view_] [*color-tolerance=*_n_]
	One pixel, counted from the top left.

*expect visible*, *expect blank*
	Whether there is a picture.

*expect read* _word_
	Performs one read.

*expect query* _hh_ _hh_...
	The command answers with these bytes.

*expect rail* _name_ _volts_ [_tolerance_]
	Where the rail is now. The tolerance is in volts or a percentage, and is
	0.05 V by default.

*expect finding* _id_
	The traffic so far has raised that finding. It is then waived.

# LIMITS

A run takes 256 MiB of script, 10 million commands, 512 MiB of words and
pictures, and 100,000 includes that are at most 32 deep. A line has at most
64 MiB.

# EXAMPLE

```
board hd66773r bus=spi
include power-up.vtft

reg 0x21 0x0000     # the RAM address
index 0x22
image logo.png
expect screen logo.png
```

# SEE ALSO

*vtft*(1)
