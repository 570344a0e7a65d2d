/* The command line. */
#ifndef VTFT_DAEMON_OPTIONS_H
#define VTFT_DAEMON_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "accounts.h"
#include "address.h"

struct options {
    struct address *addresses;
    size_t address_count;
    const char *token_file, *tls_certificate, *tls_key, *state_folder;
    bool allow_plaintext;
    bool wants_help, wants_version;
    int private_fd; /* or -1 */
    int reload_pid; /* or 0 */
    int log_level;
    struct limits limits;
};

/* Logs what is wrong. Either way, options_finish() follows. */
bool options_parse(struct options *options, int argc, char **argv);
void options_finish(struct options *options);

void options_print_help(void);

#endif
