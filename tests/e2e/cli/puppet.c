/* Firmware that does what its arguments say, looks at no status and closes nothing. Each argument
 * is a word, and maybe two numbers or a text: "reg 7 0x37". */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vtft.h>

enum { PIXELS = 132 * 176 };

static vtft *d;
static char **next, **loop;
static const char *text;
static uint64_t n[2];

#define ACT(name, ...)                                                                             \
    static void act_##name(void)                                                                   \
    {                                                                                              \
        __VA_ARGS__;                                                                               \
    }

/* A word at a time, as drivers do, so that the end of it stays in the buffer. */
static void act_paint(void)
{
    vtft_reg(d, 0x21, 0);
    vtft_index(d, 0x22);
    for (int i = 0; i < PIXELS; i++)
        vtft_data(d, &(uint16_t){(uint16_t)n[0]}, 1);
}

/* Pixel i of the whole run has the value i, by ones and in bursts of every way of sending. */
static void act_count(void)
{
    static uint16_t words[PIXELS], value;
    static size_t turn;
    static const size_t sizes[] = {1, 1, 1, 5, 1, 300, 1, 1, 9000};
    size_t count = sizes[turn++ % (sizeof sizes / sizeof *sizes)];
    for (size_t i = 0; i < count; i++)
        words[i] = value++;
    vtft_data(d, words, count);
}

/* The child does the next `n` acts, which end it, while the parent waits. */
static void act_fork(void)
{
    fflush(stdout);
    if (fork() == 0)
        return;
    wait(NULL);
    next += n[0];
}

static void act_die_in(void)
{
    signal(SIGALRM, _exit);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = (suseconds_t)n[0]}, NULL);
}

static void act_shut(void)
{
    int fd;
    vtft_descriptor(d, &fd);
    close(fd);
}

static void act_hang(void)
{
    for (;;)
        pause();
}

static void act_sync(void)
{
    int status = vtft_sync(d);
    if (status == VTFT_ERROR_ENDED)
        exit(printf("ended\n") > 0);
}

ACT(open, vtft_open(*text ? text : NULL, &d))
ACT(own, vtft_new(&d), vtft_connect(d), vtft_attach(d, NULL, NULL))
ACT(close, vtft_close(d))
ACT(locate, vtft_locate(d, "fw.c", (uint32_t)n[0]))
ACT(reg, vtft_reg(d, (uint16_t)n[0], (uint16_t)n[1]))
ACT(index, vtft_index(d, (uint16_t)n[0]))
ACT(fill, vtft_fill(d, (uint16_t)n[0], n[1]))
ACT(strobe, vtft_strobe(d, n[0], (uint32_t)n[1]))
ACT(spi, vtft_spi_byte(d, (uint8_t)n[0], NULL))
ACT(null, vtft_data(d, NULL, 9))
ACT(pin, vtft_pin(d, text, true))
ACT(reset, vtft_reset(d))
ACT(wait, vtft_wait_ns(d, n[0] * 1000000))
ACT(wiring, vtft_wiring(d, text))
ACT(sleep, usleep((useconds_t)n[0] * 1000))
ACT(say, puts(text), fflush(stdout))
ACT(stubborn, signal(SIGTERM, SIG_IGN))
ACT(loop, loop = next)
ACT(exit, exit((int)n[0]))
ACT(quit, _exit(0))
ACT(abort, abort())
ACT(kill, raise(SIGKILL))
ACT(become, execlp(text, text, NULL))

#define ROW(name)                                                                                  \
    {                                                                                              \
#name, act_##name                                                                          \
    }

static const struct {
    const char *name;
    void (*act)(void);
} acts[] = {ROW(count), ROW(paint), ROW(wait),   ROW(fork),   ROW(die_in), ROW(shut),
            ROW(hang),  ROW(sync),  ROW(open),   ROW(own),    ROW(close),  ROW(locate),
            ROW(reg),   ROW(index), ROW(fill),   ROW(strobe), ROW(spi),    ROW(null),
            ROW(pin),   ROW(reset), ROW(wiring), ROW(sleep),  ROW(say),    ROW(stubborn),
            ROW(loop),  ROW(exit),  ROW(quit),   ROW(abort),  ROW(kill),   ROW(become)};

static void perform(const char *line)
{
    size_t length = strcspn(line, " ");
    text = line + length + (line[length] != '\0');
    char *rest;
    n[0] = strtoull(text, &rest, 0);
    n[1] = strtoull(rest, NULL, 0);
    for (size_t i = 0; i < sizeof acts / sizeof *acts; i++) {
        if (strncmp(acts[i].name, line, length) == 0 && !acts[i].name[length]) {
            acts[i].act();
            return;
        }
    }
    fprintf(stderr, "no such act: %s\n", line);
    _exit(99);
}

int main(int argc, char **argv)
{
    (void)argc;
    for (next = argv + 1; *next || (next = loop);)
        perform(*next++);
    return 0;
}
