/* A handle under remote control. Each line of standard input is one call, and is answered by one
 * line: the status, then the results or the error's sentence. */
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <time.h>

#include "vtft.h"

static vtft *d;
static char results[4096];
/* Byte i is i % 251, so that a slip of any round size shows. */
static _Alignas(uint16_t) uint8_t counting[4 << 20];

#define RESULTS(...) snprintf(results, sizeof results, __VA_ARGS__)

/* The system service's socket is never touched: $SYSTEM_SOCKET stands in for it. */
int real_connect(int fd, const void *peer, socklen_t size) __asm__("__real_connect");
int diverted_connect(int fd, const struct sockaddr *peer, socklen_t size) __asm__("__wrap_connect");

int diverted_connect(int fd, const struct sockaddr *peer, socklen_t size)
{
    if (peer->sa_family != AF_UNIX ||
        strcmp(((const struct sockaddr_un *)peer)->sun_path, "/run/vtft/vtftd.sock") != 0)
        return real_connect(fd, peer, size);
    const char *path = getenv("SYSTEM_SOCKET");
    if (!path)
        abort();
    struct sockaddr_un stand_in = {.sun_family = AF_UNIX};
    snprintf(stand_in.sun_path, sizeof stand_in.sun_path, "%s", path);
    return real_connect(fd, &stand_in, sizeof stand_in);
}

/* ---- The current line's arguments ---- */

static char *rest;

static const char *word(void)
{
    return strsep(&rest, " ");
}

static uint64_t number(void)
{
    const char *text = word();
    return text ? strtoull(text, NULL, 0) : 0;
}

/* ---- Calls. `n` holds the leading numbers; words follow them. ---- */

#define CALL(name, expression)                                                                     \
    static int name(const uint64_t *n)                                                             \
    {                                                                                              \
        (void)n;                                                                                   \
        return expression;                                                                         \
    }

CALL(call_connect, vtft_connect(d))
CALL(call_timeout, vtft_set_timeout(d, (int)n[0]))
CALL(call_attach, vtft_attach(d, NULL, rest))
CALL(call_join, vtft_attach(d, rest, NULL))
CALL(call_flush, vtft_flush(d))
CALL(call_sync, vtft_sync(d))
CALL(call_locate, vtft_locate(d, rest, (uint32_t)n[0]))
CALL(call_pin, vtft_pin(d, rest, n[0]))
CALL(call_wait, vtft_wait_ns(d, n[0]))
CALL(call_reg, vtft_reg(d, (uint16_t)n[0], (uint16_t)n[1]))
CALL(call_data, vtft_data(d, (const void *)counting, (size_t)n[0]))
CALL(call_gate, vtft_gate(d, (uint16_t)n[0]))
CALL(call_strobe, vtft_strobe(d, n[0], (uint32_t)n[1]))
CALL(call_select, vtft_select(d, n[0]))
CALL(call_spi, vtft_spi(d, counting, NULL, (size_t)n[0]))
CALL(call_frame, vtft_frame(d, counting, (uint32_t)n[0], (uint32_t)n[1]))
CALL(call_timing, vtft_scan_timing(d, (double)n[0], (uint32_t)n[1], (uint32_t)n[2]))
CALL(call_line, vtft_scan_line(d, counting, (size_t)n[0]))
CALL(call_subscribe, vtft_subscribe(d, (unsigned)n[0], VTFT_VIEW_PANEL, 0))

static int call_close(const uint64_t *n)
{
    (void)n;
    int status = vtft_close(d);
    d = NULL;
    return status;
}

static int call_open(const uint64_t *n)
{
    call_close(n);
    return vtft_open(rest, &d);
}

static int call_regs(const uint64_t *n)
{
    int status = VTFT_OK;
    for (uint64_t i = 0; i < n[0] && status == VTFT_OK; i++)
        status = vtft_reg(d, 0x21, (uint16_t)i);
    return status;
}

/* A first byte, then `n[1]` more. The result is the last byte received. */
static int call_spi_bytes(const uint64_t *n)
{
    uint8_t rx = 0xEE;
    int status = vtft_spi_byte(d, (uint8_t)n[0], &rx);
    for (uint64_t i = 0; i < n[1] && status == VTFT_OK; i++)
        status = vtft_spi_byte(d, counting[i], &rx);
    RESULTS("%u", rx);
    return status;
}

