/* What other clients feel of traffic in which every word brings a sample for 100 subscribers. */
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/socket.h>
#include <unistd.h>

#include "rows.h"

enum { SUBSCRIBERS = 100, READERS = SUBSCRIBERS - 1, BURST_WORDS = 4096 };
enum { SETTLING_NS = 200000000 };

struct load {
    const struct stirring *stirring;
    vtft *writer, *subscribers[SUBSCRIBERS];
    atomic_bool stop_writing, stop_reading;
    double sample_bytes;
};

/* Sets VRH low and high in turn, with the step-up circuits running. */
static void stir_hd66773r(vtft *d)
{
    static uint16_t words[BURST_WORDS];
    for (size_t i = 0; i < COUNT(words); i++)
        words[i] = i % 2 ? 0x0514 : 0x0513;
    vtft_reg(d, 0x03, 0x000C);
    vtft_index(d, 0x0D);
    vtft_data(d, words, COUNT(words));
    vtft_reg(d, 0x03, 0x0000);
    vtft_wait_ns(d, SETTLING_NS);
}

/* Wakes it, sets GVDD low and high in turn, draws while the rails move, and puts it to sleep. */
static void stir_ili9341(vtft *d)
{
    enum { SLPIN = 0x10, SLPOUT = 0x11, RAMWR = 0x2C, PWCTR1 = 0xC0 };
    vtft_command(d, SLPOUT, NULL, 0);
    vtft_wait_ns(d, SETTLING_NS);
    for (size_t i = 0; i < BURST_WORDS; i++)
        vtft_command(d, PWCTR1, &(uint8_t){i % 2 ? 0x21 : 0x23}, 1);
    vtft_command(d, RAMWR, NULL, 0);
    vtft_fill(d, 0xF800, 240 * 320);
    vtft_command(d, SLPIN, NULL, 0);
    vtft_wait_ns(d, SETTLING_NS);
}

static const struct stirring {
    const char *board;
    void (*stir)(vtft *d);
} stirrings[] = {{"hd66773r", stir_hd66773r}, {"ili9341", stir_ili9341}};

static void *write_words(void *context)
{
    struct load *load = context;
    while (!load->stop_writing) {
        load->stirring->stir(load->writer);
        check(load->writer, vtft_sync(load->writer));
    }
    return NULL;
}

/* Reads the sockets bare: unpacking for so many would be the bottleneck, and the daemon's load
 * less. */
static void *read_samples(void *context)
{
    struct load *load = context;
    struct pollfd sockets[READERS];
    for (size_t i = 0; i < READERS; i++) {
        sockets[i].events = POLLIN;
        check(load->subscribers[i], vtft_descriptor(load->subscribers[i], &sockets[i].fd));
    }
    while (!load->stop_reading && poll(sockets, READERS, 20) >= 0) {
        static char bytes[1 << 18];
        for (size_t i = 0; i < READERS; i++)
            if (sockets[i].revents)
                load->sample_bytes += (double)read(sockets[i].fd, bytes, sizeof bytes);
    }
    return NULL;
}

static void measure_beside(const struct daemon *daemon, const struct stirring *stirring)
{
    struct load load = {.stirring = stirring, .writer = daemon_open(daemon, stirring->board)};
    vtft_wait_ns(load.writer, SETTLING_NS);
    for (size_t i = 0; i < SUBSCRIBERS; i++) {
        vtft *d = load.subscribers[i] = daemon_join(daemon, load.writer);
        check(d, vtft_subscribe(d, VTFT_EVENT_RAILS, VTFT_VIEW_PANEL, 0));
    }
    vtft *bystander = daemon_open(daemon, NULL);
    pthread_t writer, reader;
    if (pthread_create(&writer, NULL, write_words, &load) != 0 ||
        pthread_create(&reader, NULL, read_samples, &load) != 0)
        die("cannot start a thread");

    double began = now_seconds(), wait_ms = small_request_ms(bystander);
    load.stop_writing = true;
    pthread_join(writer, NULL);
    load.stop_reading = true;
    pthread_join(reader, NULL);
    record(load.sample_bytes / 1e6 / (now_seconds() - began), NO_GOAL,
           "%s: MB of samples delivered a second", stirring->board);
    record(wait_ms, AT_MOST(2), "%s: ms for a small request, 99th percentile", stirring->board);

    for (size_t i = 0; i < SUBSCRIBERS; i++) {
        int fd;
        vtft_descriptor(load.subscribers[i], &fd);
        shutdown(fd, SHUT_RDWR); /* the library cannot go on in the middle of a message */
        vtft_close(load.subscribers[i]);
    }
    daemon_close(load.writer);
    daemon_close(bystander);
}

void row_rails(const struct daemon *daemon)
{
    for (size_t i = 0; i < COUNT(stirrings); i++)
        measure_beside(daemon, &stirrings[i]);
}
