#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "array.h"
#include "commands.h"
#include "common.h"
#include "import.h"
#include "spelling.h"

#ifdef VTFT_HAS_VIEW
#include "view.h"
#else
static int view_main(int argc, char **argv)
{
    (void)argc, (void)argv;
    message_error("this vtft was built without libmicrohttpd, which the live page needs");
    return EXIT_USAGE;
}
#endif

static const struct command {
    const char *name, *summary;
    int (*main)(int argc, char **argv);
    const char *heading; /* on the first of a group */
} commands[] = {
    {"run", "play scripts on a display, and judge the result", run_main, "Testing"},
    {"exec", "run a program against a display, and judge the result", exec_main, NULL},
    {"import", "print a logic analyser's capture as a script", import_main, NULL},

    {"screenshot", "write the screen to a PNG, or preview it", screenshot_main, "Looking"},
    {"status", "show a display's registers, rails and findings", status_main, NULL},
    {"expect", "compare the screen with a golden PNG", expect_main, NULL},
    {"watch", "follow a display's frames, rails and findings, or record it", watch_main, NULL},
    {"view", "serve a live page of the displays", view_main, NULL},

    {"create", "make a display that outlives connections", create_main, "Named displays"},
    {"destroy", "remove one", destroy_main, NULL},
    {"list", "list them", list_main, NULL},
    {"save", "write a display's whole state to a file", save_main, NULL},
    {"load", "put a saved state into a display", load_main, NULL},
    {"clear", "forget a display's findings", clear_main, NULL},

    {"boards", "list the boards, with their options, pins and supplies", boards_main, "The daemon"},
    {"stats", "show its counters", stats_main, NULL},
};

static void print_help(FILE *out)
{
    fputs("usage: vtft COMMAND [OPTION...] [ARGUMENT...]\n\n"
          "Tests firmware against a virtual TFT display.\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (commands[i].heading)
            fprintf(out, "\n%s:\n", commands[i].heading);
        fprintf(out, "  %-12s%s\n", commands[i].name, commands[i].summary);
    }
    fputs("\nExit status: 0 passed; 1 failed, by a check or an error finding; 2 a mistake in the\n"
          "command line or its input; 3 no daemon answered, or it refused.\n\n"
          "See 'vtft COMMAND --help', 'vtft --version', vtft(1) and vtft-script(5).\n",
          out);
}

static int dispatch(int argc, char **argv)
{
    struct spelling spelling = {.typed = argv[0]};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(argv[0], commands[i].name) == 0)
            return commands[i].main(argc, argv);
        spelling_offer(&spelling, commands[i].name);
    }
    message_error("unknown %s '%.100s'%s", argv[0][0] == '-' ? "option" : "command", argv[0],
                  spelling_hint(&spelling, ""));
    fputs("See 'vtft --help'.\n", stderr);
    return EXIT_USAGE;
}

/* Turns "--connect ADDRESS status" into "status --connect ADDRESS". */
static void bring_command_forward(int argc, char **argv)
{
    int at = 0;
    while (at < argc && common_flag_words(argv[at]) > 0)
        at += common_flag_words(argv[at]);
    if (at >= argc)
        return;
    char *command = argv[at];
    memmove(argv + 1, argv, (size_t)at * sizeof *argv);
    argv[0] = command;
}

static int run_command_line(int argc, char **argv)
{
    bring_command_forward(argc, argv);
    if (argc <= 0 || common_flag_words(argv[0]) > 0) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[0], "--version") == 0) {
        puts("vtft " VTFT_RELEASE);
        return EXIT_PASSED;
    }
    if (strcmp(argv[0], "help") != 0 && strcmp(argv[0], "--help") != 0 &&
        strcmp(argv[0], "-h") != 0)
        return dispatch(argc, argv);
    if (argc > 1 && argv[1][0] != '-')
        return dispatch(2, (char *[]){argv[1], (char[]){"--help"}, NULL});
    print_help(stdout);
    return EXIT_PASSED;
}

/* Otherwise a socket could take a closed stream's number, and be sent what we print. */
static void plug_closed_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
}

int main(int argc, char **argv)
{
    plug_closed_streams();
    /* Whole lines, so that jobs which share a log do not cut into each other's messages. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);

    int outcome = run_command_line(argc - 1, argv + 1);
    if ((fflush(stdout) != 0 || ferror(stdout)) && outcome < EXIT_USAGE) {
        message_error("cannot write to standard output: %s", strerror(errno));
        return EXIT_USAGE;
    }
    return outcome;
}
