#include "options.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "log.h"
#include "machine.h"

enum { LEVEL_NOT_GIVEN = -1 };

/* Stores a flag's value in its member of struct options. Returns NULL, or what is wrong. */
typedef const char *value_reader(const char *text, void *member);

static const char *read_switch(const char *text, void *member)
{
    (void)text;
    *(bool *)member = true;
    return NULL;
}

static const char *read_path(const char *text, void *member)
{
    *(const char **)member = text;
    return *text ? NULL : "the path is empty";
}

static const char *read_address(const char *text, void *member)
{
    struct options *options = member;
    struct address *more = realloc(options->addresses, (options->address_count + 1) * sizeof *more);
    if (!more)
        return "out of memory";
    options->addresses = more;
    return vtft_address_parse(text, &more[options->address_count++]);
}

/* Returns what follows the digits, or NULL if they are missing or too many. */
static const char *read_digits(const char *text, uint64_t *number)
{
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && errno == 0 ? end : NULL;
}

static const char *read_count(const char *text, void *member)
{
    static const char *const units[] = {"", "K", "M", "G"};
    uint64_t number;
    const char *unit = read_digits(text, &number);
    for (unsigned i = 0; unit && number > 0 && i < sizeof units / sizeof *units; i++) {
        if (strcasecmp(unit, units[i]) != 0)
            continue;
        *(uint64_t *)member = number << 10 * i;
        return number <= (uint64_t)INT64_MAX >> 10 * i ? NULL : "the number is too large";
    }
    return "expected a whole number above 0, with K, M or G for powers of 1024";
}

static const char *read_size(const char *text, void *member)
{
    uint64_t size = 0;
    const char *problem = read_count(text, &size);
    *(size_t *)member = (size_t)size;
    if (!problem && (size < 1 << 10 || size > 1 << 30))
        return "the size must be from 1K to 1G";
    return problem;
}

static const char *read_seconds(const char *text, void *member)
{
    uint64_t *seconds = member;
    const char *unit = read_digits(text, seconds);
    bool valid = unit && (!*unit || strcmp(unit, "s") == 0) && *seconds > 0 && *seconds <= INT_MAX;
    return valid ? NULL : "expected a whole number of seconds above 0";
}

static const char *read_descriptor(const char *text, void *member)
{
    uint64_t number;
    const char *rest = read_digits(text, &number);
    if (!rest || *rest || number > INT_MAX)
        return "expected a descriptor's number";
    *(int *)member = (int)number;
    return NULL;
}

static const char *read_process(const char *text, void *member)
{
    return read_descriptor(text, member) || *(int *)member == 0 ? "expected a process id" : NULL;
}

static const char *read_level(const char *text, void *member)
{
    static const char *const names[] = {
        [LOG_ERR] = "error", [LOG_WARNING] = "warning", [LOG_INFO] = "info", [LOG_DEBUG] = "debug"};
    for (int level = LOG_ERR; level <= LOG_DEBUG; level++) {
        if (names[level] && strcasecmp(text, names[level]) == 0) {
            *(int *)member = level;
            return NULL;
        }
    }
    return "expected error, warning, info or debug";
}

#define MEMBER(name) offsetof(struct options, name)

