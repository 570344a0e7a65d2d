vtftd(8)

# NAME

vtftd - serve virtual TFT displays

# SYNOPSIS

*vtftd* [_option_...]

# DESCRIPTION

*vtftd* emulates LCD controllers and drivers for firmware under test. Clients
such as *vtft*(1) and libvtft send it bus traffic over a socket, and get back
pictures, voltages, and findings about the firmware's mistakes.

It stays in the foreground and logs to standard error: one line for each
address that it listens on, then *ready*. Given no address and no socket from
systemd, it listens on the per-user socket, which clients find by themselves.

# OPTIONS

*--listen* _address_
	Listens on *unix:*_path_, *tcp:*_host_*:*_port_ or *tls:*_host_*:*_port_.
	May be repeated. An IPv6 host goes in brackets, and port 0 picks a free
	one. An address beyond loopback needs a token and TLS.

*--token-file* _file_
	TCP and TLS clients must present this token: one line of at most 256 bytes.
	A Unix socket relies on its permissions.

*--tls-cert* _file_
	The certificate and its chain, as PEM. From 30 days before it expires, the
	log has a warning each day.

*--tls-key* _file_
	Its private key, as PEM, unencrypted.

*--allow-plaintext*
	Lets *tcp:* listen beyond loopback. The token then crosses the network in
	the clear.

*--state-dir* _folder_
	Keeps named displays there, across restarts. Changes are written once a
	second and at a clean stop.

*--log-level* _level_
	*error*, *warning*, *info* (the default) or *debug*.

*--private-fd* _number_
	Serves this inherited, connected socket as a client, and stops when it
	closes. There is then no per-user socket, and the log level is *warning*.

*--reload* _pid_
	Sends that daemon a *SIGHUP* and waits for the outcome. Run it as the
	daemon's user, or the answer cannot come.

*--help*
	Shows the options.

*--version*
	Shows the release.

# LIMITS

Counts and sizes take *K*, *M* or *G*, for powers of 1024. A refusal names the
option that caused it.

*--max-message* _bytes_
	The longest request. The default is 16M.

*--max-unpack* _bytes_
	Memory for unpacking one request. The default is 32M.

*--max-queue* _bytes_
	Output that waits for one client. Its requests pause at a quarter of this,
	and it misses rail samples at half. Past the whole, a subscriber to findings
	or traffic is dropped. The default is 32M.

*--max-memory* _bytes_
	What displays, queues and encodes hold together. The default is half of the
	machine's memory, or of the cgroup's limit if that is less. New displays are
	refused at seven eighths of it. Stored displays always load.

*--max-connections* _count_
	Clients at once. The default is 16384. It is lowered to fit the hard limit
	on open files.

*--max-displays* _count_
	Displays, named and throw-away. The default is 16384.

*--max-encodes* _count_
	Pictures that wait for the encoder threads. The default is 256.

*--max-fill* _words_
	The longest fill. The default is 1G.

*--hello-timeout* _seconds_
	How long a new peer has to say hello. The default is 5.

*--stall-timeout* _seconds_
	How long a client may read nothing while output waits. The default is 60.

# SIGNALS

*SIGTERM*, *SIGINT*
	Close the connections, save the state, remove the sockets and exit.

*SIGHUP*
	Reloads the token and the certificate. Open connections stay. If either
	cannot be used, both stay as they were.

# ENVIRONMENT

*VTFT_TOKEN*
	The token, if there is no token file.

*UV_THREADPOOL_SIZE*
	The threads that encode pictures and write state. The default is 4.

# FILES

_$XDG_RUNTIME_DIR/vtft/vtftd.sock_
	The per-user socket. Without that variable it is _/tmp/vtft-UID/vtftd.sock_.

_/run/vtft/vtftd.sock_
	The system service's socket, for members of the group *vtft*.

_/etc/default/vtftd_
	The service's options, as *VTFTD_OPTIONS*.

_/var/lib/vtft_
	The service's state directory.

# EXIT STATUS

*0*
	A clean stop.

*1*
	It could not listen, use its state directory, or save a display at the stop;
	or the reload that *--reload* asked for failed.

*2*
	Bad options, or a token, certificate or key that cannot be used.

# SEE ALSO

*vtft*(1), *systemd.socket*(5)
