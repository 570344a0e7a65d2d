vtft-view(1)

# NAME

vtft-view - serve a live page of a daemon's displays

# SYNOPSIS

*vtft view* [*--port* _PORT_] [*--view* _VIEW_] [*--display* _NAME_] [*--connect* _ADDRESS_]

# DESCRIPTION

Serves a page on 127.0.0.1, prints its address on standard output, and runs
until SIGINT or SIGTERM. The page shows a display's screen, rails, findings and
registers as they change, and offers the screen as a PNG. It changes no display.

The program is a client like any other, so the daemon may be remote. If the
daemon or the display goes away, the page says so, and resumes when it returns.

Every user of this machine can open the page. A request whose Host header is not
localhost, 127.0.0.1 or [::1] is refused.

*vtft view* runs this program.

# OPTIONS

*--port* _PORT_
	The port; 0 takes a free one. The default is 6773, or a free one if that is
	taken.

*--view* _VIEW_
	The view to start with: *panel* (the default), *analog* or *ram*.

*--display* _NAME_
	The display to start with. The default is the first that the daemon lists.

*--connect* _ADDRESS_, *--token-file* _FILE_, *--ca* _FILE_, *--board* _BOARD_
	As in *vtft*(1), with the same environment variables.

# EXIT STATUS

0 after SIGINT or SIGTERM; 2 for bad usage or a port that cannot be had; 3 if
the daemon or the named display is not there at the start.

# SEE ALSO

*vtft*(1)