static const struct flag {
    const char *name, *argument, *standard;
    value_reader *read;
    size_t member;
    const char *help;
} flags[] = {
    {"listen", "ADDRESS", NULL, read_address, 0,
     "unix:PATH, tcp:HOST:PORT or tls:HOST:PORT; may be repeated"},
    {"token-file", "FILE", NULL, read_path, MEMBER(token_file),
     "the token for TCP and TLS clients (or $VTFT_TOKEN)"},
    {"tls-cert", "FILE", NULL, read_path, MEMBER(tls_certificate), "the certificate chain, as PEM"},
    {"tls-key", "FILE", NULL, read_path, MEMBER(tls_key), "its private key, as PEM"},
    {"allow-plaintext", NULL, NULL, read_switch, MEMBER(allow_plaintext),
     "let tcp: listen beyond loopback"},
    {"state-dir", "DIR", NULL, read_path, MEMBER(state_folder),
     "keep named displays here, across restarts"},
    {"log-level", "LEVEL", NULL, read_level, MEMBER(log_level),
     "error, warning, info (the default) or debug"},
    {"private-fd", "N", NULL, read_descriptor, MEMBER(private_fd),
     "serve the connected socket N, and stop when it closes"},
    {"max-message", "BYTES", "16M", read_size, MEMBER(limits.message_bytes), "the longest request"},
    {"max-unpack", "BYTES", "32M", read_size, MEMBER(limits.unpack_bytes),
     "memory for unpacking one request"},
    {"max-queue", "BYTES", "32M", read_size, MEMBER(limits.queue_bytes),
     "output waiting for one client"},
    {"max-memory", "BYTES", NULL, read_count, MEMBER(limits.memory_bytes),
     "displays, queues and encodes together (half the RAM or cgroup)"},
    {"max-connections", "N", "16384", read_count, MEMBER(limits.connections), "clients at once"},
    {"max-displays", "N", "16384", read_count, MEMBER(limits.displays),
     "displays, named and throw-away"},
    {"max-encodes", "N", "256", read_count, MEMBER(limits.encodes),
     "pictures waiting to become PNGs"},
    {"max-fill", "WORDS", "1G", read_count, MEMBER(limits.fill_words), "the longest fill"},
    {"hello-timeout", "SECONDS", "5", read_seconds, MEMBER(limits.hello_seconds),
     "how long a new peer has to say hello"},
    {"stall-timeout", "SECONDS", "60", read_seconds, MEMBER(limits.stall_seconds),
     "how long a client may leave its output unread"},
    {"reload", "PID", NULL, read_process, MEMBER(reload_pid),
     "have that daemon reload, and fail if it cannot"},
    {"help", NULL, NULL, read_switch, MEMBER(wants_help), "show this"},
    {"version", NULL, NULL, read_switch, MEMBER(wants_version), "show the release"},
};

enum { FLAG_COUNT = sizeof flags / sizeof *flags };

void options_print_help(void)
{
    puts(
        "usage: vtftd [OPTION...]\n\n"
        "Serves virtual TFT displays. With no --listen, it listens on a socket of the user's own,\n"
        "which vtft and libvtft find by themselves.\n");
    for (const struct flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
        int width = printf("  --%s %s", flag->name, flag->argument ? flag->argument : "");
        printf("%*s%s", 28 - width, "", flag->help);
        if (flag->standard)
            printf(" (%s)", flag->standard);
        putchar('\n');
    }
    puts("\nSIGHUP reloads the token and the certificate. SIGTERM and SIGINT stop it cleanly.");
}

static bool apply_flag(struct options *options, const struct flag *flag, const char *value)
{
    const char *problem = flag->read(value, (char *)options + flag->member);
    if (problem)
        log_at(LOG_ERR, "--%s '%s': %s", flag->name, value, problem);
    return !problem;
}

static bool read_flags(struct options *options, int argc, char **argv)
{
    struct option known[FLAG_COUNT + 1] = {0};
    for (int i = 0; i < FLAG_COUNT; i++)
        known[i] = (struct option){flags[i].name, flags[i].argument != NULL, NULL, UCHAR_MAX + i};

    optind = 0;
    for (int found; (found = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        if (found == 'h') {
            options->wants_help = true;
        } else if (found == ':') {
            log_at(LOG_ERR, "%s needs a value", argv[optind - 1]);
            return false;
        } else if (found == '?') {
            const char letter[] = {'-', (char)optopt, '\0'};
            log_at(LOG_ERR, "unknown option '%s'; see vtftd --help",
                   optopt && optopt < UCHAR_MAX ? letter : argv[optind - 1]);
            return false;
        } else if (!apply_flag(options, &flags[found - UCHAR_MAX], optarg)) {
            return false;
        }
    }
    if (optind < argc)
        log_at(LOG_ERR, "unexpected argument '%s'; see vtftd --help", argv[optind]);
    return optind >= argc;
}

bool options_parse(struct options *options, int argc, char **argv)
{
    *options = (struct options){.private_fd = -1, .log_level = LEVEL_NOT_GIVEN};
    for (const struct flag *flag = flags; flag < flags + FLAG_COUNT; flag++)
        if (flag->standard)
            apply_flag(options, flag, flag->standard);

    if (!read_flags(options, argc, argv))
        return false;
    if (!options->tls_certificate != !options->tls_key) {
        log_at(LOG_ERR, "--tls-cert and --tls-key go together");
        return false;
    }
    if (!options->limits.memory_bytes)
        options->limits.memory_bytes = machine_memory_bytes() / 2;
    if (options->log_level == LEVEL_NOT_GIVEN)
        options->log_level = options->private_fd >= 0 ? LOG_WARNING : LOG_INFO;
    return true;
}

void options_finish(struct options *options)
{
    free(options->addresses);
}
