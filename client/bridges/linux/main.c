/* vtft-linux: runs a program that drives a display through spidev and GPIO.
 *
 *     program ─► preload/ ─► socket ─► server ─► devices/ ─► wires ─► libvtft
 *                                         └► sleepers, unseen ┘
 */
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "connection.h"
#include "program.h"
#include "quantity.h"
#include "server.h"

/* Traffic gathers for this long before it goes to the daemon; and what no call announces, such as
 * real time, is looked at this often. */
enum { TICK_NS = 1000000 };
enum { CALLS_PER_TURN = 64 };

struct settings {
    struct wiring wiring;
    bool is_real_time;
    struct connection connection;
    char **command;
};

static void parse_settings(struct settings *settings, int argc, char **argv)
{
    static const struct flag flags[] = {
        {"real-time", NULL, "let the display's time follow real time, and let sleeps take it",
         take_switch, offsetof(struct settings, is_real_time), 0},
        {0},
    };
    const struct usage usage = {
        "vtft-linux",
        "--dc LINE [--reset LINE] -- COMMAND [ARGUMENT...]",
        "Runs a program that drives a display through spidev and GPIO, with no hardware.\n"
        "Use it under vtft exec, which provides the display and judges it:\n\n"
        "  vtft exec --board st7789-240x240 --png screen.png -- \\\n"
        "    vtft-linux --dc 24 --reset 25 -- python3 clock.py",
        .min_operands = 1,
        .max_operands = ANY_NUMBER,
        .operand_ends_flags = true,
        .groups = {{"Options", flags, settings},
                   {"Wiring", wiring_flags, &settings->wiring},
                   {"Display", connection_flags, &settings->connection}}};
    settings->command = flags_parse(&usage, argc, argv);
}

static void await_work(const struct server *server, struct child *child, uint64_t until_ns)
{
    struct pollfd watched[] = {{server->machine->files.socket, POLLIN, 0},
                               {child->signals, POLLIN, 0}};
    uint64_t now_ns = monotonic_ns(), ns = until_ns > now_ns ? until_ns - now_ns : 0;
    struct timespec timeout = {(time_t)(ns / NS_PER_S), (long)(ns % NS_PER_S)};
    ppoll(watched, COUNT_OF(watched), until_ns == NEVER ? NULL : &timeout, NULL);
    if (watched[1].revents)
        child_attend(child);
}

/* Once vtft exec has seen enough it ends the program, which should not see its devices fail. */
static int unless_ended(int status)
{
    return status == VTFT_ERROR_ENDED ? VTFT_OK : status;
}

/* Returns the display's status. */
static int tick(struct server *server)
{
    struct machine *machine = server->machine;
    unseen_pass_time(&server->unseen);
    if (machine->gpiochip.has_had_watchers)
        files_sweep(&machine->files);
    return unless_ended(vtft_flush(machine->wires.display));
}

/* Returns whether the program has done anything. */
static bool take_some(struct server *server)
{
    enum taken first = server_take(server), latest = first;
    for (int calls = 1; calls < CALLS_PER_TURN && latest == TOOK_DATAGRAM; calls++)
        latest = server_take(server);
    return first != TOOK_NOTHING;
}

static uint64_t plan_tick(const struct server *server, bool has_news)
{
    const struct machine *machine = server->machine;
    /* A write that comes too late for the look at the ring finds that it is not watched. */
    machine->page->is_watched =
        has_news || server->unseen.told_ns || machine->gpiochip.has_had_watchers;
    return machine->page->is_watched || page_has_writes(machine->page) ? monotonic_ns() + TICK_NS
                                                                       : NEVER;
}

static int serve_until_end(struct server *server, struct child *child)
{
    int status = VTFT_OK;
    for (uint64_t tick_ns = NEVER; status == VTFT_OK && !child->has_ended;) {
        bool has_news = take_some(server) || sleepers_will_wake(&server->sleepers);
        uint64_t look_ns = server_attend(server);
        if (monotonic_ns() >= tick_ns) {
            status = tick(server);
            tick_ns = NEVER;
        }
        if (tick_ns == NEVER)
            tick_ns = plan_tick(server, has_news);
        await_work(server, child, look_ns < tick_ns ? look_ns : tick_ns);
    }

    /* What is in the queue stays there, but whatever the program left running can add no more. */
    shutdown(server->machine->files.socket, SHUT_RD);
    while (server_take(server) == TOOK_DATAGRAM)
        continue;
    unseen_pass_time(&server->unseen);
    return status == VTFT_OK ? unless_ended(wires_finish(&server->machine->wires)) : status;
}

static int judge(const struct server *server, const struct child *child, const char *name)
{
    if (server->unserved[0] && !review_has_arrivals(&server->machine->wires.review)) {
        message_error("nothing reached the display, and %s", server->unserved);
        return EXIT_USAGE;
    }
    if (!WIFSIGNALED(child->ending))
        return WEXITSTATUS(child->ending);
    int number = WTERMSIG(child->ending);
    if (number != SIGTERM && number != SIGINT)
        message_error("%s was ended by signal %d (%s)", name, number, strsignal(number));
    return 128 + number;
}

static int run(struct machine *machine, const struct settings *settings, bool has_wall_clock)
{
    static struct server server;
    static struct child child;
    server.machine = machine;
    server.sleepers = (struct sleepers){machine, .command = &child};
    machine->page->is_real_time = settings->is_real_time;
    server.unseen = (struct unseen){machine, &server.sleepers, .has_wall_clock = has_wall_clock};
    unseen_start(&server.unseen);

    int outcome = EXIT_USAGE;
    if (child_start(&child, settings->command, false))
        outcome = connection_check(machine->wires.display, serve_until_end(&server, &child));
    if (outcome == EXIT_PASSED)
        outcome = judge(&server, &child, settings->command[0]);
    sleepers_finish(&server.sleepers);
    child_finish(&child);
    return outcome;
}

static int run_on(vtft *display, const vtft_board *board, struct settings *settings)
{
    static struct machine machine;
    if (!wiring_fit(&settings->wiring, board))
        return EXIT_USAGE;
    int outcome = EXIT_USAGE;
    if (machine_start(&machine, display, &settings->wiring) &&
        program_prepare_environment(&machine.tree))
        outcome = run(&machine, settings, board->wall_clock);
    machine_finish(&machine);
    return outcome;
}

int main(int argc, char **argv)
{
    struct settings settings = {.wiring = DEFAULT_WIRING};
    parse_settings(&settings, argc, argv);
    if (!wiring_is_sound(&settings.wiring))
        return EXIT_USAGE;
    const char *obstacle = program_obstacle(settings.command[0], getpid());
    if (obstacle) {
        message_error("%s %s", settings.command[0], obstacle);
        return EXIT_USAGE;
    }

    if (!settings.is_real_time && strncmp(basename(settings.command[0]), "node", 4) == 0)
        message_note("Node's timers move the display's time only with --real-time");

    vtft *display;
    const vtft_attachment *attachment;
    const char *fitting = settings.wiring.dc == NO_LINE ? "hd66773r bus=spi" : "ili9341";
    int outcome = connection_open_bridge(&settings.connection, fitting, &display, &attachment);
    if (outcome == EXIT_PASSED)
        outcome = run_on(display, attachment->board, &settings);
    vtft_close(display);
    return outcome;
}
