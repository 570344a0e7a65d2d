/* vtft import: turns what a logic analyser saw into a script. */
#ifndef VTFT_IMPORT_IMPORT_H
#define VTFT_IMPORT_IMPORT_H

/* argv[0] is the subcommand. Returns the exit status. */
int import_main(int argc, char **argv);

#endif
