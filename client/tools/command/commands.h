/* The subcommands. Each takes its own name as argv[0], and returns an exit status. */
#ifndef VTFT_CLI_COMMANDS_H
#define VTFT_CLI_COMMANDS_H

int run_main(int argc, char **argv);
int exec_main(int argc, char **argv);

int create_main(int argc, char **argv);
int destroy_main(int argc, char **argv);
int list_main(int argc, char **argv);
int boards_main(int argc, char **argv);
int stats_main(int argc, char **argv);

int screenshot_main(int argc, char **argv);
int status_main(int argc, char **argv);
int expect_main(int argc, char **argv);
int watch_main(int argc, char **argv);
int save_main(int argc, char **argv);
int load_main(int argc, char **argv);
int clear_main(int argc, char **argv);

#endif
