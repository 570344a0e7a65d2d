vtft(1)

# NAME

vtft - test firmware against a virtual TFT display

# SYNOPSIS

*vtft* _command_ [_option_...] [_argument_...]

# DESCRIPTION

*vtft* drives and inspects the displays that *vtftd* emulates. A display behaves
as its chips do, and reports the firmware's mistakes as _findings_: errors,
which lose data or endanger the chip, and warnings, which break the datasheet
in ways that some modules put up with.

Given neither an address nor a display, *run* and *exec* start a private daemon
that ends when they do. Every other command needs a running one. With no
address, they try the user's own socket and then the system service's.

A _time_ is a number and one of ns, us, ms, s, min and h. A bare number is
seconds.

# COMMANDS

*run* _script_...
	Plays scripts, in order, on one display, and judges their expectations and
	the findings. *-* is standard input. See *vtft-script*(5).

*exec* [*--time* _time_] [*--until* _golden_] [*--timeout* _time_] [*--before* _script_] *--* _command_ [_argument_...]
	Runs a command with a display in its environment, passes signals on to it,
	and judges its exit status, the findings and *--expect*. All that it wrote
	is judged, however it ends. Processes that it leaves behind get SIGTERM,
	and SIGKILL two seconds later. While a result goes to standard output, the
	command's own output goes to standard error.

	*--time* ends the command when the display's time gets there, and judges
	that moment. *--until* does so at the first refresh that shows the golden,
	and fails if the command or its time ends first. Being ended by these is no
	failure. *--timeout* counts real time, and is one: it is ten minutes, and 0
	is none. *--before* plays a script first.

*import* _capture_
	Prints a logic analyser's capture (.sr, .dsl, VCD or CSV) as a script, and
	works out its wiring unless flags name the channels. See *vtft import --help*.

*screenshot* [*-o*|*--output* _file_] [*--scale* _n_] [*--preview*]
	Saves what the display shows as a PNG, each pixel _n_ pixels a side; *-* is
	standard output. On a terminal, without *-o*, draws it there.

*status*
	Shows the registers by field, the rails against their ranges, why the screen
	is blank, and the findings. Fails if an error finding stands.

*expect* [*--timeout* _time_] _golden_
	Compares the screen with a PNG. With a time-out, waits for it to match.

*watch* [*--frames* _dir_] [*--record* _file_] [*--count* _n_] [*--timeout* _time_] [*--max-fps* _n_]
	Follows frames, rails and findings until it is interrupted or the display
	is destroyed. *--frames* saves each frame. *--count* counts events; with
	*--frames* and without *--json*, it counts frames.

*view*
	Serves a live page of the displays. See *vtft-view*(1).

*create* [*--idle* _time_] _name_
	Makes a display that outlives connections. With *--idle*, it is destroyed
	once no client has been attached for that long.

*destroy* _name_
	Removes a named display.

*list*
	Lists the named displays.

*save* _file_, *load* _file_
	Write a display's whole state to a file, and put one in its place.

*clear*
	Forgets a display's findings.

*boards* [_name_]
	Lists the boards with their options, pins, supplies and rails.

*stats* [*--prometheus*]
	Shows the daemon's counters.

# COMMON OPTIONS

*--connect* _address_
	*unix:*_path_, *tcp:*_host_:_port_ or *tls:*_host_:_port_.

*--token-file* _file_
	Holds the daemon's token.

*--ca* _file_
	The certificates to trust for *tls:*, instead of the system's.

*--display* _name_
	A named display. Without one, *run* and *exec* use a throw-away display.

*--board* '_name_ _key_=_value_ ...'
	The board of a new display. It overrides a script's, and is refused if it
	differs from a named display's.

*--view* _view_
	*panel* (the default), *analog* or *ram*. Scripts name their own views.

*--allow* _id_
	Waives the findings with this id. May be repeated, or list several with
	commas. An id that matches no finding is pointed out.

*--strict*
	Warnings fail too. *screenshot*, *expect* and *watch* judge findings only
	with this option.

*--json*
	Prints the result as one line of JSON; *watch* prints one for each event.

*-h*, *--help*, *--version*
	Show a command's options, or the release.

# RESULTS OF RUN AND EXEC

These are written whether or not the run passes. One may be *-*, for standard
output.

*--png* _file_
	The final screen.

*--film* _file_
	An animated PNG of each different picture that a refresh showed, for as
	long as it stood in the display's time. A long one is thinned, with a note.

*--status*
	Prints the final rails and findings.

*--junit* _file_
	JUnit XML: a case for each check, and for each finding that fails the run.

*--report* _file_
	One self-contained HTML page.

*--plot* _file_, *--csv* _file_
	The rails over time as an SVG chart, and its samples.

*--record* _file_
	The display's traffic, as a script that *run* replays, unless it was cut
	short.

# GOLDEN PICTURES

A comparison that fails names its causes, such as a mirror image or swapped
colours, and the settings that govern them. A screen that is saved or compared
while it is blank gets notes that say why.

*--expect* _golden_
	For *run* and *exec*: compares the final screen with a PNG.

*--color-tolerance* _n_
	How far a pixel's red, green or blue may be off, of 255.

*--max-diff-pixels* _n_
	How many pixels may differ by more than that.

*--region* _x_,_y_,_w_,_h_
	Compares only this part.

*--mask* _x_,_y_,_w_,_h_
	Does not compare this part. May be given 32 times.

*--update*
	Writes a golden that is missing or differs. Without it, both fail.

*--actual* _file_, *--diff* _file_, *--output-dir* _dir_
	Where a failure's pictures go. By default they are _name_.actual.png and
	_name_.diff.png, beside the golden.

# ENVIRONMENT

*VTFT_ADDRESS*, *VTFT_DISPLAY*, *VTFT_CA*
	The defaults of *--connect*, *--display* and *--ca*.

*VTFT_TOKEN*
	The token itself.

*VTFT_SPOOL*
	Set by *exec*: the folder in which its command buffers writes.

*VTFT_UPDATE_GOLDENS*
	1 acts as *--update*.

*NO_COLOR*
	Turns coloured text off.

*exec* passes all but the last to its command, as its options have set them.

# EXIT STATUS

*0*
	Passed.

*1*
	The firmware failed: by a check, an error finding, or *exec*'s command.

*2*
	Bad usage, unreadable input, or a result that could not be written.

*3*
	No daemon answered, or it turned the request down.

# EXAMPLES

```
vtft run init.vtft --status --png screen.png
vtft exec --expect menu.png --report report.html -- ./firmware-test
vtft create bench --board 'hd66773r bus=spi' --idle 2h
vtft watch --display bench --record traffic.vtft
```

# SEE ALSO

*vtft-script*(5), *vtft-view*(1), *vtft-linux*(1), *vtft-avr*(1), *vtftd*(8)