static int call_spi_read(const uint64_t *n)
{
    (void)n;
    uint8_t bytes[] = {0x73, 0, 0, 0};
    return vtft_spi(d, bytes, bytes, sizeof bytes);
}

static int call_read(const uint64_t *n)
{
    (void)n;
    uint16_t value = 0;
    int status = vtft_read(d, &value, 1);
    RESULTS("%u", value);
    return status;
}

static int call_status(const uint64_t *n)
{
    (void)n;
    const vtft_status *status;
    int result = vtft_get_status(d, &status);
    if (result == VTFT_OK)
        RESULTS("%" PRIu64 " %zu", status->telemetry->time_ns, status->telemetry->gamma_count);
    return result;
}

static int call_where(const uint64_t *n)
{
    (void)n;
    const vtft_attachment *at;
    int status = vtft_get_attachment(d, &at);
    if (status == VTFT_OK)
        RESULTS("%s %s %s", at->address, at->display, at->board->name);
    return status;
}

static int call_event(const uint64_t *n)
{
    const vtft_event *event;
    int status = vtft_next_event(d, (int)n[0], &event);
    if (event)
        RESULTS("%u %" PRIu64 " %" PRIu64 " %zu", event->type, event->time_ns, event->missed,
                event->size);
    return status;
}

static void ignore(int signal)
{
    (void)signal;
}

/* A signal every millisecond, like the tick of firmware that was ported to the host. */
static int call_tick(const uint64_t *n)
{
    (void)n;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore, .sa_flags = SA_RESTART}, NULL);
    return setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
}

static const struct call {
    const char *name;
    int (*make)(const uint64_t *n);
    size_t numbers;
} calls[] = {
    {"open", call_open, 0},
    {"close", call_close, 0},
    {"connect", call_connect, 0},
    {"timeout", call_timeout, 1},
    {"attach", call_attach, 0},
    {"join", call_join, 0},
    {"where", call_where, 0},
    {"flush", call_flush, 0},
    {"sync", call_sync, 0},
    {"locate", call_locate, 1},
    {"pin", call_pin, 1},
    {"wait", call_wait, 1},
    {"reg", call_reg, 2},
    {"regs", call_regs, 1},
    {"data", call_data, 1},
    {"gate", call_gate, 1},
    {"strobe", call_strobe, 2},
    {"select", call_select, 1},
    {"spi", call_spi, 1},
    {"spi-bytes", call_spi_bytes, 2},
    {"spi-read", call_spi_read, 0},
    {"read", call_read, 0},
    {"frame", call_frame, 2},
    {"timing", call_timing, 3},
    {"line", call_line, 1},
    {"status", call_status, 0},
    {"subscribe", call_subscribe, 1},
    {"event", call_event, 1},
    {"tick", call_tick, 0},
};

static int make_call(const char *name)
{
    for (const struct call *call = calls; call < calls + sizeof calls / sizeof *calls; call++) {
        if (strcmp(call->name, name) != 0)
            continue;
        uint64_t numbers[3] = {0};
        for (size_t i = 0; i < call->numbers; i++)
            numbers[i] = number();
        return call->make(numbers);
    }
    abort();
}

int main(void)
{
    for (size_t i = 0; i < sizeof counting; i++)
        counting[i] = (uint8_t)(i % 251);
    vtft_new(&d);
    /* A call that hangs ends the program, and so fails its test. */
    timer_t watchdog;
    timer_create(CLOCK_MONOTONIC,
                 &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGTERM},
                 &watchdog);
    timer_settime(watchdog, 0, &(struct itimerspec){.it_value.tv_sec = 120}, NULL);

    for (char line[256]; fgets(line, sizeof line, stdin);) {
        line[strcspn(line, "\n")] = '\0';
        rest = line;
        results[0] = '\0';
        int status = make_call(word());
        printf("%d %s\n", status, status == VTFT_OK || !d ? results : vtft_error(d));
        fflush(stdout);
    }
    vtft_close(d);
    return 0;
}
